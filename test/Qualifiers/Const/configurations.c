// RUN: %{expect} --check=const %s --
#define NDEBUG
#include <assert.h>
struct conn { int refs, fd; };

// Skipped text relies on a signature, unless it only calls the function.
#ifdef OTHER
int step(struct conn *c) { return c->refs++; }
#else
int step(struct conn *c) { return c->refs; }
#endif
static int hooked(int *p) { return *p; }
static int called(int *p) { return *p; } // !
int declared(int *p) { return *p; }
int mentioned(int *p) { return *p; } // !
#ifdef OTHER
int (*table[])(int *) = {hooked};
API(int) declared(int *p);
int caller(void) { int n = 0; return called(&n); /* mentioned */ }
#endif
#define REGISTER(f)
static int registered(int *p) { return *p; }
REGISTER(registered)

// A macro drops its argument, and its other definition is unknown or writes.
#ifndef TRACE
#define TRACE(c)
#endif
#ifdef OTHER
#define LOCK(c) ((c)->refs++)
#define TOUCH(c) touch(c)
#define ENTER() (self->refs++)
#define FD(c) (++(c)->refs, (c)->fd)
#define CHECK(c, ok) assert(ok)
#else
#define LOCK(c) ((void)0)
#define TOUCH(c) ((void)(c))
#define ENTER()
#define FD(c) ((c)->fd)
#define CHECK(c, ok)
#endif
#define OUTER(c) LOCK(c)
int traced(struct conn *c) { TRACE(c); return c->fd; }
int locked(struct conn *c) { LOCK(c); return c->fd; }
int nested(struct conn *c) { OUTER(c); return c->fd; }
int touched(struct conn *c) { TOUCH(c); return c->fd; }
int entered(struct conn *self) { ENTER(); return self->fd; }
int counted(struct conn *c) { return FD(c); }
int local(struct conn *c) { struct conn *same = c; LOCK(same); return same->fd; }
int validated(struct conn *c) { assert(isValid(c)); return c->fd; }
#define assert_locked(c)
int held(struct conn *c) { assert_locked(c); return c->fd; }
int state(struct conn *c) { assert(assert_state(c)); return c->fd; }
int effect(struct conn *c) { assert(c->refs++ > 0); return c->fd; }

// No definition of a macro can write through a condition.
#define IS_OPEN(c) ((c)->fd >= 0)
int asserted(struct conn *c) { assert(c && IS_OPEN(c)); assert(c->refs); return c->fd; } // !
int condition(struct conn *c) { TRACE(c->refs > 0); return c->fd; } // !
int checked(struct conn *c) { CHECK(c, c->refs); return c->fd; } // !

// A callee is a macro, or has another type, in the other configuration.
#ifdef OTHER
#define peek(c) ((c)->refs++)
#define note(c)
int look(const char *name, struct conn *c);
#else
static int peek(const struct conn *c) { return c->fd; }
static int note(const struct conn *c) { return c->fd; }
int look(const char *name, const struct conn *c);
#endif
int peeked(struct conn *c) { return peek(c); }
void noted(struct conn *c) { note(c); } // !
int looked(char *name, struct conn *c) { return look(name, c); } // !
