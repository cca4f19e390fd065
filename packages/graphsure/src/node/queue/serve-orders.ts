// The other end of job-process.ts.
import type { Redis } from "ioredis";
import { QueueError } from "../../queue-error.ts";
import { createExecutor } from "../jobs/execute.ts";
import { failureOf } from "../jobs/results.ts";
import { causeOf, connect } from "./connect.ts";
import type { Order, Reply } from "./job-process.ts";
import { Locker } from "./locker.ts";

export function serveOrders(): void {
  let redis: Redis | undefined;
  let execute: ReturnType<typeof createExecutor> | undefined;

  async function replyTo({ address, machine, locker: id, job }: Order): Promise<Reply> {
    // If Redis is away the process ends, and the worker begins the job again once it is back.
    redis ??= await connect(address).catch(() => process.exit(1));
    execute ??= createExecutor(machine);
    const locker = new Locker(redis, id);
    const outcome = await execute(job, (hash) => locker.get(hash));
    if (outcome.failure) return { failure: outcome.failure };
    return locker.put(outcome).then(
      (hash) => ({ outcome: hash }),
      (error) => ({ failure: failureOf(new QueueError(`A result could not be stored: ${causeOf(address, error)}.`)) }),
    );
  }

  // A terminal signals both processes, and the worker decides what follows.
  for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => {});
  process.on("disconnect", () => process.exit());
  if (!process.connected) process.exit();
  process.on("message", async (order: Order) => process.send?.(await replyTo(order), () => {}));
}
