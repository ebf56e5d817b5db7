//===- Memory.c - Allocation, references and records ----------------------===//

#include "lib/Runtime/Internal.h"

#include <gc/gc.h>
#include <gc/gc_inline.h>
#include <gc/gc_mark.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

/// A collection costs the same however little it frees, so they are kept apart.
static const size_t minBytesBetweenCollections = 16 << 20;

void *subtype_free_lists[SubtypeFreeListCount];

/// A list of pairs: a value to keep, and the rest.
static SubtypeWord *kept;

static void *reportOutOfMemory(size_t bytes) { subtype_stop("out of memory"); }

/// Allocation sweeps through the whole heap between collections, which is far
/// more than the TLB covers in small pages.
static void adviseHugePages(GC_word heapBytes) {
  uintptr_t begin = (uintptr_t)GC_least_plausible_heap_addr;
  begin -= begin % sysconf(_SC_PAGESIZE);
  madvise((void *)begin, (uintptr_t)GC_greatest_plausible_heap_addr - begin,
          MADV_HUGEPAGE);
}

void subtype_start_collector(void *stackEnd) {
  struct GC_stack_base stack = {.mem_base = stackEnd};
  GC_set_stackbottom(NULL, &stack);
  if (GC_is_init_called())
    return;

  // Otherwise every object is padded for the sake of pointers past its end, and
  // a list cell doubles in size.
  GC_set_all_interior_pointers(0);
  // Under the JIT, the data segments of the process are mostly LLVM's.
  GC_set_no_dls(1);
  GC_set_warn_proc(GC_ignore_warn_proc);
  GC_set_oom_fn(reportOutOfMemory);
  GC_set_min_bytes_allocd(minBytesBetweenCollections);
  GC_set_free_space_divisor(1);
  // Give up before the kernel ends the process with a signal.
  if (!getenv("GC_MAXIMUM_HEAP_SIZE"))
    GC_set_max_heap_size(sysconf(_SC_PHYS_PAGES) / 2 * sysconf(_SC_PAGESIZE));
  GC_init();

  // The low bits of a pointer hold a constructor's tag.
  for (int tag = 1; tag < SubtypeGranuleBytes; ++tag)
    GC_register_displacement(tag);
  GC_add_roots(subtype_free_lists, subtype_free_lists + SubtypeFreeListCount);
  GC_add_roots(&kept, &kept + 1);
  GC_set_on_heap_resize(adviseHugePages);
  GC_expand_hp(minBytesBetweenCollections);
}

void *subtype_refill(int64_t granules) {
  void **list = &subtype_free_lists[granules];
  GC_generic_malloc_many(granules * SubtypeGranuleBytes, GC_I_NORMAL, list);
  return *list ? *list : reportOutOfMemory(0);
}

void *subtype_allocate(int64_t bytes) {
  int64_t granules = (bytes + SubtypeGranuleBytes - 1) / SubtypeGranuleBytes;
  if (granules >= SubtypeFreeListCount)
    return GC_malloc(bytes);
  void **object = subtype_free_lists[granules];
  if (!object)
    object = subtype_refill(granules);
  subtype_free_lists[granules] = *object;
  return object;
}

static SubtypeWord *allocateWords(int64_t count) {
  return subtype_allocate(count * (int64_t)sizeof(SubtypeWord));
}

void subtype_keep(SubtypeWord value) {
  SubtypeWord *cell = allocateWords(2);
  cell[0] = value;
  cell[1] = kept;
  kept = cell;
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
