// The runner that hands jobs to a queue's workers, and waits for their outcomes.
import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { InputError } from "@graphsure/core";
import { Queue } from "bullmq";
import { QueueError } from "../../queue-error.ts";
import { type Job, type Kind, STAMP } from "../jobs/job.ts";
import { checkedOutcome, type Outcome } from "../jobs/results.ts";
import type { Runner, RunnerOptions } from "../jobs/runner.ts";
import { parseAddress } from "./address.ts";
import { causeOf, connect, QUEUE } from "./connect.ts";
import { LEASE_SECONDS, Locker } from "./locker.ts";

/** Redis may be away for this long. */
const PATIENCE_SECONDS = 8;
const POLL_MS = 50;
const MS_BETWEEN_CHECKS = 2000;
const CLOSING_MS = 2000;
const JOBS_AT_ONCE = 500;

const KEEPING = { removeOnComplete: true, removeOnFail: { age: LEASE_SECONDS, count: 100 } };

const withdrawals = new Set<() => Promise<unknown>>();

/** For a process that is about to end: takes its jobs and their data out of Redis. */
export async function withdrawAll(): Promise<void> {
  await Promise.all([...withdrawals].map((withdraw) => withdraw()));
}

export async function queueRunner(url: string, { signal, onWarning }: RunnerOptions): Promise<Runner> {
  const [address, id] = [parseAddress(url), randomUUID()];
  const redis = await connect(address, 1000 * PATIENCE_SECONDS);
  const locker = new Locker(redis, id);
  const queue = new Queue(QUEUE.name, { connection: redis, prefix: QUEUE.prefix, skipWaitingForReady: true });
  // A lost connection shows in the commands that wait for it.
  queue.on("error", () => {});
  const lease = setInterval(() => locker.renew().catch(() => {}), (1000 * LEASE_SECONDS) / 20).unref();
  const [unfinished, jobId] = [new Set<number>(), (index: number): string => `${id}-${index}`];
  let [submitted, collected, isLost] = [0, 0, false];

  async function explaining<T>(work: Promise<T>): Promise<T> {
    try {
      return await work;
    } catch (error) {
      if (error instanceof QueueError || error instanceof InputError) throw error;
      isLost = /timed out|Connection is closed/.test((error as Error).message);
      throw new QueueError(
        isLost
          ? `Lost Redis at ${address.shown}: no answer came in ${PATIENCE_SECONDS} seconds. Check that it runs, and run the command again.`
          : `Redis at ${address.shown} refused a command: ${causeOf(address, error)}.`,
      );
    }
  }

  /** Some servers do not list their clients. */
  const workers = (): Promise<number | undefined> =>
    queue.getWorkersCount().catch((error) => (error.name === "ReplyError" ? undefined : Promise.reject(error)));

  /** A job that left the queue without an outcome would be waited for for ever. */
  async function checkOldest(): Promise<void> {
    const [oldest] = unfinished;
    const job = await queue.getJob(jobId(oldest));
    if ((job && !job.failedReason) || !(await locker.isWanted(oldest))) return;
    throw new QueueError(`A job left the queue without a result: ${job?.failedReason ?? "it was removed"}.`);
  }

  /** A worker that is stopping listens no more, but still holds its job's lock. */
  async function isUnattended(): Promise<boolean> {
    const [oldest] = unfinished;
    return (await workers()) === 0 && !(await redis.exists(queue.toKey(`${jobId(oldest)}:lock`)));
  }

  async function* run<K extends Kind>(jobs: readonly Job<K>[]): AsyncGenerator<readonly [number, Outcome<K>]> {
    const first = submitted;
    const entries = jobs.map((job) => {
      const index = submitted++;
      unfinished.add(index);
      const data = { locker: id, index, job: { ...STAMP, ...job } };
      return { name: job.kind, data, opts: { ...KEEPING, jobId: jobId(index) } };
    });
    for (let at = 0; at < entries.length; at += JOBS_AT_ONCE)
      await explaining(queue.addBulk(entries.slice(at, at + JOBS_AT_ONCE)));

    let [lastCheck, wasAlone] = [performance.now(), false];
    while (unfinished.size > 0) {
      signal?.throwIfAborted();
      const found = await explaining(locker.finished(collected + 1));
      if (found) {
        collected++;
        const [index, outcome] = found;
        if (unfinished.delete(index)) yield [index - first, checkedOutcome(jobs[index - first].kind as K, outcome)];
      } else if (performance.now() - lastCheck < MS_BETWEEN_CHECKS) await sleep(POLL_MS);
      else {
        await explaining(checkOldest());
        const isAlone = await explaining(isUnattended());
        if (isAlone && !wasAlone)
          onWarning(
            `No worker is listening at ${address.shown}, so the jobs are waiting. Start one with \`graphsure worker --queue URL\`.`,
          );
        [lastCheck, wasAlone] = [performance.now(), isAlone];
      }
    }
  }

  /** What this cannot remove expires, or is dropped by the worker that takes it. */
  function withdraw(): Promise<unknown> {
    const removals = [...[...unfinished].map((index) => queue.remove(jobId(index))), locker.remove()];
    return Promise.race([Promise.allSettled(removals), sleep(CLOSING_MS, undefined, { ref: false })]);
  }

  async function close(): Promise<void> {
    clearInterval(lease);
    if (!isLost) await withdraw();
    withdrawals.delete(withdraw);
    redis.disconnect();
  }

  withdrawals.add(withdraw);
  await explaining(locker.open()).catch((error) => close().then(() => Promise.reject(error)));
  return { share: (value) => explaining(locker.put(value)), run, workers: () => explaining(workers()), close };
}
