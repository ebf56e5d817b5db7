// Rounding to bf16 is checked at, just below and just above the midpoint of every
// two neighbours, where the right answer needs no arithmetic.
// REQUIRES: x86
// RUN: clang -I %{source} -I %{source}/include %s %{lib}/libSubtypeRuntime.a -lm -o %t && %t | FileCheck %s
// CHECK: 0 wrong of 783360, NaN 1

#include "lib/Runtime/Runtime.h"
#include <math.h>
#include <stdio.h>

typedef union { float real; uint32_t bits; } Single;
static int wrong, total;
static void expect(float result, uint32_t bits) {
  wrong += ((Single){result}.bits & 0xFFFF) != bits;
  ++total;
}

#define CHECK_AROUND(round, below, above)                                      \
  expect(round(below), low);                                                   \
  expect(round(middle), low + low % 2);                                        \
  expect(round(above), low + 1)

int main(void) {
  for (uint32_t low = 0; low <= 0xFFFF; ++low) {
    if ((low & 0x7F80) == 0x7F80)
      continue;
    float middle = (Single){.bits = low << 16 | 0x8000}.real;
    float far = copysignf(INFINITY, middle);
    CHECK_AROUND(__truncsfbf2, nextafterf(middle, 0), nextafterf(middle, far));
    CHECK_AROUND(__truncdfbf2, nextafter(middle, 0), nextafter(middle, far));
    CHECK_AROUND(__truncxfbf2, nextafterl(middle, 0), nextafterl(middle, far));
    __float128 little = (__float128)middle * 0x1p-100;
    CHECK_AROUND(__trunctfbf2, middle - little, middle + little);
  }
  Single nan = {.bits = (Single){__truncdfbf2(NAN)}.bits << 16};
  printf("%d wrong of %d, NaN %d\n", wrong, total, isnan(nan.real) != 0);
}
