// Memory is followed in the order in which the program runs.
// RUN: %{expect} --check=taint %s --
// RUN: %{expect} --check=taint %s -- -O2 -D_FORTIFY_SOURCE=2
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define INPUT getenv("INPUT")
#define READ(buffer) fgets(buffer, 9, stdin)
int maybe(void);

void later(void) {
  char a[9] = "ls", b[9] = "ls", c[9] = "ls", copy[9];
  system(a);
  READ(a);
  while (maybe()) {
    system(b); // !
    READ(b);
  }
  strcpy(copy, c);
  READ(c);
  system(copy);
}

static void fill(char *buffer) { READ(buffer); }
static void runThenFill(char *buffer) { system(buffer); READ(buffer); }
static void fillOneRunOther(char *to, const char *from) { READ(to); system(from); } // !
static void fail(char *buffer) { READ(buffer); exit(1); }
void calls(void) {
  char a[9] = "ls", b[9] = "ls", c[9], d[9] = "ls";
  system(a);
  fill(a);
  runThenFill(b);
  fillOneRunOther(c, c);
  if (maybe())
    fail(d);
  system(d);
}

static void reset(char *buffer) { strcpy(buffer, "ls"); }
static void mayReset(char *buffer) { if (maybe()) strcpy(buffer, "ls"); }
static void run(const char *command) { system(command); }
static void fillThenReset(char *buffer) { READ(buffer); strcpy(buffer, "ls"); }
static void rewrite(char *buffer) { char *old = strdup(buffer); sprintf(buffer, "(%s)", old); }
void overwritten(void) {
  char b[99];
  READ(b), strcpy(b, "ls"), system(b), run(b);
  READ(b), snprintf(b, sizeof b, "ls %d", 1), system(b);
  READ(b), memset(b, 0, sizeof b), strcat(b, "ls"), system(b);
  READ(b), b[0] = '\0', strcat(b, "ls"), system(b);
  READ(b), reset(b), system(b);
  fillThenReset(b), system(b);
  READ(b), mayReset(b), system(b); // !
  READ(b), rewrite(b), system(b); // !
  READ(b), strcpy(b + 3, "ls"), system(b); // !
  READ(b), b[0] = 'x', system(b); // !
  READ(b), b[3] = 0, system(b); // !
  READ(b), memset(b, ' ', 2), system(b); // !
  READ(b), strncpy(b, "ls", 2), system(b); // !
  strcpy(b, "ls "), strcat(b, INPUT), system(b); // !
  READ(b);
  if (maybe())
    strcpy(b, "ls");
  system(b); // !
}

void cursors(void) {
  char line[99], b[99], *p = b, *alias = b;
  READ(line);
  char *equals = strchr(line, '=');
  *equals = 0;
  system(equals + 1); // !
  system(line); // !
  p += sprintf(p, "%s", INPUT);
  strcpy(p, "!");
  system(b); // !
  strcpy(b, "ls");
  READ(alias);
  system(b); // !
}

void fresh(void) {
  char *previous = "ls";
  while (maybe()) {
    char own[9] = "ls", *next = malloc(9);
    strcpy(next, "ls");
    system(own);
    system(previous); // !
    READ(own), READ(next);
    previous = next;
  }
}

struct job { const char *command; };
static void start(const struct job *job) { system(job->command); }
static void set(struct job *job, const char *command) { job->command = command; }
static const char *detach(struct job *job) { const char *old = job->command; job->command = ""; return old; }
void pointers(void) {
  struct job job, safe = {"ls"};
  const char *early = INPUT;
  set(&job, INPUT), job.command = "ls", start(&job);
  set(&job, INPUT), set(&job, "ls"), system(job.command);
  set(&job, INPUT), job = safe, system(job.command);
  job.command = "ls", set(&job, early), system(job.command); // !
  set(&job, INPUT), system(detach(&job)); // !
  set(&job, INPUT);
  const char *saved = job.command;
  job.command = "ls";
  system(saved); // !
}

static char shared[9], late[9], own[9];
static void fillShared(void) { READ(shared); }
void globals(void) {
  strcpy(shared, "ls"), system(shared);
  strcpy(shared, "ls"), run("ls"), system(shared);
  strcpy(shared, "ls"), fillShared(), system(shared); // !
  // The next call sees this one's input.
  system(late); // !
  READ(late);
}
int main(void) {
  system(own);
  READ(own);
}

// A buffer is overwritten, and then filled through a pointer that only the caller made equal.
static void refills(char *a, char *b) { strcpy(a, "ls"); READ(b); system(a); } // !
static void fillsOther(char *a, char *b) { strcpy(a, "ls"); READ(b); system(a); }
static void passesBoth(char *a, char *b) { refills(a, b); }
static char line[9], note[9], other[9], *cursor;
static void refillsGlobal(char *b) { strcpy(line, "ls"); READ(b); system(line); } // !
static void refillsByGlobal(void) { strcpy(note, "ls"); READ(cursor); system(note); } // !
static void fillsBefore(char *b) { READ(b); strcpy(other, "ls"); system(other); }
struct ring { char *text; struct ring *next; };
static void refillsNext(struct ring *r) { strcpy(r->text, "ls"); READ(r->next->text); system(r->text); } // !
static char *common;
static void fillsShared(char *a) { READ(common); system(a); } // !
static void refillsShared(char *a) { strcpy(a, "ls"); READ(common); system(a); } // !
void aliases(void) {
  char a[9], b[9], c[9], d[9], e[9] = "";
  common = e;
  fillsShared(e);
  refillsShared(e);
  struct ring ring = {d, &ring};
  refillsNext(&ring);
  passesBoth(a, a);
  READ(b);
  fillsOther(b, c);
  refillsGlobal(line);
  cursor = note;
  refillsByGlobal();
  fillsBefore(other);
}

// The same where a callee fills the buffer, by another name or in the call that returns it.
static char target[9], *aimed = target;
static void fillsTarget(void) { READ(target); }
void byOtherGlobal(void) { strcpy(aimed, "ls"); fillsTarget(); system(aimed); } // !
static char *fillsSecond(char *first, char *second) { READ(second); return first; }
void inSameCall(void) {
  char a[9];
  strcpy(a, "ls");
  system(fillsSecond(a, a)); // !
}

// An earlier call of the same function may have made the pointers equal.
static char first[9], second[9], *chosen = first;
void eachCall(void) {
  strcpy(chosen, "ls");
  READ(second);
  system(chosen); // !
  chosen = second;
}
static char slot[9];
static char *getSlot(void) { return slot; }
void byResult(void) {
  char *p = getSlot();
  strcpy(p, "ls");
  READ(slot);
  system(p); // !
}
void overwritesResult(void) {
  char *p = getSlot();
  READ(slot);
  strcpy(p, "ls");
  system(p);
}
static char reused[9];
static char *getReused(void) { strcpy(reused, "ls"); return reused; }
void afterReturn(void) {
  char *p = getReused();
  READ(reused);
  system(p); // !
}

// To overwrite what a field points to says nothing of what it points to at another time.
void pointsElsewhereLater(struct ring *r) {
  char a[9];
  READ(a);
  strcpy(r->text, "ls");
  r->text = a;
  system(r->text); // !
}
void pointedElsewhereBefore(struct ring *r, char *spare) {
  READ(r->text);
  char *old = r->text;
  r->text = spare;
  strcpy(r->text, "ls");
  system(old); // !
}
void wipesOld(struct ring *r) {
  char a[9], *old = r->text;
  READ(a);
  r->text = a;
  strcpy(old, "ls");
  system(r->text); // !
  system(old);
}
