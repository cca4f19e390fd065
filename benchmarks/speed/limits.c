// This machine's limits, as JSON: GFLOP/s of multiply-adds in registers, and GB/s of a[i] = b[i] + c[i] over 8 MB, which
// stays in the last cache as a layer's arrays do, and over 768 MB. Each is the best of several tries.
//   cc -O2 -march=native -ffp-contract=fast limits.c -lpthread && ./a.out THREADS
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#if defined(__AVX512F__)
enum { LANES = 16 };
#elif defined(__AVX__)
enum { LANES = 8 };
#else
enum { LANES = 4 };
#endif
enum { CHAINS = 12, TRIES = 9, MOST_THREADS = 64 };
typedef float Vec __attribute__((vector_size(4 * LANES)));

typedef struct {
  long vectors, repeats;
  Vec *arrays;
} Job;

static void *multiply_add(void *context) {
  const Job *job = context;
  const Vec factor = job->arrays[0], term = job->arrays[1];
  Vec sums[CHAINS];
  for (int chain = 0; chain < CHAINS; chain++) sums[chain] = job->arrays[2 + chain];
  for (long repeat = 0; repeat < job->repeats; repeat++) {
#pragma GCC unroll 12
    for (int chain = 0; chain < CHAINS; chain++) sums[chain] = sums[chain] * factor + term;
  }
  for (int chain = 0; chain < CHAINS; chain++) job->arrays[2 + chain] = sums[chain];
  return NULL;
}

static void *add_arrays(void *context) {
  const Job job = *(Job *)context;
  Vec *a = job.arrays, *b = a + job.vectors, *c = b + job.vectors;
  for (long repeat = 0; repeat < job.repeats; repeat++) {
    for (long at = 0; at < job.vectors; at++) a[at] = b[at] + c[at];
    __asm__ volatile("" ::: "memory");
  }
  return NULL;
}

static double seconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

// Repeats a second, in billions, summed over the threads. Each has three arrays of `vectors`.
static double rate(void *(*work)(void *), int threads, long vectors, long repeats) {
  Job jobs[MOST_THREADS];
  pthread_t handles[MOST_THREADS];
  const size_t bytes = 3 * (size_t)vectors * sizeof(Vec);
  for (int at = 0; at < threads; at++) jobs[at] = (Job){vectors, repeats, memset(aligned_alloc(sizeof(Vec), bytes), 0, bytes)};
  double best = 1e9;
  for (int try = 0; try < TRIES; try++) {
    const double start = seconds();
    for (int at = 0; at < threads; at++) pthread_create(&handles[at], NULL, work, &jobs[at]);
    for (int at = 0; at < threads; at++) pthread_join(handles[at], NULL);
    const double taken = seconds() - start;
    if (taken < best) best = taken;
  }
  for (int at = 0; at < threads; at++) free(jobs[at].arrays);
  return 1e-9 * threads * (double)repeats / best;
}

static double bandwidth(int threads, long megabytes, long repeats) {
  const long vectors = (megabytes << 20) / 3 / threads / (long)sizeof(Vec);
  return rate(add_arrays, threads, vectors, repeats) * 3 * (double)vectors * sizeof(Vec);
}

int main(int count, char **arguments) {
  const int threads = count > 1 ? atoi(arguments[1]) : 1;
  if (threads < 1 || threads > MOST_THREADS) return 2;
  const double gflops = rate(multiply_add, threads, CHAINS, 30000000) * 2 * CHAINS * LANES;
  printf("{\"gflops\":%.1f,\"cache\":%.1f,\"memory\":%.1f}\n", gflops, bandwidth(threads, 8, 500), bandwidth(threads, 768, 2));
}
