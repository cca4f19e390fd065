// Set sizes on hypergraphs, under CCF-HGNN's protocol: 20/30/50 and alpha 0.05.
import { aps, type ClassScore, conformalThreshold, lac, openCorrector, raps } from "@graphsure/conformal";
import {
  type ArrayGraph,
  argMax,
  type CategoryColumn,
  drawNormal,
  joinLabels,
  labelsAt,
  meanOver,
  type Outputs,
  outputRow,
  randomPlaces,
  type SomeLabels,
  seededRandom,
} from "@graphsure/core";
import { readGraph } from "@graphsure/core/node";
import { openCompute } from "@graphsure/kernels";
import type { FitOptions } from "../../packages/graphsure/src/options.ts";
import { ALPHA, type BaseModel, baseModel, validationLoss } from "../base-models.ts";
import { fieldOf, type Measurement, mean, quiet, range, type Suite, spread } from "../suite.ts";

const [RUNS, SPLITS] = [5, 20];
const NOISY_WIDTH = 100;
/** The paper gives none, so it is chosen on validation labels. */
const RAPS_PENALTIES = [0.01, 0.1, 1];
const METHODS = { split: "None", "cf-hgnn": "CF-HGNN", "ccf-hgnn": "CCF-HGNN" } as const;

/** With APS and RAPS, for each of METHODS. */
type Published = readonly (readonly [aps: number, raps: number])[];

interface Case {
  readonly data: string;
  readonly backbone: string;
  /** Each run takes the one with the least validation loss. */
  readonly models: readonly FitOptions[];
  readonly correctorEpochs: number;
  /** Only the cases that have these get the papers' features. */
  readonly published?: Published;
}

const STOPPING = { epochs: 200, patience: 40 };
const CONGRESS = { data: "congress-bills", backbone: "Default", models: [STOPPING], correctorEpochs: 60 };
const ON_CONGRESS: Published = [
  [1.96, 1.32],
  [1.99, 1.62],
  [1.95, 1.21],
];

const CASES: Record<string, Case> = {
  "congress-noisy": { ...CONGRESS, published: ON_CONGRESS },
  "congress-tuned": {
    ...CONGRESS,
    backbone: "Input dropout",
    models: [true, false].map((residual) => ({ ...STOPPING, width: 32, inputDropout: 0.5, residual })),
    published: ON_CONGRESS,
  },
  "walmart-noisy": {
    data: "walmart-trips",
    backbone: "Short training",
    models: [{ width: 32, dropout: 0.1, lr: 0.03, epochs: 60 }],
    correctorEpochs: 40,
    published: [
      [9.2, 9.05],
      [8.54, 8.6],
      [8.48, 8.53],
    ],
  },
  "congress-structure": CONGRESS,
};

/**
 * The papers' features (Chien et al. 2022): each node's label, one-hot and padded with zeros, plus standard normal noise.
 * They give test labels away, and serve only to compare with published figures.
 */
function withNoisyLabels(graph: ArrayGraph, seed: number): ArrayGraph {
  const [{ codes }, random] = [graph.nodeAttributes.get("label") as CategoryColumn, seededRandom(seed, "noisy labels")];
  const values = new Float32Array(codes.length * NOISY_WIDTH).map(() => drawNormal(random));
  for (const [node, code] of codes.entries()) values[node * NOISY_WIDTH + code]++;
  const matrix = { rows: codes.length, columns: NOISY_WIDTH, values };
  return { ...graph, nodeAttributes: new Map(graph.nodeAttributes).set("noisy", { type: "vector", matrix }) };
}

function outcome(
  { columns, values }: Outputs,
  calibration: SomeLabels,
  test: SomeLabels,
): [size: number, coverage: number] {
  const ofTruths = (own: SomeLabels): Float64Array =>
    own.values.map((truth, at) => values[own.rows[at] * columns + truth]);
  const { threshold } = conformalThreshold(ofTruths(calibration), ALPHA);
  let members = 0;
  for (const row of test.rows)
    for (let at = row * columns; at < (row + 1) * columns; at++) if (values[at] <= threshold) members++;
  return [members / test.rows.length, ofTruths(test).filter((score) => score <= threshold).length / test.rows.length];
}

