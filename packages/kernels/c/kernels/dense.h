// C = finish(A B), with either factor optionally stored transposed.

typedef struct {
  Product product;
  Finish finish;
  Partials partials;
} DenseJob;

static void dense_rows_task(const void *context, int task, int tasks, int thread) {
  const DenseJob *job = context;
  const Range rows = share(job->product.rows, BLOCK_ROWS / 2, task, tasks);
  EACH_BLOCK(block, rows) {
    Product part = job->product;
    if (part.depth > 0) part.a += block.start * part.a_row;
    part.c += block.start * part.c_row;
    part.rows = block.end - block.start;
    multiply(part);
    finish_rows(job->finish, job->product.c, job->product.c, block, part.width);
  }
}

// A weight's gradient is small and sums over all nodes, so it is cut along that sum.
static void dense_depth_task(const void *context, int task, int tasks, int thread) {
  const DenseJob *job = context;
  Product part = job->product;
  const Range depth = share(part.depth, 1, task, tasks);
  part.c = zeroed_partial(&job->partials, task);
  part.accumulate = true;
  EACH_BLOCK(block, depth) {
    part.a = job->product.a + block.start * part.a_step;
    part.b = job->product.b + block.start * part.b_row;
    part.depth = block.end - block.start;
    // Both factors are read down their columns, which the processor does not foresee.
    const Index next = part.a_step == part.b_row ? smaller(BLOCK_ROWS, depth.end - block.end) * part.b_row : 0;
    Ahead ahead = {{part.a + part.depth * part.a_step, part.b + part.depth * part.b_row}, next, ahead_step(next, part.rows, part.width)};
    multiply_ahead(part, &ahead);
  }
}

// Arguments: rows, width, depth, A is transposed, B is transposed, A, B, finish, C.
static void dense_product(Call *call) {
  const Index rows = take_size(call), width = take_size(call), depth = take_size(call);
  const bool a_transposed = take_flag(call), b_transposed = take_flag(call);
  const float *a = take_floats(call, (int64_t)rows * depth), *b = take_floats(call, (int64_t)depth * width);
  const Finish finish = take_finish(call, rows, width);
  const int64_t size = (int64_t)rows * width;
  float *c = take_output(call, size);
  if (!accepted(call) || size == 0) return;

  const bool by_depth = depth >= 512 && depth > rows && size <= 65536;
  const int most_tasks = task_count(size * (smaller(depth, 1 << 20) / 16 + 1));
  const int tasks = by_depth ? (int)smaller(most_tasks, size > 16384 ? 8 : 16) : most_tasks;
  const int64_t b_space = b_transposed ? padded((int64_t)depth * width) : 0;
  float *space = scratch(call, b_space + (by_depth ? tasks * padded(size) : 0));
  if (!space) return;
  if (b_transposed) transpose(b, space, width, depth);

  const DenseJob job = {
      {a, a_transposed ? 1 : depth, a_transposed ? rows : 1, b_transposed ? space : b, width, c, width, rows, width, depth, false},
      finish,
      {space + b_space, (Index)size, tasks, c}};
  host_parallel(call, by_depth ? dense_depth_task : dense_rows_task, &job, tasks);
  if (!by_depth) return;
  total_partials(call, &job.partials);
  finish_rows(finish, c, c, (Range){0, rows}, width);
}
