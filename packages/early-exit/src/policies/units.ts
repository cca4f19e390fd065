// The labelled units on which a policy is fitted, and what each exit's answer costs them.
import {
  argMax,
  InputError,
  joinLabels,
  labelsAt,
  type Outputs,
  outputRow,
  randomPlaces,
  type SomeLabels,
} from "@graphsure/core";
import { type BuiltHead, quantileLoss } from "@graphsure/gnn";
import type { PolicyJob } from "./kind.ts";

const FEWEST_HELD_OUT = 30;
const LEAST_PROBABILITY = 1e-12;

/** A seeded sample, if there are more than `most`. */
export function atMost(most: number, units: SomeLabels, seed: number): SomeLabels {
  const count = units.rows.length;
  return count > most ? labelsAt(units, randomPlaces(count, seed, "exit policy").subarray(0, most).sort()) : units;
}

/** A network is too sure of its training units, so they join the validation units only if those are few. */
export function heldOutUnits({ labels: { train, validation }, seed }: PolicyJob, most: number): SomeLabels {
  const units = validation.rows.length >= FEWEST_HELD_OUT ? validation : joinLabels(validation, train);
  if (units.rows.length === 0)
    throw new InputError("An exit policy needs training or validation labels, but there are none. Change the split.");
  return atMost(most, units, seed);
}

/** The mean of `term` over each row's known labels. */
function overLabels(outputs: Outputs, truths: Float64Array, term: (ofTruth: number) => number): Float64Array {
  return new Float64Array(outputs.rows).map((_, row) => {
    let [sum, known] = [0, 0];
    for (let at = row * outputs.columns; at < (row + 1) * outputs.columns; at++) {
      if (Number.isNaN(truths[at])) continue;
      sum += term(truths[at] ? outputs.values[at] : 1 - outputs.values[at]);
      known++;
    }
    return known > 0 ? sum / known : 0;
  });
}

/** The mean and deviation that standardise a number. Probabilities need neither. */
export function scaleOf({ settings }: BuiltHead): { readonly mean: number; readonly deviation: number } {
  return "deviation" in settings ? settings : { mean: 0, deviation: 1 };
}

/** Each row's cross-entropy; or its squared error, and any pinball losses, in standard units. */
export function unitLosses({ task, head }: PolicyJob, outputs: Outputs, truths: Float64Array): Float64Array {
  const { columns, values } = outputs;
  const surprise = (probability: number): number => -Math.log(Math.max(probability, LEAST_PROBABILITY));
  if (task === "multilabel") return overLabels(outputs, truths, surprise);
  if (task === "classification") return truths.map((truth, row) => surprise(values[row * columns + truth]));
  const { deviation } = scaleOf(head);
  if (head.settings.kind !== "quantile")
    return truths.map((truth, row) => ((values[row * columns] - truth) / deviation) ** 2);
  const [ofMisses, unused] = [quantileLoss(Int32Array.of(0), [0], head.settings.alpha), new Float32Array(3)];
  return truths.map((truth, row) =>
    ofMisses(
      Float32Array.from(outputRow(outputs, row), (value) => (value - truth) / deviation),
      unused,
    ),
  );
}

/** From 0 to 1: a wrong class, the share of wrong labels, or r^2 / (1 + r^2) for a standardised residual r. */
export function unitErrors({ task, head }: PolicyJob, outputs: Outputs, truths: Float64Array): Float64Array {
  if (task === "multilabel") return overLabels(outputs, truths, (ofTruth) => Number(ofTruth <= 0.5));
  if (task === "classification") return truths.map((truth, row) => Number(argMax(outputRow(outputs, row)) !== truth));
  const { deviation } = scaleOf(head);
  return truths.map((truth, row) => 1 - 1 / (1 + ((outputs.values[row * outputs.columns] - truth) / deviation) ** 2));
}

/** Lets the event loop turn, so that an abort can arrive between long stretches of work. */
export async function heedSignal({ signal }: PolicyJob): Promise<void> {
  await new Promise((resolve) => setTimeout(resolve));
  signal?.throwIfAborted();
}
