// RUN: subtype-qual --quiet --check=const %s -- 2>&1 | count 0
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct node { struct node *next; char *text; const char *label; int weight; char tag[4]; };
void opaque(void *);
void variadic(int, ...);
char *kept;

void increment(int *n) { ++*n; }
void add(struct node *n) { n->weight += 2; }
void address(struct node *n) { int *w = &n->weight; *w = 0; }
void comma(char *p) { *(0, p) = 0; }
void elvis(char *p) { *(p ?: kept) = 0; }
void reversed(char *p) { 1[p] = 0; }
void pointed(char *p) { char **q = &p; **q = 0; }
void listed(char *p) { char *all[] = {p}; all[0][0] = 0; }
void assembly(int *p) { __asm__("" : "=m"(*p)); }
void exchanged(int *p) { __atomic_fetch_add(p, 1, 0); }
void synchronised(int *p) { __sync_fetch_and_add(p, 1); }
void overflowed(int *p) { __builtin_add_overflow(1, 2, p); }
void scanned(int *p) { scanf("%d", p); }
void counted(int *p) { printf("%n", p); }
char *returned(char *p) { return p + 1; }
void stored(char *p) { kept = p; }
void passed(char *p, char *q) { opaque(p); variadic(1, q); }
void called(char *p, void (*f)(char *)) { f(p); }

// These would compile, and mislead.
void laundered(char *p) { *(char *)(const char *)p = 0; }
void integer(char *p) { *(char *)((uintptr_t)p + 1) = 0; }
uintptr_t handle(char *p) { return (uintptr_t)p; }
void punned(char *p) { union { const char *in; char *out; } u = {p}; *u.out = 0; }
void cut(char *p) { *strchr(p, '\n') = 0; }
void parsed(char *p) { char *end; strtol(p, &end, 10); *end = 0; }
static void sneak(const char *s) { *(char *)s = 0; }
void trusting(char *p) { sneak(p); }
char *uncast(char *p) { const char *same = p; return (char *)same; }
static char *skip(const char *s) { return (char *)s + 1; }
char *skipped(char *p) { return skip(p); }
static void fill(int n, ...) {
  va_list rest;
  va_start(rest, n);
  *va_arg(rest, int *) = n;
  va_end(rest);
}
void filled(int *p) { fill(1, p); }

// So would these, which write through a pointer that they load.
void deep(struct node *n) { n->next->next->weight = 0; }
void released(struct node *n) { free(n->text); }
void handed(struct node *n) { opaque(n->next); }
void copied(struct node *n) { struct node copy = *n; copy.text[0] = 0; }
void moved(struct node *n) { struct node copy; memcpy(&copy, n, sizeof copy); *copy.text = 0; }
static void fetch(const struct node *n, char **out) { *out = n->text; }
void fetched(struct node *n) { char *text; fetch(n, &text); *text = 0; }
void parked(struct node *a, struct node *b) { a->text = b->text; a->text[0] = 0; }

// The type is written where it cannot be edited, or is used as a type.
typedef char *string;
#define STRING char *
#define READER(name) int name(char *s) { return *s; }
int aliased(string s) { return *s; }
int expanded(STRING s) { return *s; }
READER(generated)
int local(char *s) { string t = s; return *t; }
int shared(char *s) { char c, *t = s; c = *t; return c; }
int sibling(char *s) { char *t = s, *u = kept; *u = 0; return *t; }
int typed(int *p) { __typeof__(*p) copy = *p; return ++copy; }
int generic(int *p) { return _Generic(p, int *: 1, default: 0); }
int matrix(int (*rows)[3]) { return rows[0][0]; }
int old(a, c) char *a, c; { return *a + c++; }
static void finish(char **p) { **p = 0; }
int cleaned(char *s) { __attribute__((cleanup(finish))) char *t = s; return *t; }
int configured(char *s) {
#ifdef ERASE
  *s = 0;
#endif
  return *s;
}

// The signature is fixed.
typedef int reader(char *);
reader declared;
int declared(char *s) { return *s; }
static int hooked(char *s) { return *s; }
reader *hook = hooked;
int forwarded(char *s) { return hooked(s); }
__attribute__((weak)) int replaceable(char *s) { return *s; }
int main(int argc, char **argv) { return argv[0][0]; }
