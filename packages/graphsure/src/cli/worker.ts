import { checkOption, checkOptions, wholeNumber } from "@graphsure/core";
import { parseAddress } from "../node/queue/address.ts";
import { startWorker } from "../node/queue/worker.ts";
import { RUN_RULES, type RunOptions } from "../shared-options.ts";

interface WorkerFlags extends Omit<RunOptions, "onWarning"> {
  readonly queue: string;
  readonly lockSeconds?: number;
}

const LOCK_SECONDS = 10;

export async function runWorker(flags: WorkerFlags, command: readonly string[]): Promise<void> {
  const { queue, lockSeconds = LOCK_SECONDS, ...machine } = flags;
  checkOptions("worker", machine, RUN_RULES);
  checkOption("lockSeconds", lockSeconds, wholeNumber(1, 3600));
  const log = (line: string): void => console.error(line.replace(/\p{Cc}/gu, " "));
  const address = parseAddress(queue);
  const worker = await startWorker({ address, machine, lockSeconds, command, log });

  let isStopping = false;
  async function onSignal(): Promise<void> {
    if (isStopping) {
      worker.abandon();
      log("Stopped at once. Another worker will take the job.");
      process.exit(1);
    }
    isStopping = true;
    log("Stopping after the current job, if there is one. Signal again to stop at once.");
    await worker.stop();
    log("Stopped.");
    // BullMQ may still be trying to reach a Redis that is away.
    process.exit(0);
  }
  for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, onSignal);
  log(`Listening at ${address.shown}.`);
}
