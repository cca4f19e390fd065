// A case made ready, so that its epochs and its passes of inference can be timed.
import { runNetwork, type Trained } from "@graphsure/gnn";
import { type Design, designFor } from "../../packages/graphsure/src/design.ts";
import { planFor } from "../../packages/graphsure/src/fit.ts";
import type { FitOptions } from "../../packages/graphsure/src/options.ts";
import { type Prepared, prepare } from "../../packages/graphsure/src/prepare.ts";
import { trainOn } from "../../packages/graphsure/src/train-network.ts";
import { timeInTurn } from "../in-turn.ts";
import { type Measurement, quiet } from "../suite.ts";
import { CASES, dataOf } from "./cases.ts";

/** Each side measures for about this long, and at least `FEWEST` times. */
export const MILLISECONDS = 1200;
const [FEWEST, MOST] = [3, 300];

export interface Session {
  readonly prepared: Prepared;
  readonly design: Design;
  train(epochs: number): Promise<Trained>;
}

export async function openSession(name: string, running: FitOptions): Promise<Session> {
  const options = { ...CASES[name].options, ...running };
  const prepared = prepare(await dataOf(CASES[name]), options, quiet.onWarning);
  const design = await designFor(prepared, planFor(prepared, options), options);
  return {
    prepared,
    design,
    train: (epochs) => trainOn(prepared, { ...design, settings: { ...design.settings, epochs } }, options),
  };
}

export function repeatsOf(milliseconds: number): number {
  return Math.min(MOST, Math.max(FEWEST, Math.round(MILLISECONDS / milliseconds)));
}

/** Median milliseconds, and this process's peak megabytes. */
export async function timeCase(name: string, running: FitOptions): Promise<Measurement> {
  const { prepared, design, train } = await openSession(name, running);
  const { msPerEpoch, weights } = await train(repeatsOf((await train(2)).msPerEpoch));
  const pass = (): unknown => runNetwork(design.compute, design.architecture, weights, prepared.inputs);
  const [inference] = timeInTurn([pass], repeatsOf(3 * timeInTurn([pass], FEWEST)[0]));
  return { epoch: msPerEpoch, inference, megabytes: process.resourceUsage().maxRSS / 1024 };
}
