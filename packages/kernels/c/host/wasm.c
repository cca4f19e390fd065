// The WebAssembly host: one thread. JavaScript copies a call's arrays to the heap, and scratch space lies above them.
#include "../call.h"

#define EXPORT(name) __attribute__((export_name(name)))

extern const Kernel kernels_baseline[];
extern unsigned char __heap_base;

struct Host {
  uintptr_t free_from;
};

static Argument arguments[MAX_ARGUMENTS];
static Call call;

_Static_assert(sizeof(Argument) == 24, "src/backend/wasm-runner.ts writes arguments 24 bytes apart");

void host_parallel(Call *call, Task task, const void *job, int tasks) {
  for (int index = 0; index < tasks; index++) task(job, index, tasks, 0);
}

float *host_scratch(Call *call, int64_t floats) {
  const int64_t start = ((int64_t)call->host->free_from + 63) & ~(int64_t)63;
  const int64_t pages = (start + 4 * floats + 65535) / 65536, missing = pages - (int64_t)__builtin_wasm_memory_size(0);
  if (pages > 65535 || (missing > 0 && __builtin_wasm_memory_grow(0, (size_t)missing) == SIZE_MAX)) return NULL;
  return (float *)(uintptr_t)start;
}

EXPORT("heapStart") void *heap_start(void) { return &__heap_base; }
EXPORT("argumentTable") Argument *argument_table(void) { return arguments; }
EXPORT("errorArgument") int error_argument(void) { return call.error_argument; }

// NULL past the last kernel.
EXPORT("kernelName") const char *kernel_name(int kernel) {
  for (int index = 0; kernels_baseline[index].name; index++) {
    if (index == kernel) return kernels_baseline[index].name;
  }
  return NULL;
}

// Returns the cause of a refusal, or NULL.
EXPORT("run") const char *run(int kernel, int count, uintptr_t free_from) {
  Host host = {free_from};
  call = (Call){.arguments = arguments, .count = count, .threads = 1, .host = &host};
  if (!kernel_name(kernel)) refuse(&call, "no such kernel");
  else if (count < 0 || count > MAX_ARGUMENTS) refuse(&call, "too many arguments");
  else kernels_baseline[kernel].run(&call);
  return call.error;
}
