// The host for machine code: instruction sets, threads and scratch space. One Host serves one calling thread.
#ifndef GRAPHSURE_NATIVE_H
#define GRAPHSURE_NATIVE_H

#include "../call.h"

enum { MAX_KERNEL_SETS = 3 };

typedef struct {
  const char *name;
  const Kernel *kernels;
} KernelSet;

// Lists the instruction sets that this processor runs, fastest first, and returns their number.
int supported_kernel_sets(KernelSet sets[MAX_KERNEL_SETS]);

Host *host_create(void);
void host_destroy(Host *host);
void host_release_scratch(Host *host);
// Runs a kernel with denormals flushed, and restores the caller's floating-point mode.
void host_run(const Kernel *kernel, Call *call);

#endif
