//===- Console.c - Standard input and output ------------------------------===//

#include "lib/Runtime/Internal.h"

#include <stdio.h>
#include <stdlib.h>

void subtype_put_string(SubtypeString string) {
  fwrite(string->bytes, 1, string->length, stdout);
  if (ferror(stdout))
    subtype_stop("cannot write to standard output");
}

void subtype_put_line(SubtypeString string) {
  subtype_put_string(string);
  putchar('\n');
}

/// Checks that a read that stopped short did so at the end of the input.
static void checkInput(void) {
  if (ferror(stdin) || !feof(stdin))
    subtype_stop("cannot read standard input");
}

SubtypeString subtype_get_line(void) {
  // A prompt must be seen before its answer is awaited.
  fflush(stdout);
  static char *line;
  static size_t capacity;
  ssize_t length = getline(&line, &capacity, stdin);
  if (length <= 0 || line[length - 1] != '\n')
    checkInput();
  if (length <= 0)
    return subtype_string_from_c("");
  if (line[length - 1] == '\n')
    length -= length > 1 && line[length - 2] == '\r' ? 2 : 1;
  return subtype_copy_string(line, length);
}

int64_t subtype_at_end_of_input(void) {
  fflush(stdout);
  if (ungetc(getchar(), stdin) != EOF)
    return 0;
  checkInput();
  return 1;
}

void subtype_print_i32(int32_t value) { subtype_print_i64(value); }

void subtype_print_i64(int64_t value) {
  subtype_put_line(subtype_show_int(value));
}

void subtype_print_f32(float value) {
  subtype_put_line(subtype_show_real(value, true));
}

void subtype_print_f64(double value) {
  subtype_put_line(subtype_show_real(value, false));
}