async function measure(name: string, seed: number): Promise<Measurement> {
  const { data, models, correctorEpochs: epochs, published } = CASES[name];
  const plain = await readGraph(data, { form: "arrays" });
  const graph = published ? withNoisyLabels(plain, seed) : plain;
  const bases: BaseModel[] = [];
  for (const model of models) bases.push(await baseModel(name, { ...model, split: "20/30/25/25", seed }, graph));
  const [{ target, reading }] = bases.sort((a, b) => validationLoss(a) - validationLoss(b));
  const [{ train, validation, calibration, test }, { scene, estimates }] = [target.labels, reading];
  const all = joinLabels(calibration, test);
  const [half, order] = [all.rows.length >> 1, randomPlaces(all.rows.length, seed, "pool")];
  const results: Record<string, number> = {
    accuracy:
      meanOver(all.rows.length, (at) => Number(argMax(outputRow(estimates, all.rows[at])) === all.values[at])) ?? 0,
  };
  for (const method of Object.keys(METHODS) as (keyof typeof METHODS)[]) {
    // A corrector takes half of the calibration labels for good.
    const taken = method === "split" ? 0 : half >> 1;
    const [withheld, pool] = [order.subarray(0, taken), order.subarray(taken)].map((places) => labelsAt(all, places));
    const labels = { train, validation, withheld: { ...withheld, part: "withheld" } } as const;
    const corrector = method === "split" ? undefined : await openCorrector(method, () => openCompute(quiet));
    const correction = await corrector?.fit({ task: "classification", alpha: ALPHA, estimates, scene, labels, epochs });
    const corrected = corrector && correction ? corrector.apply(correction, estimates, scene) : estimates;
    const scoresBy = (score: ClassScore): Outputs => score.scores(corrected, scene);
    const [bestRaps] = RAPS_PENALTIES.map((penalty) => scoresBy(raps({ penalty })))
      .map((scores) => ({ scores, size: outcome(scores, validation, validation)[0] }))
      .sort((a, b) => a.size - b.size);
    const splits = range(SPLITS).map((split) => {
      const places = randomPlaces(pool.rows.length, split, "calibration");
      return [labelsAt(pool, places.subarray(0, half - taken)), labelsAt(pool, places.subarray(half - taken))] as const;
    });
    for (const [score, scores] of Object.entries({
      lac: scoresBy(lac()),
      aps: scoresBy(aps()),
      raps: bestRaps.scores,
    })) {
      const outcomes = splits.map((split) => outcome(scores, ...split));
      results[`${method} ${score}`] = mean(outcomes.map(([size]) => size));
      results[`${method} ${score} coverage`] = mean(outcomes.map(([, coverage]) => coverage));
    }
    if (correction) results[`${method} epoch`] = Number(correction.settings.bestEpoch);
  }
  return results;
}

export const suite: Suite = {
  cases: Object.fromEntries(
    Object.keys(CASES).flatMap((name) => range(RUNS).map((seed) => [`${name} ${seed}`, () => measure(name, seed)])),
  ),
  tables: (results) => ({
    hypergraphs: [
      [
        "Hypergraph",
        "Features",
        "Backbone",
        "Base accuracy, %",
        "Corrector",
        "LAC",
        "APS",
        "Published",
        "RAPS",
        "Published",
        "Least coverage, %",
      ],
      ...Object.entries(CASES).flatMap(([name, { data, backbone, published }]) =>
        Object.entries(METHODS).map(([method, title], at) => {
          const field = (own: string): number[] => fieldOf(results, name, own);
          const size = (score: string): string => spread(field(`${method} ${score}`), 2);
          const coverages = ["lac", "aps", "raps"].map((score) => mean(field(`${method} ${score} coverage`)));
          const [ofAps = "", ofRaps = ""] = published?.[at].map((one) => one.toFixed(2)) ?? [];
          const about = [data, published ? "Noisy label" : "Structure", backbone, spread(field("accuracy"), 1, 100)];
          return [
            ...about.map((cell) => (at === 0 ? cell : "")),
            ...[title, size("lac"), size("aps"), ofAps, size("raps"), ofRaps],
            (100 * Math.min(...coverages)).toFixed(1),
          ];
        }),
      ),
    ],
  }),
};
