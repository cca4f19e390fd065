// RCP1 beside plain LAC on Cora-ML, on clean features and under a gradient attack on each test node.
import { conformalThreshold } from "@graphsure/conformal";
import { encodeInputs, givenLabels, itemsOf, outputRow, seededRandom } from "@graphsure/core";
import { readGraph } from "@graphsure/core/node";
import { constant, runBatches } from "@graphsure/gnn";
import { fitOn } from "../../packages/graphsure/src/fit.ts";
import { type Inside, insideOf } from "../../packages/graphsure/src/model.ts";
import { sceneFor } from "../../packages/graphsure/src/network.ts";
import { nodePlatform } from "../../packages/graphsure/src/node/platform.ts";
import type { FitOptions } from "../../packages/graphsure/src/options.ts";
import { noiseOn, withNoise } from "../../packages/graphsure/src/robust/draws.ts";
import { narrowed } from "../../packages/graphsure/src/robust/narrow.ts";
import { attacker } from "../robust/attack.ts";
import { fieldOf, type Measurement, mean, quiet, range, type Suite, spread } from "../suite.ts";

const RUNS = 5;
const ALPHA = 0.1;
const SETTINGS: FitOptions = {
  ...quiet,
  alpha: ALPHA,
  split: "20/10/35/35",
  method: "split",
  epochs: 200,
  patience: 20,
};

/** Every `stride`-th test node is attacked. The default model reads ten hops, so each attack runs on the whole graph. */
const MODELS = [
  { model: "gcn", radii: [0.02, 0.05, 0.1], stride: 1 },
  { model: "auto", radii: [0.05], stride: 5 },
] as const;

type Subject = (typeof MODELS)[number];

/** With a radius, RCP1 at that one; without, plain LAC at each. */
async function measure({ model: name, radii, stride }: Subject, seed: number, radius?: number): Promise<Measurement> {
  const graph = await readGraph("cora_ml", { form: "arrays" });
  const model = await fitOn(nodePlatform, graph, { ...SETTINGS, model: name, seed, radius });
  const [{ report, classes }, { state, runtime }] = [model, insideOf(model) as Inside];
  const [items, { encoding, calibration }] = [itemsOf(graph), state];
  const inputs = encodeInputs(items, encoding, quiet.onWarning);
  const tested = sceneFor({ items, inputs, encoding }, seed)
    .locate(state.graph.parts.test)
    .filter((_, at) => at % stride === 0);
  const truths = givenLabels(items, { ...report, classes }).values;
  // The network sees only the narrowed features, so the best attack lies among them.
  const job = narrowed({ network: runtime.network, inputs, noise: noiseOn(encoding, report.noise ?? 0) });
  const { compute, architecture, weights } = job.network;
  const [attack, random] = [attacker(job.network, job.inputs), seededRandom(seed, "fresh noise")];

  const attackedScores = (length: number): number[] => {
    const raw = new Float32Array(items.count * classes.length);
    for (const node of tested) {
      const { batch, nodes, clean, change } = attack(node, truths[node], length);
      const values = clean.map((value, at) => value + change[at]);
      const moved = { rows: nodes.length, columns: job.inputs.features.columns, values };
      const features = constant(radius ? withNoise(moved, job.noise, random) : moved);
      runBatches(compute, architecture, weights, [{ ...batch, features }], raw);
    }
    const probabilities = architecture.head.read(raw);
    return Array.from(tested, (node) => 1 - outputRow(probabilities, node)[truths[node]]);
  };
  const atAlpha = conformalThreshold(calibration.scores, ALPHA).threshold;
  const coverages = (radius ? [radius] : radii).flatMap((length) => {
    const scores = attackedScores(length);
    const within = (threshold: number): number => mean(scores.map((score) => Number(score <= threshold)));
    return [
      [`attacked ${length}`, within(calibration.threshold)],
      ...(radius ? [["attackedAtAlpha", within(atAlpha)]] : []),
    ];
  });
  const { accuracy, coverage, meanSize } = report.test;
  return { model: report.model, accuracy, coverage, meanSize, ...Object.fromEntries(coverages) };
}

export const suite: Suite = {
  cases: Object.fromEntries(
    MODELS.flatMap((subject) =>
      range(RUNS).flatMap((seed) => [
        [`${subject.model}-lac ${seed}`, () => measure(subject, seed)],
        ...subject.radii.map((radius) => [
          `${subject.model}-rcp1-${radius} ${seed}`,
          () => measure(subject, seed, radius),
        ]),
      ]),
    ),
  ),
  tables: (results) => ({
    robust: [
      ["Model", "Radius", "Method", "Accuracy", "Clean coverage", "Attacked", "Attacked, noise alone", "Set size"],
      ...MODELS.flatMap(({ model, radii }) =>
        radii.flatMap((radius) =>
          Object.entries({ LAC: `${model}-lac`, RCP1: `${model}-rcp1-${radius}` }).map(([method, name]) => [
            String(results[`${name} 0`].model),
            String(radius),
            method,
            ...["accuracy", "coverage", `attacked ${radius}`, "attackedAtAlpha"].map((field) =>
              spread(fieldOf(results, name, field), 1, 100),
            ),
            spread(fieldOf(results, name, "meanSize"), 2),
          ]),
        ),
      ),
    ],
  }),
};
