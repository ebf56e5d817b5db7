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

/// Starts the collector, or moves it to the stack that ends at `stackEnd`.
void subtype_start_collector(void *stackEnd);

/// Ends the program with an error that no single op is to blame for.
_Noreturn void subtype_stop(const char *message);

SubtypeString subtype_copy_string(const char *bytes, size_t length);

/// Shows a `double`, or a `float` that was widened to one.
SubtypeString subtype_show_real(double value, bool isSingle);

#endif // SUBTYPE_RUNTIME_INTERNAL_H
