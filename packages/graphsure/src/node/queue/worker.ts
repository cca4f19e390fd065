// Takes jobs from the queue, one at a time. BullMQ hands a job on when its worker dies; the locker keeps one outcome.
import { type Job as Delivery, Worker } from "bullmq";
import { z } from "zod";
import { QueueError } from "../../queue-error.ts";
import { COUNT, checked } from "../jobs/cargo.ts";
import type { Machine } from "../jobs/execute.ts";
import { checkedJob, type Job } from "../jobs/job.ts";
import { type Failure, failureOf } from "../jobs/results.ts";
import type { Address } from "./address.ts";
import { causeOf, connect, QUEUE } from "./connect.ts";
import { jobProcess } from "./job-process.ts";
import { Locker } from "./locker.ts";

export interface WorkerSettings {
  readonly address: Address;
  readonly machine: Machine;
  /** After so long without a sign of this worker, another may take its job. */
  readonly lockSeconds: number;
  /** The script and arguments of the process that computes. */
  readonly command: readonly string[];
  log(line: string): void;
}

export interface RunningWorker {
  /** Takes no more jobs, and resolves once the current one is finished. */
  stop(): Promise<void>;
  /** Drops the current job, for a process that is about to exit. */
  abandon(): void;
}

/** A job that has ended this many processes is not given another. */
const MOST_STARTS = 3;
const MS_BETWEEN_CHECKS = 1000;

const envelope = z.object({ locker: z.uuid(), index: COUNT, job: z.unknown() });

export async function startWorker({
  address,
  machine,
  lockSeconds,
  command,
  log,
}: WorkerSettings): Promise<RunningWorker> {
  const [redis, computer] = [await connect(address), jobProcess(command)];
  let [isBusy, isAway] = [false, false];

  /** Gives the outcome's hash, or nothing if it is not wanted. */
  async function compute(job: Job, id: string, index: number, name: string): Promise<string | Failure | undefined> {
    const locker = new Locker(redis, id);
    for (let starts = await locker.begin(index); starts > 0; starts = await locker.begin(index)) {
      if (starts > MOST_STARTS)
        return failureOf(
          new QueueError(
            `A job was begun ${MOST_STARTS} times, and each time its process ended. The workers may have too little memory for it.`,
          ),
        );
      log(`Started ${name}${starts > 1 ? " again" : ""}.`);
      let isRunning = true;
      const check = async (): Promise<void> => {
        if (!isAway && !(await locker.isWanted(index).catch(() => true)) && isRunning) computer.kill();
      };
      const watch = setInterval(check, MS_BETWEEN_CHECKS);
      const reply = await computer.run({ address, machine, locker: id, job });
      isRunning = false;
      clearInterval(watch);
      if (!("death" in reply)) return "outcome" in reply ? reply.outcome : reply.failure;
      if (await locker.isWanted(index)) log(`The process of ${name} ended (${reply.death}).`);
    }
    return undefined;
  }

  async function take({ data }: Delivery): Promise<void> {
    const { locker: id, index, job: unchecked } = checked(envelope, data, "The job");
    const [locker, start] = [new Locker(redis, id), performance.now()];
    let name = `job ${id.slice(0, 8)}/${index}`;
    let outcome: string | Failure | undefined;
    try {
      const job = checkedJob(unchecked);
      name += ` (${job.kind})`;
      outcome = await compute(job, id, index, name);
    } catch (error) {
      outcome = failureOf(error);
    }
    if (typeof outcome === "object") {
      log(`Failed ${name}: ${outcome.message}`);
      if (await locker.isWanted(index)) await locker.settle(index, await locker.put({ failure: outcome }));
    } else if (outcome && (await locker.settle(index, outcome)))
      log(`Finished ${name} in ${((performance.now() - start) / 1000).toFixed(1)} s.`);
    else log(`Dropped ${name}: it is finished or withdrawn.`);
  }

  const worker = new Worker(
    QUEUE.name,
    (delivery) => {
      isBusy = true;
      return take(delivery).finally(() => {
        isBusy = false;
      });
    },
    {
      connection: redis,
      prefix: QUEUE.prefix,
      lockDuration: 1000 * lockSeconds,
      stalledInterval: Math.ceil(250 * lockSeconds),
      // The locker counts a job's starts, and tells the command that waits for it.
      maxStalledCount: Number.MAX_SAFE_INTEGER,
      runRetryDelay: 1000,
    },
  );
  worker.on("failed", (_, error) => log(`Failed a job: ${causeOf(address, error)}.`));
  worker.on("error", (error) => isAway || log(`warning: ${causeOf(address, error)}.`));
  redis.on("reconnecting", () => {
    if (!isAway) log(`Lost Redis at ${address.shown}. Trying again.`);
    isAway = true;
  });
  redis.on("ready", () => {
    if (isAway) log("Redis is back.");
    isAway = false;
  });
  await worker.waitUntilReady();

  return {
    async stop() {
      // Without Redis there is nobody to take leave of.
      if (isBusy || !isAway) await worker.close();
      computer.kill();
      redis.disconnect();
    },
    abandon: computer.kill,
  };
}
