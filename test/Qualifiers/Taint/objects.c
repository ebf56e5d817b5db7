// Objects stay apart unless one pointer really leads to both.
// RUN: %{expect} --check=taint %s --
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define INPUT getenv("INPUT")
int maybe(void);

// Growing buffers, which all start at one empty string.
char nothing[1];
struct text { size_t size, capacity; char *bytes; };
static void append(struct text *t, const char *s) {
  size_t size = t->size + strlen(s);
  if (size >= t->capacity)
    t->bytes = realloc(t->capacity ? t->bytes : NULL, t->capacity = 2 * size);
  strcpy(t->bytes + t->size, s);
  t->size = size;
}
void growing(void) {
  struct text bad = {0, 0, nothing}, good = {0, 0, nothing};
  append(&bad, INPUT);
  append(&good, "ls");
  system(bad.bytes); // !
  system(good.bytes);
}

static char unset[16] = "true";
static void replace(struct text *t, const char *s) {
  t->bytes = malloc(strlen(s) + 1);
  if (!t->bytes)
    abort();
  strcpy(t->bytes, s);
  strcat(t->bytes, s);
}
void defaults(void) {
  struct text bad = {.bytes = unset}, good = {.bytes = unset};
  replace(&bad, INPUT);
  system(bad.bytes); // !
  system(good.bytes);
}

void oneByte(void) {
  static char byte[1];
  char command[2] = "";
  fread(byte, 1, 1, stdin);
  command[0] = byte[0];
  system(command); // !
}

// One pointer to two structs does not make them one.
struct job { const char *user, *command; };
static void show(const struct job *job) { puts(job->command); }
void either(void) {
  struct job bad = {0, INPUT}, good = {0, "ls"}, copy, *p = maybe() ? &bad : &good;
  void *from = &good, *to = &copy;
  show(p);
  memcpy(to, from, sizeof copy);
  system(p->command); // !
  system(good.command);
  system(copy.command);
  from = &bad;
  memcpy(to, from, sizeof copy);
  system(copy.command); // !
  system(copy.user);
}

// Each call within a recursion is a call of its own.
static char *copy(const char *s, int depth);
static void complain(int depth) {
  char *bad = copy(INPUT, depth), *good = copy("ls", depth);
  system(bad); // !
  system(good);
}
static char *copy(const char *s, int depth) {
  if (depth)
    complain(depth - 1);
  return strdup(s);
}

struct node { struct node *next; char *command; };
static void push(struct node **list, char *command) {
  while (*list)
    list = &(*list)->next;
  *list = calloc(1, sizeof **list);
  (*list)->command = command;
}
void lists(void) {
  struct node *bad = 0, *good = 0, tail = {0, INPUT}, head = {&tail, "ls"};
  push(&bad, "ls"), push(&bad, INPUT), push(&good, "ls");
  for (struct node *n = bad; n; n = n->next)
    system(n->command); // !
  for (struct node *n = good; n; n = n->next)
    system(n->command);
  system(head.command);
  system(head.next->command); // !
}

#define container_of(p, type, member) ((type *)((char *)(p) - offsetof(type, member)))
#define old_container_of(p, type, member) ((type *)((char *)(p) - (size_t)&((type *)0)->member))
struct ring { struct ring *next, *previous; };
struct task { const char *name, *command; struct ring ring; };
struct timer { const char *command; struct ring ring; };
static void add(struct ring *head, struct ring *item) {
  item->next = head->next, item->previous = head;
  head->next->previous = item, head->next = item;
}
void intrusive(void) {
  struct ring queue = {&queue, &queue};
  struct task task = {"ls", INPUT};
  struct timer timer = {INPUT};
  add(&queue, &task.ring);
  for (struct ring *r = queue.next; r != &queue; r = r->next) {
    system(container_of(r, struct task, ring)->command); // !
    system(container_of(r, struct task, ring)->name);
  }
  struct ring *r = &timer.ring;
  system(old_container_of(r, struct timer, ring)->command); // !
}

// With no caller, what a parameter points to is still one object.
void library(struct text *t) {
  fgets(t->bytes, 9, stdin);
  system(t->bytes); // !
}
