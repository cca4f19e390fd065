// Graphsure as a contestant: one training, held between epochs until its next turn.
import { createInterface } from "node:readline";
import { median } from "@graphsure/core";
import { runNetwork } from "@graphsure/gnn";
import type { FitOptions } from "../../packages/graphsure/src/options.ts";
import { TURN_MILLISECONDS } from "./cases.ts";
import { openSession } from "./session.ts";

const WARM_UP_MILLISECONDS = 1000;

/** Yields whenever it wants one more epoch. */
async function* turns(infer: () => unknown): AsyncGenerator<void> {
  async function* turn(isEpoch: boolean, milliseconds: number): AsyncGenerator<void, number> {
    const times: number[] = [];
    for (const end = performance.now() + milliseconds; performance.now() < end; ) {
      const start = performance.now();
      if (isEpoch) yield;
      else infer();
      times.push(performance.now() - start);
    }
    return median(times);
  }
  yield* turn(false, WARM_UP_MILLISECONDS / 3);
  console.log(yield* turn(true, WARM_UP_MILLISECONDS));
  for await (const request of createInterface(process.stdin)) {
    if (request === "megabytes") console.log(process.resourceUsage().maxRSS / 1024);
    else console.log(yield* turn(request === "epoch", TURN_MILLISECONDS));
  }
  process.exit(0);
}

export async function serve(name: string, running: FitOptions): Promise<void> {
  const { prepared, design, train } = await openSession(name, running);
  const { weights } = await train(1);
  const requests = turns(() => runNetwork(design.compute, design.architecture, weights, prepared.inputs));
  await train(Number.POSITIVE_INFINITY, () => requests.next());
}
