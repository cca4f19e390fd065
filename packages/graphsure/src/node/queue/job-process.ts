// A worker computes in a process of its own. However long a kernel runs there, the worker keeps its job's lock; and
// if it runs out of memory, the worker lives on.
import { type ChildProcess, fork } from "node:child_process";
import type { Machine } from "../jobs/execute.ts";
import type { Job } from "../jobs/job.ts";
import type { Failure } from "../jobs/results.ts";
import type { Address } from "./address.ts";

/** The address goes by message, where no list of processes shows its password. */
export interface Order {
  readonly address: Address;
  readonly machine: Machine;
  readonly locker: string;
  readonly job: Job;
}

export type Reply =
  /** The hash of the outcome, which is in the locker. */
  | { readonly outcome: string }
  | { readonly failure: Failure }
  /** How the process ended before it replied. */
  | { readonly death: string };

export interface JobProcess {
  /** One order at a time. A process that has ended is replaced. */
  run(order: Order): Promise<Reply>;
  kill(): void;
}

/** `command` is a script and its arguments, which call `serveOrders`. */
export function jobProcess([script, ...args]: readonly string[]): JobProcess {
  let child: ChildProcess | undefined;
  let finish: ((reply: Reply) => void) | undefined;

  function start(): ChildProcess {
    const own = fork(script, args, { stdio: ["ignore", "inherit", "inherit", "ipc"] });
    const end = (death: string): void => {
      if (child !== own) return;
      own.kill("SIGKILL");
      child = undefined;
      finish?.({ death });
    };
    own.on("message", (reply: Reply) => child === own && finish?.(reply));
    own.on("exit", (code, signal) => end(signal ?? `status ${code}`));
    own.on("error", ({ message }) => end(message));
    return own;
  }

  return {
    run: (order) =>
      new Promise((resolve) => {
        finish = resolve;
        child ??= start();
        child.send(order);
      }),
    kill() {
      child?.kill("SIGKILL");
      child = undefined;
      finish?.({ death: "SIGKILL" });
    },
  };
}
