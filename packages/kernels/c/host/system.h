// Threads, a place for them to sleep, and aligned memory: the same few calls on POSIX systems and on Windows.
#ifndef GRAPHSURE_SYSTEM_H
#define GRAPHSURE_SYSTEM_H

#include <stdbool.h>
#include <stdlib.h>

enum { CACHE_LINE = 64 };

#if defined(_WIN32)
#define WIN32_LEAN_AND_MEAN
#include <malloc.h>
#include <process.h>
#include <windows.h>

typedef HANDLE Thread;
typedef unsigned ThreadResult;
typedef struct {
  SRWLOCK lock;
  CONDITION_VARIABLE wake;
} Monitor;

static inline bool thread_start(Thread *thread, ThreadResult (*run)(void *), void *context) {
  *thread = (HANDLE)_beginthreadex(NULL, 0, run, context, 0, NULL);
  return *thread != NULL;
}
static inline void thread_join(Thread thread) {
  WaitForSingleObject(thread, INFINITE);
  CloseHandle(thread);
}
static inline void thread_yield(void) { SwitchToThread(); }

static inline void monitor_create(Monitor *monitor) {
  InitializeSRWLock(&monitor->lock);
  InitializeConditionVariable(&monitor->wake);
}
static inline void monitor_destroy(Monitor *monitor) {}
static inline void monitor_enter(Monitor *monitor) { AcquireSRWLockExclusive(&monitor->lock); }
static inline void monitor_leave(Monitor *monitor) { ReleaseSRWLockExclusive(&monitor->lock); }
static inline void monitor_wait(Monitor *monitor) { SleepConditionVariableSRW(&monitor->wake, &monitor->lock, INFINITE, 0); }
static inline void monitor_wake_all(Monitor *monitor) { WakeAllConditionVariable(&monitor->wake); }

static inline void *allocate_aligned(size_t bytes) { return _aligned_malloc(bytes, CACHE_LINE); }
static inline void release_aligned(void *space) { _aligned_free(space); }

#else
#include <pthread.h>
#include <sched.h>

typedef pthread_t Thread;
typedef void *ThreadResult;
typedef struct {
  pthread_mutex_t lock;
  pthread_cond_t wake;
} Monitor;

static inline bool thread_start(Thread *thread, ThreadResult (*run)(void *), void *context) {
  return pthread_create(thread, NULL, run, context) == 0;
}
static inline void thread_join(Thread thread) { pthread_join(thread, NULL); }
static inline void thread_yield(void) { sched_yield(); }

static inline void monitor_create(Monitor *monitor) {
  pthread_mutex_init(&monitor->lock, NULL);
  pthread_cond_init(&monitor->wake, NULL);
}
static inline void monitor_destroy(Monitor *monitor) {
  pthread_mutex_destroy(&monitor->lock);
  pthread_cond_destroy(&monitor->wake);
}
static inline void monitor_enter(Monitor *monitor) { pthread_mutex_lock(&monitor->lock); }
static inline void monitor_leave(Monitor *monitor) { pthread_mutex_unlock(&monitor->lock); }
static inline void monitor_wait(Monitor *monitor) { pthread_cond_wait(&monitor->wake, &monitor->lock); }
static inline void monitor_wake_all(Monitor *monitor) { pthread_cond_broadcast(&monitor->wake); }

static inline void *allocate_aligned(size_t bytes) {
  void *space;
  return posix_memalign(&space, CACHE_LINE, bytes) == 0 ? space : NULL;
}
static inline void release_aligned(void *space) { free(space); }

#endif
#endif
