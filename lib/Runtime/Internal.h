//===- Internal.h - Shared by the parts of the runtime ------------*- C -*-===//

#ifndef SUBTYPE_RUNTIME_INTERNAL_H
#define SUBTYPE_RUNTIME_INTERNAL_H

#include "lib/Runtime/Runtime.h"

#include <stdbool.h>
#include <stddef.h>

struct SubtypeStringData {
  int64_t length;
  char bytes[];
};

/// The memory of the machine, or less if a container limits it. `root` stands
/// before the paths of `/proc` and `/sys`, and is empty except in tests.
size_t subtype_find_memory_limit(const char *root);

/// Sets when the collector runs and how far its heap grows. Only a whole
/// program does that; a library leaves it to its caller.
void subtype_tune_collector(size_t maxHeapBytes);

/// Tells the collector that this thread moves to the stack that ends at `end`.
/// Returns the end of the stack that it leaves.
void *subtype_switch_scanned_stack(void *end);

/// Returns collected memory that will hold no pointers.
void *subtype_allocate_bytes(size_t bytes);

/// Ends the program with an error that no single op is to blame for.
_Noreturn void subtype_stop(const char *message);

SubtypeString subtype_copy_string(const char *bytes, size_t length);

/// Shows a `double`, or a `float` that was widened to one.
SubtypeString subtype_show_real(double value, bool isSingle);

#endif // SUBTYPE_RUNTIME_INTERNAL_H
