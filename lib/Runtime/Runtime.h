//===- Runtime.h - What compiled programs link --------------------*- C -*-===//
//
// A `subtype.extern` reaches these functions by its `link_name`. A parameter of
// type `()` is not passed, a result of type `()` is `void`, and a value whose
// type is a variable is a `SubtypeWord`.
//
//===----------------------------------------------------------------------===//

#ifndef SUBTYPE_RUNTIME_RUNTIME_H
#define SUBTYPE_RUNTIME_RUNTIME_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/// Any value: a number's own bits, or a pointer.
typedef void *SubtypeWord;

/// A 64-bit length, followed by that many bytes of UTF-8 and a zero.
typedef const struct SubtypeStringData *SubtypeString;

//===----------------------------------------------------------------------===//
// Strings
//===----------------------------------------------------------------------===//

SubtypeString subtype_string_append(SubtypeString left, SubtypeString right);
/// Returns -1, 0 or 1, in the order of code points.
int64_t subtype_string_compare(SubtypeString left, SubtypeString right);
/// Counts code points.
int64_t subtype_string_length(SubtypeString string);
/// Returns at most `count` code points, after the first `start`.
SubtypeString subtype_string_slice(SubtypeString string, int64_t start,
                                   int64_t count);
/// Returns the bytes, for a C function that takes a `const char *`.
const char *subtype_string_to_c(SubtypeString string);
/// Copies a C string. Null gives the empty string.
SubtypeString subtype_string_from_c(const char *bytes);

SubtypeString subtype_show_int(int64_t value);
/// The shortest digits that read back: `3.0`, `0.1`, `1.0e-2`, `Infinity`.
SubtypeString subtype_show_float(double value);
/// Quotes and escapes. Characters beyond ASCII stay as they are.
SubtypeString subtype_show_string(SubtypeString string);

//===----------------------------------------------------------------------===//
// Input and output
//===----------------------------------------------------------------------===//

void subtype_put_string(SubtypeString string);
void subtype_put_line(SubtypeString string);
/// Returns a line without its end, or the empty string if there is none.
SubtypeString subtype_get_line(void);
/// Returns 1 if standard input has ended, and otherwise 0.
int64_t subtype_at_end_of_input(void);

/// Each prints a number and a line end.
void subtype_print_i32(int32_t value);
void subtype_print_i64(int64_t value);
void subtype_print_f32(float value);
void subtype_print_f64(double value);

//===----------------------------------------------------------------------===//
// References
//===----------------------------------------------------------------------===//

SubtypeWord *subtype_ref_new(SubtypeWord value);
SubtypeWord subtype_ref_read(SubtypeWord *ref);
void subtype_ref_write(SubtypeWord *ref, SubtypeWord value);

//===----------------------------------------------------------------------===//
// For generated code
//===----------------------------------------------------------------------===//

/// Runs `entry` on the program stack and returns the exit status. Running out
/// of stack or memory is reported at `place`, which is `file:line:column`.
int32_t subtype_run(void (*entry)(void), const char *place);

/// Reports a run-time error and ends the process with status 1. `position`
/// packs the offset of a name in `files`, a line and a column. `detail` may be
/// null.
void subtype_fail(const char *files, uint64_t position, const char *message,
                  SubtypeString detail);
enum { SubtypeColumnBits = 20, SubtypeLineBits = 24 };

/// Objects are made of granules, and aligned to one.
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

#ifdef __cplusplus
} // extern "C"
#endif

#endif // SUBTYPE_RUNTIME_RUNTIME_H
