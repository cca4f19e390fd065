#include "native.h"

extern const Kernel kernels_baseline[];

#if defined(__x86_64__)
#include <cpuid.h>

extern const Kernel kernels_avx2[], kernels_avx512[];

static bool has_all(unsigned flags, unsigned wanted) { return (flags & wanted) == wanted; }

// The x86-64-v3 and x86-64-v4 levels: the processor must have them, and the system must save their registers.
int supported_kernel_sets(KernelSet sets[MAX_KERNEL_SETS]) {
  unsigned a, b, c, d, basic = 0, extended = 0, saved = 0;
  if (__get_cpuid(1, &a, &b, &c, &d)) basic = c;
  if (__get_cpuid_count(7, 0, &a, &b, &c, &d)) extended = b;
  if (has_all(basic, bit_OSXSAVE)) __asm__("xgetbv" : "=a"(saved), "=d"(d) : "c"(0));
  const bool avx2 = has_all(saved, 0x06) && has_all(basic, bit_AVX | bit_FMA | bit_MOVBE | bit_F16C) &&
                    has_all(extended, bit_AVX2 | bit_BMI | bit_BMI2);
  const bool avx512 = avx2 && has_all(saved, 0xe0) &&
                      has_all(extended, bit_AVX512F | bit_AVX512DQ | bit_AVX512CD | bit_AVX512BW | bit_AVX512VL);
  int count = 0;
  if (avx512) sets[count++] = (KernelSet){"avx512", kernels_avx512};
  if (avx2) sets[count++] = (KernelSet){"avx2", kernels_avx2};
  sets[count++] = (KernelSet){"sse2", kernels_baseline};
  return count;
}

#else

int supported_kernel_sets(KernelSet sets[MAX_KERNEL_SETS]) {
  sets[0] = (KernelSet){"neon", kernels_baseline};
  return 1;
}

#endif
