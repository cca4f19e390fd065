// Vectors of the widest kind that this build targets, and elementary functions on them. NaN passes through all.
#if defined(__AVX512F__)
#include <immintrin.h>
#define LANES 16
#elif defined(__AVX2__)
#include <immintrin.h>
#define LANES 8
#else
#define LANES 4
#endif

// Under the address sanitizer, forced inlining would only make the build several times as long.
#ifdef __SANITIZE_ADDRESS__
#define INLINE static inline
#else
#define INLINE static inline __attribute__((always_inline))
#endif
#define UNROLLED _Pragma("GCC unroll 16")

typedef float Vec __attribute__((vector_size(4 * LANES)));
typedef int32_t Mask __attribute__((vector_size(4 * LANES)));
typedef uint32_t Bits __attribute__((vector_size(4 * LANES)));

INLINE Index smaller(Index a, Index b) { return a < b ? a : b; }
INLINE Index larger(Index a, Index b) { return a > b ? a : b; }

// Steps `at` over 0..length by vectors. Inside, `lanes` is the number of entries that this vector holds.
#define EACH_VECTOR(at, length) \
  for (Index at = 0, lanes; lanes = smaller(LANES, (length) - at), lanes > 0; at += LANES)

INLINE Vec splat(float value) { return value - (Vec){0}; }

INLINE Mask lane_numbers(void) {
  static const int32_t numbers[16] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
  Mask result;
  __builtin_memcpy(&result, numbers, sizeof result);
  return result;
}

INLINE Mask first_lanes(Index lanes) { return lane_numbers() < (int32_t)lanes; }

// The number of lanes before the first that is not set.
INLINE Index leading_lanes(Mask mask) {
#if LANES == 16
  return __builtin_ctz(~(unsigned)_mm512_movepi32_mask((__m512i)mask));
#elif LANES == 8
  return __builtin_ctz(~(unsigned)_mm256_movemask_ps((__m256)mask));
#else
  return __builtin_ctz(~(unsigned)((mask[0] & 1) | (mask[1] & 2) | (mask[2] & 4) | (mask[3] & 8)));
#endif
}

// Reads `lanes` entries and no more; the other lanes are zero.
INLINE Vec load(const void *from, Index lanes) {
  Vec result = {0};
  if (lanes >= LANES) {
    __builtin_memcpy(&result, from, sizeof result);
    return result;
  }
#if LANES == 16
  return (Vec)_mm512_maskz_loadu_ps((__mmask16)((1u << lanes) - 1), from);
#elif LANES == 8
  return (Vec)_mm256_maskload_ps(from, (__m256i)first_lanes(lanes));
#else
  uint32_t words[3] = {0};
  __builtin_memcpy(&words[0], from, 4);
  if (lanes > 1) __builtin_memcpy(&words[1], (const char *)from + 4, 4);
  if (lanes > 2) __builtin_memcpy(&words[2], (const char *)from + 8, 4);
  return (Vec)(Bits){words[0], words[1], words[2], 0};
#endif
}

INLINE void store(float *to, Vec value, Index lanes) {
  if (lanes >= LANES) {
    __builtin_memcpy(to, &value, sizeof value);
    return;
  }
#if LANES == 16
  _mm512_mask_storeu_ps(to, (__mmask16)((1u << lanes) - 1), (__m512)value);
#elif LANES == 8
  _mm256_maskstore_ps(to, (__m256i)first_lanes(lanes), (__m256)value);
#else
  to[0] = value[0];
  if (lanes > 1) to[1] = value[1];
  if (lanes > 2) to[2] = value[2];
#endif
}

INLINE void add_to(float *to, Vec value, Index lanes) { store(to, load(to, lanes) + value, lanes); }
INLINE void copy(float *to, const float *from, Index length) {
  EACH_VECTOR(at, length) store(to + at, load(from + at, lanes), lanes);
}
INLINE void prefetch(const float *from, Index length) {
  for (Index at = 0; at < length; at += 16) __builtin_prefetch(from + at);
}
INLINE void fill_zero(float *to, Index length) { __builtin_memset(to, 0, (size_t)length * sizeof *to); }

