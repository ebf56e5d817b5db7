// A path does not take a branch that a constant argument on it rules out.
// RUN: %{expect} --check=taint %s -- -w
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#define INPUT getenv("INPUT")
enum mode { DRY, WET };
int maybe(void);

static void unlessDry(char *s, int dry) { if (!dry) system(s); }
static void returnsEarly(char *s, bool dry) { if (dry) return; system(s); }
static void byMode(char *s, enum mode mode) { if (mode == WET && maybe()) system(s); }
static void byPointer(char *s, const char *log) { if (log != NULL) system(s); }
static void passesOn(char *s, int dry) { unlessDry(s, dry); }
static char *either(char *s, int first) { if (first) return s; return "ls"; }
static void fillIf(char *to, int fills) { if (fills) strcpy(to, INPUT); }
void ruledOut(void) {
  const int dry = 1;
  char buffer[9] = "ls";
  unlessDry(INPUT, 1);
  unlessDry(INPUT, dry);
  unlessDry("ls", 0);
  returnsEarly(INPUT, true);
  byMode(INPUT, DRY);
  byPointer(INPUT, NULL);
  passesOn(INPUT, 2);
  system(either(INPUT, 0));
  fillIf(buffer, 0);
  system(buffer);
}

static void taken(char *s, int dry) { if (!dry) system(s); } // !
static void undecided(char *s, int dry) { if (!dry) system(s); } // !
static void orElse(char *s, int dry) { if (!dry || maybe()) system(s); } // !
static void otherNumber(char *s, int n) { if (n != 1) system(s); } // !
static void assigned(char *s, int dry) { dry = maybe(); if (!dry) system(s); } // !
static void counted(char *s, int dry) { dry--; if (!dry) system(s); } // !
static void masked(char *s, int dry) { dry &= 2; if (!dry) system(s); } // !
static void clear(int *number) { *number = 0; }
static void escaped(char *s, int dry) { clear(&dry); if (!dry) system(s); } // !
static void narrowed(char *s, char dry) { if (!dry) system(s); } // !
static void cut(char *s, int dry) { if (!(char)dry) system(s); } // !
static void jumps(char *s, int dry) { if (maybe()) goto in; if (!dry) in: system(s); } // !
static void flips(char *s, int dry) { if (dry) flips(s, 0); else system(s); } // !
static void twice(char *b, int fills) { if (fills) strcpy(b, INPUT); else system(b); } // !
static void keeps(int fills) { static char *s; if (fills) s = INPUT; else system(s); } // !
void possible(void) {
  char buffer[9] = "ls";
  taken(INPUT, 1);
  taken(INPUT, 0);
  undecided(INPUT, maybe());
  orElse(INPUT, 1);
  otherNumber(INPUT, 2);
  assigned(INPUT, 1);
  counted(INPUT, 1);
  masked(INPUT, 1);
  escaped(INPUT, 1);
  narrowed(INPUT, 256);
  cut(INPUT, 256);
  jumps(INPUT, 1);
  flips(INPUT, 1);
  twice(buffer, 1);
  twice(buffer, 0);
  keeps(1);
  keeps(0);
  system(either(INPUT, 1)); // !
}

// A field of a struct of options is a flag too.
struct options { int dry; unsigned quiet : 1; int other; };
static void withOptions(char *s, const struct options *o) { if (!o->dry) system(s); }
static void passOptions(char *s, const struct options *o) { withOptions(s, o); }
static void ifQuiet(char *s, const struct options *o) { if (o->quiet) system(s); }
void options(void) {
  struct options listed = {.dry = 1}, set = {0};
  set.dry = 1;
  withOptions(INPUT, &listed);
  passOptions(INPUT, &set);
  ifQuiet(INPUT, &listed);
}

// The same where the data reaches a callback, through several pointers.
struct hook { void (*run)(char *); };
static void callHook(struct hook **hook, const struct options *o) { if (!o->dry) (*hook)->run(INPUT); }
static void hooked(char *s) { system(s); }
void hooks(void) {
  struct options o = {.dry = 1};
  struct hook hook = {hooked}, *pointer = &hook;
  callHook(&pointer, &o);
}

#define RUNS(name) static void name(char *s, const struct options *o) { if (!o->dry) system(s); }
RUNS(onOneBranch) // !
RUNS(unknownLater) // !
RUNS(countedDown) // !
RUNS(maskedOut) // !
RUNS(cleared) // !
RUNS(copiedOver) // !
RUNS(throughAlias) // !
RUNS(throughField) // !
RUNS(nextRound) // !
static void overflows(char *s, const struct options *o) { if (!o->quiet) system(s); } // !
void changedOptions(const struct options *other) {
  struct options a = {0}, b = {1}, c = {1}, d = {1}, e = {1}, f = {1}, g = {1}, h = {1}, i = {1};
  struct options j = {.quiet = 2};
  if (maybe())
    a.dry = 1;
  onOneBranch(INPUT, &a);
  b.dry = maybe();
  unknownLater(INPUT, &b);
  c.dry--;
  countedDown(INPUT, &c);
  d.dry &= 2;
  maskedOut(INPUT, &d);
  memset(&e, 0, sizeof e);
  cleared(INPUT, &e);
  f = *other;
  copiedOver(INPUT, &f);
  struct options *alias = maybe() ? &g : &a;
  memset(alias, 0, sizeof g);
  throughAlias(INPUT, &g);
  clear(&h.dry);
  throughField(INPUT, &h);
  while (maybe()) {
    nextRound(INPUT, &i);
    i.dry = 0;
  }
  overflows(INPUT, &j);
}

struct cast { int dry; };
static void castsConstAway(char *s, const struct cast *c) {
  ((struct cast *)c)->dry = 0;
  if (!c->dry)
    system(s); // !
}
void casts(void) {
  struct cast c = {1};
  castsConstAway(INPUT, &c);
}

// A constant that stands for "no value" does not connect those who point to it.
struct value { char *text; };
static const struct value none = {NULL};
static struct value *orNone(struct value *v) { return v ? v : (struct value *)&none; }
void fillOne(void) { struct value v; orNone(&v)->text = INPUT; }
void readOther(void) { struct value v = {"ls"}; system(orNone(&v)->text); }
static struct value spare;
static struct value *orSpare(struct value *v) { return v ? v : &spare; }
void fillSpare(void) { orSpare(NULL)->text = INPUT; }
void readSpare(void) { system(orSpare(NULL)->text); } // !
