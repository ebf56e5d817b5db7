//===- MemRefs.c - Copying a strided memref -------------------------------===//

#include "lib/Runtime/Runtime.h"

#include <string.h>

/// A memref as MLIR lays it out. The offset and the strides count elements.
struct Descriptor {
  char *allocated, *data;
  int64_t offset;
  int64_t sizesThenStrides[];
};

struct SubtypeUnrankedMemRef {
  int64_t rank;
  const struct Descriptor *descriptor;
};

/// Copies `rank` dimensions, whose sizes and strides the arrays begin with.
static void copy(int64_t elementBytes, int64_t rank, const int64_t *sizes,
                 const char *from, const int64_t *fromStrides, char *to,
                 const int64_t *toStrides) {
  if (rank == 0) {
    memmove(to, from, elementBytes);
    return;
  }
  for (int64_t i = 0; i < *sizes; ++i)
    copy(elementBytes, rank - 1, sizes + 1,
         from + i * *fromStrides * elementBytes, fromStrides + 1,
         to + i * *toStrides * elementBytes, toStrides + 1);
}

__attribute__((weak)) void
memrefCopy(int64_t elementBytes, const struct SubtypeUnrankedMemRef *source,
           const struct SubtypeUnrankedMemRef *target) {
  const struct Descriptor *from = source->descriptor, *to = target->descriptor;
  int64_t rank = source->rank;
  copy(elementBytes, rank, from->sizesThenStrides,
       from->data + from->offset * elementBytes, from->sizesThenStrides + rank,
       to->data + to->offset * elementBytes, to->sizesThenStrides + rank);
}