INLINE Vec where(Mask mask, Vec value) { return (Vec)(mask & (Mask)value); }
INLINE Vec choose(Mask mask, Vec yes, Vec no) { return (Vec)((mask & (Mask)yes) | (~mask & (Mask)no)); }
INLINE Vec relu(Vec x) { return where(~(x < 0.0f), x); }
INLINE Vec magnitude(Vec x) { return (Vec)((Mask)x & INT32_MAX); }

INLINE float lane_sum(Vec x) {
#if LANES == 16
  return _mm512_reduce_add_ps((__m512)x);
#elif LANES == 8
  const __m128 half = _mm256_castps256_ps128((__m256)x) + _mm256_extractf128_ps((__m256)x, 1);
  return (half[0] + half[2]) + (half[1] + half[3]);
#else
  return (x[0] + x[2]) + (x[1] + x[3]);
#endif
}

INLINE Vec square_root(Vec x) {
#if LANES == 16
  return (Vec)_mm512_sqrt_ps((__m512)x);
#elif LANES == 8
  return (Vec)_mm256_sqrt_ps((__m256)x);
#else
  return (Vec){__builtin_sqrtf(x[0]), __builtin_sqrtf(x[1]), __builtin_sqrtf(x[2]), __builtin_sqrtf(x[3])};
#endif
}

// e^x for x <= 0, as 2^n e^r with |r| <= ln(2)/2 and a Taylor series for e^r. Zero below -60, to keep clear of denormals.
INLINE Vec exp_nonpositive(Vec x) {
  const float rounder = 12582912.0f;  // 1.5 * 2^23: adding it leaves the nearest integer in the low bits
  const Vec shifted = x * 1.44269504f + rounder, n = shifted - rounder;
  const Vec r = x - n * 0.693359375f + n * 2.12194440e-4f;  // ln(2) in two parts, the first exact in few bits
  const Vec tail = 1.0f / 6 + r * (1.0f / 24 + r * (1.0f / 120 + r * (1.0f / 720)));
  const Vec series = 1.0f + r * (1.0f + r * (0.5f + r * tail));
  return where(~(x < -60.0f), series * (Vec)(((Bits)shifted + 127u) << 23));
}

INLINE Vec tanh_nonnegative(Vec x) {
  const Vec decay = exp_nonpositive(x * -2.0f);
  return (1.0f - decay) / (1.0f + decay);
}

// ln(x) for positive normal x, as e ln(2) + 2 atanh((m - 1) / (m + 1)) where x = m 2^e and m is within sqrt(2) of 1.
INLINE Vec log_positive(Vec x) {
  const Mask exponent = (Mask)((Bits)x - 0x3f3504f3u) >> 23;
  const Vec mantissa = (Vec)((Bits)x - ((Bits)exponent << 23)), t = (mantissa - 1.0f) / (mantissa + 1.0f), s = t * t;
  const Vec series = 2.0f + s * (2.0f / 3 + s * (2.0f / 5 + s * (2.0f / 7)));
  return choose(x != x, x, __builtin_convertvector(exponent, Vec) * 0.693147181f + t * series);
}

// In double precision: ln(x) for finite x >= 1, as e ln(2) + 2 atanh((m - 1) / (m + 1)) where x = m 2^e.
INLINE double log_from_one(float x) {
  if (x != x) return x;
  uint32_t bits;
  __builtin_memcpy(&bits, &x, 4);
  const int exponent = (int)(bits >> 23) - 127;
  const double mantissa = 1 + (bits & 0x7fffff) / 8388608.0, t = (mantissa - 1) / (mantissa + 1), s = t * t;
  const double tail = 1.0 / 7 + s * (1.0 / 9 + s * (1.0 / 11 + s * (1.0 / 13)));
  return exponent * 0.6931471805599453 + 2 * t * (1 + s * (1.0 / 3 + s * (1.0 / 5 + s * tail)));
}
