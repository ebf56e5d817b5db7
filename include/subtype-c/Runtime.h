//===- Runtime.h - The runtime, for C that meets compiled code ----*- C -*-===//
//
// C may call these functions, and a `subtype.extern` reaches them by its
// `link_name`. A parameter of type `()` is not passed, a result of type `()` is
// `void`, and a value whose type is a variable is a `SubtypeWord`.
//
// Nothing needs to be started first. Any thread may call these functions or
// compiled code, but only one at a time. Values live in libgc's heap, so C must
// hold them where libgc looks: in local or static variables.
//
//===----------------------------------------------------------------------===//

#ifndef SUBTYPE_C_RUNTIME_H
#define SUBTYPE_C_RUNTIME_H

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

#ifdef __cplusplus
} // extern "C"
#endif

#endif // SUBTYPE_C_RUNTIME_H
