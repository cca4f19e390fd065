// A thread pool and scratch space. Each thread starts on its own run of tasks, so that rows stay in one core's cache
// from kernel to kernel, and then takes what others have left. The caller never waits for a thread that has not begun.
#include "native.h"

#include <stdatomic.h>
#include <string.h>

#include "system.h"

// Kernels follow one another within microseconds, so a worker polls. Steps are milliseconds apart, and a thread that slept
// may wake on the caller's core, so it then gives way to others for a while before it sleeps.
enum { BUSY_POLLS = 4000, POLLS_BEFORE_SLEEP = 24000 };

typedef struct {
  _Alignas(CACHE_LINE) atomic_int next_task;
  Host *host;
  Thread handle;
} Worker;

struct Host {
  Worker workers[MAX_THREADS];  // workers[0] stands for the caller
  int started;
  Monitor monitor;
  float *scratch;
  int64_t scratch_floats;
  // The job may be read only by a thread that has counted itself `inside` and then seen `open`.
  _Alignas(CACHE_LINE) Task task;
  const void *job;
  int tasks, threads;
  atomic_uint generation;
  atomic_int inside, sleepers;
  atomic_bool open, stopping;
};

#if defined(__x86_64__)
#define FLUSH_DENORMALS 0x8040u
static uint64_t float_mode(void) { return __builtin_ia32_stmxcsr(); }
static void set_float_mode(uint64_t mode) { __builtin_ia32_ldmxcsr((unsigned)mode); }
static void relax(void) { __builtin_ia32_pause(); }
#else
#define FLUSH_DENORMALS (1u << 24)
static uint64_t float_mode(void) {
  uint64_t mode;
  __asm__ volatile("mrs %0, fpcr" : "=r"(mode));
  return mode;
}
static void set_float_mode(uint64_t mode) { __asm__ volatile("msr fpcr, %0" : : "r"(mode)); }
static void relax(void) { __asm__ volatile("isb"); }
#endif

static int first_task(const Host *host, int thread) { return host->tasks * thread / host->threads; }

static void take_tasks(Host *host, int thread) {
  for (int step = 0; step < host->threads; step++) {
    const int owner = (thread + step) % host->threads, end = first_task(host, owner + 1);
    for (int task; (task = host->workers[owner].next_task++) < end;) host->task(host->job, task, host->tasks, thread);
  }
}

static void await_generation_after(Host *host, unsigned seen, int polls) {
  for (int poll = 0; poll < polls; poll++) {
    if (host->generation != seen) return;
    if (poll < BUSY_POLLS) relax();
    else thread_yield();
  }
  monitor_enter(&host->monitor);
  host->sleepers++;
  while (host->generation == seen) monitor_wait(&host->monitor);
  host->sleepers--;
  monitor_leave(&host->monitor);
}

static ThreadResult work(void *context) {
  const Worker *worker = context;
  Host *host = worker->host;
  const int thread = (int)(worker - host->workers);
  set_float_mode(float_mode() | FLUSH_DENORMALS);
  for (bool wanted = true;;) {
    const unsigned seen = host->generation;
    if (host->stopping) return 0;
    host->inside++;
    if (host->open && (wanted = thread < host->threads)) take_tasks(host, thread);
    host->inside--;
    await_generation_after(host, seen, wanted ? POLLS_BEFORE_SLEEP : 0);
  }
}

static void announce(Host *host) {
  host->generation++;
  if (host->sleepers == 0) return;
  monitor_enter(&host->monitor);
  monitor_wake_all(&host->monitor);
  monitor_leave(&host->monitor);
}

void host_parallel(Call *call, Task task, const void *job, int tasks) {
  Host *host = call->host;
  if (tasks == 1 || call->threads == 1) {
    for (int index = 0; index < tasks; index++) task(job, index, tasks, 0);
    return;
  }
  // If the system refuses a thread, the others take its tasks.
  for (; host->started < call->threads; host->started++) {
    Worker *worker = &host->workers[host->started];
    worker->host = host;
    if (!thread_start(&worker->handle, work, worker)) break;
  }
  host->task = task;
  host->job = job;
  host->tasks = tasks;
  host->threads = call->threads;
  for (int thread = 0; thread < host->threads; thread++) host->workers[thread].next_task = first_task(host, thread);
  host->open = true;
  announce(host);
  take_tasks(host, 0);
  host->open = false;
  for (int poll = 0; host->inside > 0;) {
    if (poll == BUSY_POLLS) thread_yield();
    else poll++, relax();
  }
}

void host_release_scratch(Host *host) {
  release_aligned(host->scratch);
  host->scratch = NULL;
  host->scratch_floats = 0;
}

float *host_scratch(Call *call, int64_t floats) {
  Host *host = call->host;
  if (floats <= host->scratch_floats) return host->scratch;
  host_release_scratch(host);
  host->scratch = allocate_aligned((size_t)floats * sizeof(float));
  if (host->scratch) host->scratch_floats = floats;
  return host->scratch;
}

void host_run(const Kernel *kernel, Call *call) {
  const uint64_t mode = float_mode();
  set_float_mode(mode | FLUSH_DENORMALS);
  kernel->run(call);
  set_float_mode(mode);
}

Host *host_create(void) {
  Host *host = allocate_aligned(sizeof(Host));
  if (!host) return NULL;
  memset(host, 0, sizeof(Host));
  host->started = 1;
  monitor_create(&host->monitor);
  return host;
}

void host_destroy(Host *host) {
  host->stopping = true;
  announce(host);
  for (int thread = 1; thread < host->started; thread++) thread_join(host->workers[thread].handle);
  monitor_destroy(&host->monitor);
  release_aligned(host->scratch);
  release_aligned(host);
}
