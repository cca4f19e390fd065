// The time from encoded inputs to probabilities with ten readout anchors, over that of the plain model on the same backbone.
import { readerOf, runNetwork } from "@graphsure/gnn";
import { readGraph } from "graphsure";
import { designFor } from "../../packages/graphsure/src/design.ts";
import { planFor } from "../../packages/graphsure/src/fit.ts";
import { BACKBONE } from "../../packages/graphsure/src/node/suites/experiments/size-shift.ts";
import type { FitOptions } from "../../packages/graphsure/src/options.ts";
import { prepare } from "../../packages/graphsure/src/prepare.ts";
import { trainOn } from "../../packages/graphsure/src/train-network.ts";
import { timeInTurn } from "../in-turn.ts";
import { fieldOf, type Measurement, quiet, range, type Suite, spread, THREADS } from "../suite.ts";

const RUNS = 5;
const ROUNDS = 31;

const SETS: Record<string, FitOptions> = {
  PROTEINS: BACKBONE,
  NCI1: BACKBONE,
  NCI109: BACKBONE,
  DD: BACKBONE,
  "cora-ml": { model: "gcn" },
};

async function measure(name: string, seed: number): Promise<Measurement> {
  const settings = { ...quiet, ...SETS[name], threads: THREADS, method: "split", epochs: 1, seed } as const;
  const data = await readGraph(name, { form: "arrays", many: SETS[name] === BACKBONE });
  const prepared = prepare(data, settings, quiet.onWarning);
  const passes: (() => unknown)[] = [];
  for (const options of [settings, { ...settings, anchor: "readout" } as const]) {
    const design = await designFor(prepared, planFor(prepared, options), options);
    const [{ weights }, { compute, architecture }] = [await trainOn(prepared, design, options), design];
    passes.push(() => readerOf(architecture).read(runNetwork(compute, architecture, weights, prepared.inputs)));
  }
  const [plain, anchored] = timeInTurn(passes, ROUNDS);
  return { plain, anchored, ratio: anchored / plain };
}

export const suite: Suite = {
  cases: Object.fromEntries(
    Object.keys(SETS).flatMap((name) => range(RUNS).map((seed) => [`${name} ${seed}`, () => measure(name, seed)])),
  ),
  tables: (results) => ({
    "anchor-cost": [
      ["Data", "Plain, ms", "Ten anchors, ms", "Ratio"],
      ...Object.keys(SETS).map((name) => [
        name,
        ...["plain", "anchored"].map((field) => spread(fieldOf(results, name, field), 1)),
        spread(fieldOf(results, name, "ratio"), 2),
      ]),
    ],
  }),
};
