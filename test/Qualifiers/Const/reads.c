// RUN: %{expect} --check=const %s --
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct node { struct node *next; char *text; const char *label; int weight; char tag[4]; };
typedef struct node node_t;
typedef char *string;
#define BYTE unsigned char

int first(int *items) { return items[0]; } // !
int dot(double *a, double *b, int n) { double s = 0; while (n--) s += *a++ * *b++; return s; } // !!
int array(char text[], char *words[]) { return text[0] + words[1][0]; } // !!
int indirect(char **words, int (**hooks)(void)) { return **words + (*hooks)(); } // !!
int named(node_t *node, string *strings) { return node->tag[1] + **strings; } // !!
int bytes(BYTE *data, volatile int *port) { return *data + *port; } // !!
int restricted(char *restrict s) { return *s; } // !
int compared(char *a, char *b) { return a && b != a ? b - a : !b; } // !!
int aligned(void *p) { return ((unsigned long)p & 7) == 0; } // !
int measured(struct node *n) { return sizeof *n + sizeof n->tag; } // !
int atomic(_Atomic int *cell) { return __c11_atomic_load(cell, 5); } // !
int silenced(char *s) { (void)s; return *s; } // !
void printed(char *s, int *p) { printf("%s %p\n", s, (void *)p); } // !!
void copied(char *to, char *from) { // !
  memcpy(to, from, 4);
}
struct node dereferenced(struct node *n) { return *n; } // !
int found(char *s) { return strchr(s, '/') != NULL; } // !
int block(char *s) { return ({ char *t = s; t; })[0]; } // !

// Locals and casts change with the parameter.
int total(struct node *list) { // !
  int sum = 0;
  for (struct node *n = list; n; n = n->next)
    sum += n->weight;
  return sum;
}
int compare(void *a, void *b) { return *(int *)a - *(int *)b; } // !!
int span(char *s) { // !
  char *begin = s, *end = s;
  while (*end)
    ++end;
  return end - begin;
}

// A pointer to const may be kept.
static const char *last;
void remember(char *s) { last = s; } // !
void relabel(struct node *n,
             char *label) { // !
  n->label = label;
  n->text[0] = 0;
}

// Returning a loaded pointer is no write; using it for one is.
char *text(struct node *n) { return n->text; } // !
void clear(struct node *n) { text(n)[0] = 0; }
int peek(struct node *n) { return text(n)[0]; } // !

int even(char *s);
int odd(char *s) { return *s && even(s + 1); } // !
int even(char *s) { return !*s || odd(s + 1); } // !

static void say(char *format, ...) { // !
  va_list rest;
  va_start(rest, format);
  vprintf(format, rest);
  va_end(rest);
}
void greet(char *name) { say("%s", name); } // !
