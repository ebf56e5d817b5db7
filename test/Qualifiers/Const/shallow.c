// RUN: %{expect} --check=const --shallow %s --
#include <stdlib.h>
struct list { struct list *next; int *items; };

void zero(struct list *l) { l->items[0] = 0; } // !
void drop(struct list *l) { free(l->next); } // !
void both(struct list *l) { zero(l); drop(l); } // !
void unlink_next(struct list *l) { l->next = 0; }
