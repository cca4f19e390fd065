// One kernel call: its arguments as the host passed them, and readers that check each before a kernel sees it.
#ifndef GRAPHSURE_CALL_H
#define GRAPHSURE_CALL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef ptrdiff_t Index;

enum { MAX_ARGUMENTS = 32, MAX_TASKS = 32, MAX_THREADS = 32 };

typedef enum { ARGUMENT_NONE, ARGUMENT_NUMBER, ARGUMENT_FLOATS, ARGUMENT_INTEGERS } ArgumentType;

// src/backend/wasm-runner.ts writes this layout.
typedef struct {
  double number;
  void *data;
  size_t length;
  int32_t type;
  int32_t written;
} Argument;

// Does part `task` of `tasks`. `thread` is below the call's thread count and indexes per-thread scratch space.
typedef void (*Task)(const void *job, int task, int tasks, int thread);

typedef struct Host Host;

typedef struct {
  Argument *arguments;
  int count;
  int threads;
  Host *host;
  int taken;
  const char *error;
  int error_argument;
} Call;

typedef struct {
  const char *name;
  void (*run)(Call *call);
} Kernel;

// Supplied by the host. Scratch space is 64-byte aligned, lasts until the next request, and is NULL if there is none.
void host_parallel(Call *call, Task task, const void *job, int tasks);
float *host_scratch(Call *call, int64_t floats);

typedef struct {
  Index rows, columns, entries;
  const int32_t *offsets, *indices;
  const float *values;
} Csr;

// Each reader takes the next argument. After a fault the results are meaningless, and `accepted` is false.
void refuse(Call *call, const char *cause);
double take_number(Call *call, double least, double most);
Index take_integer(Call *call, Index least, Index most);
Index take_size(Call *call);
bool take_flag(Call *call);
uint32_t take_seed(Call *call);
// True, and the argument is used up, if the next argument is null.
bool take_absent(Call *call);
const float *take_floats(Call *call, int64_t length);
const int32_t *take_integers(Call *call, int64_t length);
float *take_output(Call *call, int64_t length);
// True if all arguments were taken without fault and no output overlaps another argument.
bool accepted(Call *call);
// Scratch space for an accepted call; NULL, with the call refused, when memory has run out.
float *scratch(Call *call, int64_t floats);

#endif
