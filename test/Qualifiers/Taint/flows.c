// RUN: %{expect} --check=taint %s --
// RUN: %{expect} --check=taint %s -- -O2 -D_FORTIFY_SOURCE=2
#define _GNU_SOURCE
#include <ctype.h>
#include <pthread.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <syslog.h>
#include <unistd.h>

#define INPUT getenv("INPUT")

void sources(FILE *file, int socket) {
  char a[9], b[9], c[9], d[9], e[9], *line = NULL;
  size_t size = 0;
  fread(a, 1, 8, file);
  read(0, b, 8);
  recv(socket, c, 8, 0);
  scanf("%8s", d);
  e[0] = getchar();
  getline(&line, &size, file);
  system(a); // !
  system(b); // !
  system(c); // !
  system(d); // !
  system(e); // !
  system(line); // !
  system(environ[0]); // !
}

__attribute__((format(printf, 2, 3))) void library_log(int, const char *, ...);
void sinks(char *out) {
  char *s = INPUT, *list[] = {"sh", "-c", s, NULL};
  popen(s, "r"); // !
  fprintf(stderr, s); // !
  snprintf(out, 9, s); // !
  syslog(0, s); // !
  library_log(0, s); // !
  execlp(s, "x", NULL); // !
  execl("/bin/sh", "sh", "-c", s, NULL); // !
  execv("/bin/bash", list); // !
  execl("/bin/ls", "ls", s, NULL);
  fprintf(stderr, "%s", s);
  library_log(0, "%s", s);
}

void strings(void) {
  char a[9], b[9] = "", c[9], d[9], e[9], *f, *end, *s = INPUT;
  memcpy(a, s, 8);
  strcat(b, strrchr(s, '/'));
  sscanf(s, "%*d %8s", c);
  for (int i = 0; s[i]; ++i)
    d[i] = toupper(s[i]) ^ 1;
  sprintf(e, "%d%c", 1, s[0]);
  asprintf(&f, "%2$s %1$d", 1, s);
  strtol(s, &end, 10);
  system(a); // !
  system(b); // !
  system(c); // !
  system(d); // !
  system(e); // !
  system(f); // !
  system(end); // !
  system(strdup(s)); // !
  strtok(s, " ");
  system(strtok(NULL, " ")); // !
}

static void format(char *out, const char *pattern, ...) {
  va_list rest;
  va_start(rest, pattern);
  vsprintf(out, pattern, rest);
  va_end(rest);
}
void numbers(void) {
  char a[99], b[99], c[99], d[99], e[99], *s = INPUT;
  int n;
  sscanf(s, "%d", &n);
  sprintf(a, "%d %*zu %x", n, s[0], strlen(s), s[1]);
  b[0] = "0123456789abcdef"[s[0] & 15];
  c[0] = s[0] == 'y' ? '1' : '0';
  format(d, "%d %s", s[0], "x");
  format(e, "%d %s", 1, s);
  system(a), system(b), system(c), system(d);
  system(e); // !
}

static const char *pick(const char *a, const char *b) { return b; }
static void fetch(const char **out, const char *value) { *out = value; }
static char *duplicate(const char *s) { return strcpy(malloc(strlen(s) + 1), s); }
void polymorphism(int c) {
  const char *bad, *good;
  fetch(&bad, INPUT);
  fetch(&good, "ls");
  system(bad); // !
  system(good);
  system(pick(bad, good));
  system(pick(good, bad)); // !
  system(duplicate(bad)); // !
  system(duplicate(good));

  char clean[] = "ls";
  char *either = c ? clean : INPUT;
  system(either); // !
  system(clean);
}

static void odd(char *to, const char *from);
static void even(char *to, const char *from) { if (*from) odd(to, from + 1); }
static void odd(char *to, const char *from) { *to = *from; even(to + 1, from + 1); }
void mutualRecursion(void) {
  char bad[9], good[9];
  even(bad, INPUT);
  even(good, "ls");
  system(bad); // !
  system(good);
}

static void twice(const char *s) {
  system(s); // !
  system(s); // !
}
void oneValueTwoSinks(void) { twice(INPUT), twice(INPUT); }
void ownBuffer(char *buffer) { fgets(buffer, 9, stdin); system(buffer); } // !

struct task { char name[9]; const char *command; struct task *next; };
static void set(struct task *t, const char *command) { t->command = command; }
static struct task make(const char *command) { return (struct task){.command = command}; }
void objects(int fd) {
  struct task a, b, whole, copy;
  set(&a, INPUT);
  set(&b, "ls");
  strcpy(b.name, INPUT);
  system(a.command); // !
  system(a.name);
  system(b.command);
  copy = b;
  set(&copy, INPUT);
  system(copy.name); // !
  system(b.command);
  system(make(INPUT).command); // !
  system(make("ls").command);
  read(fd, &whole, sizeof whole);
  system(whole.name); // !

  struct task *list = calloc(1, sizeof *list);
  list->next = &a;
  for (struct task *t = list; t; t = t->next)
    system(t->command); // !
}

void copies(void) {
  struct task original = {"ls"}, copy;
  set(&original, INPUT);
  __builtin_memcpy(&copy, &original, sizeof copy);
  strcpy(copy.name, INPUT);
  system(copy.command); // !
  system(original.name);
}

struct derived { struct task base; int extra; };
void casts(void) {
  struct derived d;
  set((struct task *)&d, INPUT);
  system(d.base.command); // !
  union { const char *text; const void *raw; } u;
  u.raw = INPUT;
  system(u.text); // !
  unsigned long bits = (unsigned long)INPUT;
  system((char *)bits); // !
}

static struct { const char *user, *shell; } settings = {.shell = "sh"};
void configure(void) { settings.user = INPUT; }
void useSettings(void) {
  system(settings.shell);
  system(settings.user); // !
}

static void runBad(const char *s) { system(s); } // !
static void runGood(const char *s) { system(s); }
static void apply(void (*f)(const char *), const char *s) { f(s); }
static void *worker(void *s) { system(s); return NULL; } // !
static const char *supply(void) { return INPUT; }
void pointers(pthread_t *thread) {
  apply(runBad, INPUT);
  apply(runGood, "ls");
  int (*shell)(const char *) = system;
  shell(INPUT); // !
  const char *(*get)(void) = supply;
  system(get()); // !
  pthread_create(thread, NULL, worker, INPUT);
}
