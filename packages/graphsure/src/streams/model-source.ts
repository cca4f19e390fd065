// A Model on one graph after another: its outputs, scores and hidden state from one forward pass.
import { type Estimates, hasQuantiles, type Method, sketchOf } from "@graphsure/conformal";
import {
  edgeIdentities,
  encodeInputs,
  type Graphs,
  hashText,
  InputError,
  itemsOf,
  mixBits,
  outputRow,
  refuseOption,
  seededRandom,
  shuffled,
} from "@graphsure/core";
import { allRows, type ReadoutDesign } from "@graphsure/gnn";
import { BYTES_KEPT_BETWEEN_PREDICTIONS, insideOf, type Model } from "../model.ts";
import type { ModelState } from "../model-state.ts";
import { infer, readingOf, sceneFor } from "../network.ts";
import { keysOf } from "../predictor/predictor.ts";
import { solve } from "../predictor/solve.ts";
import type { Source, StepReading } from "./types.ts";

/** Saved states depend on it, so it must never change. Nor may it depend on the order of the weights, which saving changes. */
function markOf({ weights }: ModelState, { score, corrector }: Method): number {
  let mark = hashText(`${score.name} ${corrector?.name ?? ""}`);
  for (const [name, { values }] of weights)
    mark ^= new Int32Array(Float32Array.from(values).buffer).reduce(
      (hash, bits) => mixBits(hash + bits),
      hashText(name),
    );
  return mark >>> 0;
}

/** A value with its interval, or with its expected error on either side. */
function bandAt(estimates: Estimates, row: number): number[] {
  const [[value, first, second], error] = [outputRow(estimates, row), estimates.scale?.[row] ?? 0];
  return hasQuantiles(estimates)
    ? [value, Math.min(first, second), Math.max(first, second)]
    : [value, value - error, value + error];
}

/** Of several members, masks or anchors, the first one's. */
function sketchInto(hidden: (number[] | undefined)[]): ReadoutDesign["watch"] {
  return (rows, vectors) => {
    if (hidden[rows[0]]) return;
    const [values, width] = [vectors.dataSync<"float32">(), vectors.shape[1]];
    for (const [at, row] of rows.entries()) hidden[row] = sketchOf(values.subarray(at * width, (at + 1) * width));
  };
}

export function modelSource(model: Model, withHidden: boolean): Source {
  const { state, runtime } =
    insideOf(model) ?? refuseOption("model", "is not a model from fit or load. Give one, or give plain outputs");
  const [{ network, method, warn }, { classes, encoding, report, calibration }] = [runtime, state];
  const { level, task, target, seed } = report;
  if (task === "multilabel")
    refuseOption("model", "predicts many labels a row, but a stream takes one class or one number. Give another");
  if (report.robust)
    refuseOption("model", "has a radius, whose certificate a stream cannot keep. Give one that was fitted without it");
  const [subject, layout] = [{ level, task, target, classes }, { classes }];
  // The stream has its own thresholds, so what becomes of the model's on a changed graph is no news.
  const conformal = { subject, state, method, warn: (): void => {} };

  function read(input: Graphs): StepReading {
    if (input instanceof Map)
      throw new InputError(
        "This stream runs a model, so each step must be a graph. For plain outputs, leave out the option model.",
      );
    const items = itemsOf(input, { level });
    if (items.count === 0) return { rows: [], layout };
    const encoded = { items, inputs: encodeInputs(items, encoding, warn), encoding };
    const [scene, hidden] = [sceneFor(encoded, seed), new Array<number[] | undefined>(items.count).fill(undefined)];
    const architecture = { ...network.architecture, watch: withHidden ? sketchInto(hidden) : undefined };
    const inference = infer({ ...network, architecture }, encoded.inputs, scene);
    network.compute.trim(BYTES_KEPT_BETWEEN_PREDICTIONS);
    const { scored } = solve(conformal, readingOf(encoded, scene, inference, subject));
    const identities = level === "edge" ? edgeIdentities(items.graph) : undefined;
    const keyOf = keysOf(input, items);
    const rows = hidden.map((own, place) => {
      const key = keyOf(place);
      const outputs =
        task === "regression" ? bandAt(scored.estimates, place) : Array.from(outputRow(scored.estimates, place));
      return { key, identity: identities?.[place] ?? key, place, outputs, hidden: own };
    });
    return { rows, layout, scored };
  }

  // The window may hold only some of the scores, and the order of the rows must not choose which.
  const order = shuffled(allRows(calibration.scores.length), seededRandom(seed, "window"));
  return {
    layout,
    model: {
      mark: markOf(state, method),
      alpha: method.alpha,
      scale: state.baseline.residual,
      neverEmpty: method.neverEmpty,
      calibrationScores: Array.from(order, (at) => calibration.scores[at]),
    },
    read: (input) => read(input as Graphs),
  };
}
