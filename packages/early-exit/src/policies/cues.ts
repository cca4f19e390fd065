// Four numbers a row that say how sure an answer is, for learnt gates to read.
import type { DenseMatrix, Outputs } from "@graphsure/core";
import { standardUnits } from "@graphsure/gnn";
import type { DenseLayer } from "../descent-types.ts";
import type { PolicyShape } from "./kind.ts";
import { scaleOf } from "./units.ts";

export const CUES = 4;

const KNOTS = 4096;
const ENTROPY_TERMS = new Float64Array(KNOTS + 2).map((_, at) => at && (-at / KNOTS) * Math.log(at / KNOTS));

/** -p ln p to within 1e-4, from a table, since a few logarithms cost as much as a step of message passing. */
function entropyTerm(probability: number): number {
  const place = probability * KNOTS;
  const knot = place | 0;
  return ENTROPY_TERMS[knot] + (place - knot) * (ENTROPY_TERMS[knot + 1] - ENTROPY_TERMS[knot]);
}

/** With S = sum p^2, entropy(p^2 / S) = (2 sum p (-p ln p) + S ln S) / S. */
function classCues({ rows, columns, values }: Outputs, into: Float32Array, start: number, stride: number): void {
  for (let row = 0, at = 0, to = start; row < rows; row++, to += stride) {
    let top = 0;
    let second = 0;
    let entropy = 0;
    let squares = 0;
    let weighted = 0;
    for (const end = at + columns; at < end; at++) {
      const probability = values[at];
      const term = entropyTerm(probability);
      entropy += term;
      squares += probability * probability;
      weighted += probability * term;
      second = Math.max(second, Math.min(top, probability));
      top = Math.max(top, probability);
    }
    into[to] = top;
    into[to + 1] = entropy;
    into[to + 2] = (2 * weighted - entropyTerm(squares)) / squares;
    into[to + 3] = top - second;
  }
}

function labelCues({ rows, columns, values }: Outputs, into: Float32Array, start: number, stride: number): void {
  for (let row = 0, at = 0, to = start; row < rows; row++, to += stride) {
    let margins = 0;
    let entropy = 0;
    let variance = 0;
    let narrowest = 1;
    for (const end = at + columns; at < end; at++) {
      const probability = values[at];
      const margin = Math.abs(2 * probability - 1);
      margins += margin;
      entropy += entropyTerm(probability) + entropyTerm(1 - probability);
      variance += probability * (1 - probability);
      narrowest = Math.min(narrowest, margin);
    }
    into[to] = margins / columns;
    into[to + 1] = entropy / columns;
    into[to + 2] = variance / columns;
    into[to + 3] = narrowest;
  }
}

/**
 * Writes each row's cues at `start + row * stride`.
 * - Classes: the top probability, the entropies of p and of p^2 / sum p^2, and the margin over the second.
 * - Many labels: the mean margin, entropy and variance, and the least margin.
 * - Numbers: the standardised width, and change since `previous` or else from the mean, each as x / (1 + x) and its root.
 */
export function writeCues(
  { task, head }: PolicyShape,
  outputs: Outputs,
  previous: Outputs | undefined,
  into: Float32Array,
  start: number,
  stride: number,
): void {
  if (task !== "regression") {
    (task === "classification" ? classCues : labelCues)(outputs, into, start, stride);
    return;
  }
  const { rows, columns, values } = outputs;
  const { mean, deviation } = scaleOf(head);
  for (let at = 0, to = start; at < rows * columns; at += columns, to += stride) {
    const width = columns === 3 ? Math.abs(values[at + 2] - values[at + 1]) : 0;
    const change = Math.abs(values[at] - (previous ? previous.values[at] : mean));
    into[to] = width / (deviation + width);
    into[to + 1] = change / (deviation + change);
    into[to + 2] = Math.sqrt(into[to]);
    into[to + 3] = Math.sqrt(into[to + 1]);
  }
}

export function cuesOf(shape: PolicyShape, outputs: Outputs, previous: Outputs | undefined): DenseMatrix {
  const values = new Float32Array(outputs.rows * CUES);
  writeCues(shape, outputs, previous, values, 0, CUES);
  return { rows: outputs.rows, columns: CUES, values };
}

/** A column that barely varies is not stretched further than this allows. */
const LEAST_DEVIATION = 1e-3;

/** Standard columns, which are easier to fit on, and the way to make a layer fitted on them read the plain ones. */
export function standardised(plain: DenseMatrix): { inputs: DenseMatrix; onPlain(layer: DenseLayer): DenseLayer } {
  const { rows, columns, values } = plain;
  const units = Array.from({ length: columns }, (_, column) => {
    const { mean, deviation } = standardUnits(new Float64Array(rows).map((_, row) => values[row * columns + column]));
    return { mean, factor: 1 / Math.max(deviation, LEAST_DEVIATION) };
  });
  return {
    inputs: { ...plain, values: values.map((x, at) => (x - units[at % columns].mean) * units[at % columns].factor) },
    onPlain({ weights, bias, relu }) {
      const scaled = weights.map((weight, at) => weight * units[Math.floor(at / bias.length)].factor);
      const shifted = bias.map((own, to) =>
        units.reduce((sum, { mean }, from) => sum - mean * scaled[from * bias.length + to], own),
      );
      return { weights: scaled, bias: shifted, relu };
    },
  };
}
