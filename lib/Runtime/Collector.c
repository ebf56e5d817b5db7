//===- Collector.c - Sharing libgc with the rest of the process -----------===//
//
// A C caller or another library may have started the collector, or may use it
// later. So nothing here depends on how it was started, or changes what it
// takes for a pointer.
//
//===----------------------------------------------------------------------===//

#include "lib/Runtime/Internal.h"

#define GC_THREADS
#define GC_NO_THREAD_REDIRECTS
#include <gc/gc.h>
#include <gc/gc_inline.h>
#include <gc/gc_mark.h>
#include <pthread.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

/// A collection costs the same however little it frees, so they are kept apart.
static const size_t minBytesBetweenCollections = 16 << 20;

void *subtype_free_lists[SubtypeFreeListCount];

/// A list of pairs: a value to keep, and the rest.
static SubtypeWord *kept;

/// The kind of the objects on the free lists, all of whose words are scanned.
/// libgc's usual kind may treat the last word as padding.
static int objectKind;

/// Has a value in each thread that was registered here.
static pthread_key_t registration;

static void *checkAllocation(void *object) {
  if (!object)
    subtype_stop("out of memory");
  return object;
}

static void unregisterThread(void *unused) { GC_unregister_my_thread(); }

static void prepareCollector(void) {
  // The low bits of a pointer hold a constructor's tag.
  for (int tag = 1; tag < SubtypeGranuleBytes; ++tag)
    GC_register_displacement(tag);
  GC_add_roots(subtype_free_lists, subtype_free_lists + SubtypeFreeListCount);
  GC_add_roots(&kept, &kept + 1);
  objectKind = (int)GC_new_kind(GC_new_free_list(), GC_DS_LENGTH,
                                /*add_size_to_descriptor=*/1,
                                /*clear_new_objects=*/1);
  // Only an ordinary allocation sets up the sweeping of a new kind.
  checkAllocation(GC_generic_malloc(1, objectKind));
}

/// Makes sure that the collector runs and scans this thread's stack. Whatever
/// may collect calls this first.
static void attachThread(void) {
  static bool isPrepared;
  static _Thread_local bool isAttached;
  if (isAttached)
    return;
  if (!isPrepared)
    pthread_key_create(&registration, unregisterThread);

  bool isRunning = GC_is_init_called();
  if (!isRunning || !GC_thread_is_registered()) {
    struct GC_stack_base stack;
    bool isKnown = GC_get_stack_base(&stack) == GC_SUCCESS;
    if (!isRunning) {
      // libgc would otherwise take this for the main thread.
      if (isKnown)
        GC_set_stackbottom(NULL, &stack);
      GC_init();
    } else if (isKnown) {
      GC_allow_register_threads();
      GC_register_my_thread(&stack);
    }
    pthread_setspecific(registration, &registration);
  }
  if (!isPrepared)
    prepareCollector();
  isPrepared = isAttached = true;
}

/// Allocation sweeps through the whole heap between collections, which is far
/// more than the TLB covers in small pages.
static void adviseHugePages(GC_word heapBytes) {
  uintptr_t begin = (uintptr_t)GC_least_plausible_heap_addr;
  begin -= begin % sysconf(_SC_PAGESIZE);
  madvise((void *)begin, (uintptr_t)GC_greatest_plausible_heap_addr - begin,
          MADV_HUGEPAGE);
}

void subtype_tune_collector(size_t maxHeapBytes) {
  attachThread();
  GC_set_warn_proc(GC_ignore_warn_proc);
  GC_set_min_bytes_allocd(minBytesBetweenCollections);
  GC_set_free_space_divisor(1);
  if (!getenv("GC_MAXIMUM_HEAP_SIZE"))
    GC_set_max_heap_size(maxHeapBytes);
  // At its limit, the heap may still be mostly garbage.
  GC_set_max_retries(1);
  GC_set_on_heap_resize(adviseHugePages);
  GC_expand_hp(minBytesBetweenCollections);
}

static void *setStackEnd(void *end) {
  GC_set_stackbottom(NULL, &(struct GC_stack_base){.mem_base = end});
  return NULL;
}

void *subtype_switch_scanned_stack(void *end) {
  struct GC_stack_base old;
  GC_get_my_stackbottom(&old);
  GC_call_with_alloc_lock(setStackEnd, end);
  return old.mem_base;
}

void *subtype_refill(int64_t granules) {
  attachThread();
  void **list = &subtype_free_lists[granules];
  GC_generic_malloc_many(granules * SubtypeGranuleBytes, objectKind, list);
  return checkAllocation(*list);
}

void *subtype_allocate(int64_t bytes) {
  int64_t granules = (bytes + SubtypeGranuleBytes - 1) / SubtypeGranuleBytes;
  if (granules == 0 || granules >= SubtypeFreeListCount) {
    attachThread();
    return checkAllocation(GC_malloc(bytes));
  }
  void **object = subtype_free_lists[granules];
  if (!object)
    object = subtype_refill(granules);
  subtype_free_lists[granules] = *object;
  return object;
}

void *subtype_allocate_bytes(size_t bytes) {
  attachThread();
  return checkAllocation(GC_malloc_atomic(bytes));
}

void subtype_keep(SubtypeWord value) {
  SubtypeWord *cell = subtype_allocate(2 * sizeof(SubtypeWord));
  cell[0] = value;
  cell[1] = kept;
  kept = cell;
}
