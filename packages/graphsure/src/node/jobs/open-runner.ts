import { checkedJob, type Job, type Kind, STAMP } from "./job.ts";
import { hashOf, pack } from "./parcel.ts";
import type { Outcome } from "./results.ts";
import type { Runner, RunnerOptions } from "./runner.ts";

async function localRunner({ threads, signal }: RunnerOptions): Promise<Runner> {
  const { createExecutor } = await import("./execute.ts");
  const shared = new Map<string, unknown>();
  const execute = createExecutor({ threads, signal });
  return {
    async share(value) {
      const hash = hashOf(pack(value));
      shared.set(hash, value);
      return hash;
    },
    async *run<K extends Kind>(jobs: readonly Job<K>[]) {
      for (const [at, job] of jobs.entries()) {
        const outcome = await execute(checkedJob({ ...STAMP, ...job }), async (hash) => shared.get(hash));
        signal?.throwIfAborted();
        yield [at, outcome as Outcome<K>];
      }
    },
    workers: async () => 1,
    close: async () => shared.clear(),
  };
}

export async function withRunner<T>(options: RunnerOptions, work: (runner: Runner) => Promise<T>): Promise<T> {
  const runner = await (options.queue === undefined
    ? localRunner(options)
    : (await import("../queue/submit.ts")).queueRunner(options.queue, options));
  try {
    return await work(runner);
  } finally {
    await runner.close();
  }
}
