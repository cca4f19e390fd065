// Checks a model's outputs, and turns them into the estimates that scores read.
import type { Estimates } from "@graphsure/conformal";
import { InputError, type Outputs, outputRow, quote, type Warn } from "@graphsure/core";
import type { ClassOutputs, NamedNumbers, Source, ValueOutputs } from "./source.ts";

/** Enough for probabilities that were computed in 16 bits. */
const SUM_TOLERANCE = 0.0101;
/** What rounding may explain at most, however many classes there are. */
const LARGEST_ROUNDING = 0.25;
/** A sum of float32 numbers can pass 1 by this much. */
const LARGEST_PROBABILITY = 1 + 1e-6;

const sumOf = (row: Float64Array): number => row.reduce((sum, value) => sum + value, 0);
const short = (value: number): number => Number(value.toPrecision(6));

function notFinite(place: string, value: number): InputError {
  const cause = Number.isNaN(value) ? "the output is missing or not a number" : `the output is ${value}`;
  return new InputError(`${place}: ${cause}. Give a finite number, or leave the row out.`);
}

/** Each entry that was rounded to d decimals is off by at most half of 10^-d. */
function roundingExplains(row: Float64Array, gap: number): boolean {
  const step = [0.01, 0.001].find((one) =>
    row.every((value) => Math.abs(value / one - Math.round(value / one)) < 1e-3),
  );
  return gap <= Math.min(LARGEST_ROUNDING, (row.length * (step ?? 0)) / 2 + 1e-6);
}

function improbable(source: Source, { matrix, nameOf }: ClassOutputs, row: number, at: number): InputError {
  const own = outputRow(matrix, row);
  const place = source.place(row, nameOf(at));
  if (!Number.isFinite(own[at])) return notFinite(place, own[at]);
  const remedy =
    own.every((value) => value >= 0) && Math.abs(sumOf(own) - 100) <= 2
      ? "The row adds up to 100: if these are percentages, divide them by 100"
      : `If these are logits or log-probabilities, name them ${/p_/i.test(nameOf(at)) ? "logit_CLASS" : "logits"}`;
  return new InputError(`${place}: ${short(own[at])} is not a probability, from 0 to 1. ${remedy}.`);
}

/** The first row from `first` on that has a negative entry or does not add up to 1. Kept bare, since it reads every number. */
function nextDoubtful({ rows, columns, values }: Outputs, first: number): number {
  for (let row = first, at = first * columns; row < rows; row++) {
    let sum = 0;
    for (const end = at + columns; at < end; at++) {
      if (values[at] < 0) return row;
      sum += values[at];
    }
    if (!(Math.abs(sum - 1) <= SUM_TOLERANCE)) return row;
  }
  return rows;
}

function checkProbabilities(source: Source, outputs: ClassOutputs, areExclusive: boolean): void {
  const { matrix } = outputs;
  const { rows, columns } = matrix;
  for (let row = nextDoubtful(matrix, 0); row < rows; row = nextDoubtful(matrix, row + 1)) {
    const own = outputRow(matrix, row);
    const bad = own.findIndex((value) => !(value >= 0 && value <= LARGEST_PROBABILITY));
    if (bad >= 0) throw improbable(source, outputs, row, bad);
    const sum = sumOf(own);
    if (!areExclusive || roundingExplains(own, Math.abs(sum - 1))) continue;
    const names = new Set([outputs.nameOf(0), outputs.nameOf(columns - 1)]);
    throw new InputError(
      `${source.place(row)}: the numbers in ${[...names].map(quote).join(" to ")} add up to ${short(sum)}, not 1. Give every class's probability, to 2 decimals or more; if a row can have several labels, set task (--task) to multilabel.`,
    );
  }
}

/** The softmax of each row, or each entry's sigmoid. A logit of -Infinity is a class that is ruled out. */
function fromLogits(source: Source, { matrix, nameOf }: ClassOutputs, areExclusive: boolean): Outputs {
  const { rows, columns, values: logits } = matrix;
  const values = new Float64Array(logits.length);
  for (let row = 0; row < rows; row++) {
    const [start, end] = [row * columns, (row + 1) * columns];
    let top = Number.NEGATIVE_INFINITY;
    for (let at = start; at < end; at++) {
      if (!(logits[at] < Number.POSITIVE_INFINITY)) throw notFinite(source.place(row, nameOf(at - start)), logits[at]);
      if (logits[at] > top) top = logits[at];
    }
    if (!areExclusive) {
      for (let at = start; at < end; at++) values[at] = 1 / (1 + Math.exp(-logits[at]));
      continue;
    }
    if (!Number.isFinite(top)) throw notFinite(source.place(row, nameOf(0)), top);
    let sum = 0;
    for (let at = start; at < end; at++) {
      values[at] = Math.exp(logits[at] - top);
      sum += values[at];
    }
    for (let at = start; at < end; at++) values[at] /= sum;
  }
  return { rows, columns, values };
}

/** Rounded probabilities are not rescaled: the guarantee holds for any outputs that all rows get in the same way. */
export function classEstimates(source: Source, outputs: ClassOutputs, areExclusive: boolean, warn: Warn): Estimates {
  if (!outputs.areLogits) {
    checkProbabilities(source, outputs, areExclusive);
    return outputs.matrix;
  }
  if (outputs.matrix.rows > 0 && nextDoubtful(outputs.matrix, 0) === outputs.matrix.rows)
    warn("The logits of every row are positive and add up to 1. If they are probabilities, name them so.");
  return fromLogits(source, outputs, areExclusive);
}

function finite(source: Source, numbers: NamedNumbers | undefined): Float64Array | undefined {
  const bad = numbers?.values.findIndex((value) => !Number.isFinite(value)) ?? -1;
  if (numbers && bad >= 0) throw notFinite(source.place(bad, numbers.name), numbers.values[bad]);
  return numbers?.values;
}

/** Quantiles that cross are sorted. Without a prediction, the value is their middle. */
export function valueEstimates(source: Source, outputs: ValueOutputs): Estimates {
  const [value, lower, upper, scale] = [outputs.value, outputs.lower, outputs.upper, outputs.scale].map((numbers) =>
    finite(source, numbers),
  );
  const bad = scale?.findIndex((size) => size <= 0) ?? -1;
  if (scale && bad >= 0) {
    throw new InputError(
      `${source.place(bad, outputs.scale?.name)}: ${scale[bad]} is no scale. Give the expected size of the error, above 0.`,
    );
  }
  const rows = source.items.count;
  if (!lower || !upper) return { rows, columns: 1, values: value as Float64Array, ...(scale && { scale }) };
  const values = new Float64Array(3 * rows);
  for (let row = 0; row < rows; row++) {
    values[3 * row] = value ? value[row] : lower[row] / 2 + upper[row] / 2;
    values[3 * row + 1] = Math.min(lower[row], upper[row]);
    values[3 * row + 2] = Math.max(lower[row], upper[row]);
  }
  return { rows, columns: 3, values, ...(scale && { scale }) };
}
