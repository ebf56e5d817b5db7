//===- Objects.c - References and records ---------------------------------===//

#include "lib/Runtime/Runtime.h"

#include <string.h>

static SubtypeWord *allocateWords(int64_t count) {
  return subtype_allocate(count * (int64_t)sizeof(SubtypeWord));
}

SubtypeWord *subtype_ref_new(SubtypeWord value) {
  SubtypeWord *ref = allocateWords(1);
  *ref = value;
  return ref;
}

SubtypeWord subtype_ref_read(SubtypeWord *ref) { return *ref; }

void subtype_ref_write(SubtypeWord *ref, SubtypeWord value) { *ref = value; }

static int64_t countFields(const SubtypeWord *record) {
  int64_t count;
  memcpy(&count, record, sizeof count);
  return count;
}

static SubtypeWord *allocateRecord(int64_t count) {
  SubtypeWord *record = allocateWords(1 + count);
  memcpy(record, &count, sizeof count);
  return record;
}

static void copyWords(SubtypeWord *to, const SubtypeWord *from, int64_t count) {
  memcpy(to, from, count * sizeof(SubtypeWord));
}

SubtypeWord *subtype_record_insert(const SubtypeWord *record, int64_t offset,
                                   SubtypeWord field) {
  int64_t count = countFields(record);
  SubtypeWord *result = allocateRecord(count + 1);
  copyWords(result + 1, record + 1, offset);
  result[1 + offset] = field;
  copyWords(result + 2 + offset, record + 1 + offset, count - offset);
  return result;
}

SubtypeWord *subtype_record_remove(const SubtypeWord *record, int64_t offset) {
  int64_t count = countFields(record);
  SubtypeWord *result = allocateRecord(count - 1);
  copyWords(result + 1, record + 1, offset);
  copyWords(result + 1 + offset, record + 2 + offset, count - 1 - offset);
  return result;
}
