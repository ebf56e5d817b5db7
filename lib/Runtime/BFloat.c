//===- BFloat.c - Rounding to bf16 ----------------------------------------===//

#include "lib/Runtime/Runtime.h"

#include <math.h>
#include <stdbool.h>

typedef union {
  float real;
  uint32_t bits;
} Single;

/// Rounds a value to the nearest `bf16`, given the `float` that is nearest to
/// it and whether that is below or above it.
static float roundToBFloat(float nearest, bool isBelow, bool isAbove) {
  Single single = {nearest};
  if (isnan(nearest))
    return (Single){.bits = single.bits >> 16 | 0x40}.real;
  // Rounding to nearest twice could turn a near tie into a tie. So the first
  // rounding is redone towards zero, with the last bit set if it lost anything.
  if (signbit(nearest) ? isBelow : isAbove)
    --single.bits;
  single.bits |= isBelow || isAbove;
  uint32_t isOdd = single.bits >> 16 & 1;
  return (Single){.bits = (single.bits + 0x7FFF + isOdd) >> 16}.real;
}

#define DEFINE_ROUNDING(name, Type)                                            \
  __attribute__((weak)) float name(Type value) {                               \
    float nearest = (float)value;                                              \
    return roundToBFloat(nearest, (nearest < value), (nearest > value));       \
  }

DEFINE_ROUNDING(__truncsfbf2, float)
DEFINE_ROUNDING(__truncdfbf2, double)
#ifdef __x86_64__
DEFINE_ROUNDING(__truncxfbf2, long double)
DEFINE_ROUNDING(__trunctfbf2, __float128)
#else
DEFINE_ROUNDING(__trunctfbf2, long double)
#endif
