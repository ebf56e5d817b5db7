//===- Runtime.h - What generated code needs of the runtime -------*- C -*-===//

#ifndef SUBTYPE_RUNTIME_RUNTIME_H
#define SUBTYPE_RUNTIME_RUNTIME_H

#include "subtype-c/Runtime.h"

#ifdef __cplusplus
extern "C" {
#endif

/// Runs `entry` on the program stack and returns the exit status. Running out
/// of stack or memory is reported at `place`, which is `file:line:column`.
int32_t subtype_run(void (*entry)(void), const char *place);

/// Reports a run-time error and ends the process with status 1. `position`
/// packs the offset of a name in `files`, a line and a column. `detail` may be
/// null.
void subtype_fail(const char *files, uint64_t position, const char *message,
                  SubtypeString detail);
enum { SubtypeColumnBits = 20, SubtypeLineBits = 24 };

/// The size and the alignment of an object are multiples of a *granule*. Each
/// small size has a list of free objects.
enum { SubtypeGranuleBytes = 16, SubtypeFreeListCount = 17 };

/// Returns collected memory, whose first word the caller must overwrite.
void *subtype_allocate(int64_t bytes);
/// Free objects by their number of granules, linked by their first words.
extern void *subtype_free_lists[SubtypeFreeListCount];
/// Fills an empty free list and returns its head, which the caller unlinks.
void *subtype_refill(int64_t granules);
/// Keeps `value` alive for ever.
void subtype_keep(SubtypeWord value);

/// A record is its number of fields, and then those in the order of labels.
SubtypeWord *subtype_record_insert(const SubtypeWord *record, int64_t offset,
                                   SubtypeWord field);
SubtypeWord *subtype_record_remove(const SubtypeWord *record, int64_t offset);

/// MLIR calls this for a `memref.copy` that is not one block of memory.
struct SubtypeUnrankedMemRef;
void memrefCopy(int64_t elementBytes,
                const struct SubtypeUnrankedMemRef *source,
                const struct SubtypeUnrankedMemRef *target);

/// LLVM calls these to round to `bf16`, and libgcc has them only from GCC 13
/// on. A `bf16` is returned in the low bits of the register that holds a
/// `float`.
// NOLINTBEGIN(readability-identifier-naming)
float __truncsfbf2(float value);
float __truncdfbf2(double value);
#ifdef __x86_64__
float __truncxfbf2(long double value);
float __trunctfbf2(__float128 value);
#else
float __trunctfbf2(long double value);
#endif
// NOLINTEND(readability-identifier-naming)

#ifdef __cplusplus
} // extern "C"
#endif

#endif // SUBTYPE_RUNTIME_RUNTIME_H
