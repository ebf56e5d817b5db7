// RUN: %{expect} --check=taint %s --
#include <setjmp.h>
#include <stdlib.h>

#define INPUT getenv("INPUT")
int maybe(void);

void order(void) {
  const char *s = "ls";
  system(s);
  s = INPUT;
  system(s); // !
  do { s = "ls"; } while (0);
  system(s);
}

void branches(void) {
  const char *a = INPUT, *b = INPUT, *c = "ls", *d = INPUT;
  if (maybe()) a = "x"; else if (maybe()) a = "y"; else a = "z";
  if (maybe()) b = "x";
  if (maybe()) { c = INPUT; exit(1); }
  maybe() && (d = "x");
  system(a);
  system(b); // !
  system(c);
  system(d); // !
}

void loops(void) {
  const char *a = "ls", *b = "ls", *c = INPUT, *d = "ls";
  while (maybe()) {
    system(a); // !
    a = b;
    b = INPUT;
  }
  for (;;) {
    c = "ls";
    if (maybe()) break;
    d = INPUT;
    if (maybe()) continue;
    d = "ls";
  }
  system(c);
  system(d); // !
}

void switches(int n) {
  const char *a = INPUT, *b = INPUT, *c = "ls";
  switch (n) { case 0: a = "x"; break; default: a = "y"; }
  switch (n) { case 0: b = "x"; }
  switch (n) {
  case 0: c = INPUT;
  case 1: system(c); break; // !
  case 2: system(c);
  }
  system(a);
  system(b); // !
}

void jumps(void) {
  const char *a = "ls", *b = INPUT;
again:
  system(a); // !
  a = INPUT;
  if (maybe()) goto again;
  if (maybe()) goto done;
  b = "ls";
  system(b);
done:
  system(b); // !
}

void fields(void) {
  struct { const char *first, *second; } pair = {INPUT, INPUT};
  pair.first = "ls";
  system(pair.first);
  system(pair.second); // !
}

int execvp(const char *, char *const[]);
void arrays(int n) {
  char *list[] = {"ls", INPUT, 0}, *changed[] = {"ls", 0};
  execvp(list[0], list);
  system(list[1]); // !
  system(list[n]); // !
  changed[n] = INPUT;
  execvp(changed[0], changed); // !
}

void addressTaken(void) {
  const char *s = "ls", **p = &s;
  *p = INPUT;
  system(s); // !
}

void returnsTwice(jmp_buf state) {
  const char *volatile s = "ls";
  if (setjmp(state))
    system(s); // !
  s = INPUT;
  longjmp(state, 1);
}
