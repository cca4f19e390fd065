// Reads several samples of each row as one prediction. A row's raw outputs are its samples', side by side.
import { argMax, type Outputs, outputRow } from "@graphsure/core";
import { copyColumns } from "@graphsure/kernels";
import type { BuiltHead, Reader } from "../heads/built.ts";
import { sigmoid } from "../heads/built-in.ts";
import type { UncertaintyColumns } from "../heads/head.ts";
import { normalReach } from "../special/reaches.ts";
import { memberPrefixes, passCount, type Sampling } from "./sampling.ts";
import { totalsOf } from "./totals.ts";

/** A scale is the samples' deviation plus this share of the target's, since agreement does not rule out noise. */
const LEAST_SCALE = 0.1;

/** The mean and the sample deviation of arrays, entry by entry (Welford). */
class Moments {
  mean: Float64Array = new Float64Array(0);
  private squares = new Float64Array(0);
  private count = 0;

  add(values: ArrayLike<number>): void {
    if (this.count++ === 0)
      [this.mean, this.squares] = [new Float64Array(values.length), new Float64Array(values.length)];
    const [{ mean, squares }, share] = [this, 1 / this.count];
    for (let at = 0; at < values.length; at++) {
      const step = values[at] - mean[at];
      mean[at] += step * share;
      squares[at] += step * (values[at] - mean[at]);
    }
  }

  deviation(at: number): number {
    return Math.sqrt(this.squares[at] / (this.count - 1));
  }
}

function* samplesOf(raw: Float32Array, width: number, count: number): Generator<Float32Array> {
  for (let sample = 0; sample < count; sample++) {
    const values = new Float32Array(raw.length / count);
    copyColumns({ values: raw, stride: width * count, first: sample * width }, { values, stride: width }, width);
    yield values;
  }
}

/** G-ΔUQ's paper: mean (1 - deviation), made to sum to 1. */
function byPaper({ rows, columns }: Outputs, moments: Moments): Float64Array {
  const values = moments.mean.map((mean, at) => mean * (1 - moments.deviation(at)));
  for (let row = 0; row < rows; row++) {
    const own = values.subarray(row * columns, (row + 1) * columns);
    const sum = own.reduce((a, b) => a + b);
    own.set(own.map((value) => value / sum));
  }
  return values;
}

/** G-ΔUQ's code: the mean logits over 1 + exp(the mean deviation of their sigmoids), which is at least 2. */
function byCode(samples: Iterable<Float32Array>, width: number): Float32Array {
  const [logits, sigmoids] = [new Moments(), new Moments()];
  for (const sample of samples) {
    logits.add(sample);
    sigmoids.add(new Float64Array(sample).map(sigmoid));
  }
  const adjusted = new Float32Array(logits.mean);
  for (let first = 0; first < adjusted.length; first += width) {
    let spread = 0;
    for (let at = first; at < first + width; at++) spread += sigmoids.deviation(at) / width;
    for (let at = first; at < first + width; at++) adjusted[at] /= 1 + Math.exp(spread);
  }
  return adjusted;
}

/** The mean interval, widened as a normal's would be by the values' disagreement. */
function widened(moments: Moments, reach: number): Float64Array {
  const values = moments.mean.slice();
  for (let at = 0; at < values.length; at += 3) {
    const middle = (values[at + 1] + values[at + 2]) / 2;
    const half = Math.hypot(values[at + 2] - middle, reach * moments.deviation(at));
    values[at + 1] = middle - half;
    values[at + 2] = middle + half;
  }
  return values;
}

function mixtureOutputs(
  head: BuiltHead,
  samples: Iterable<Float32Array>,
  { anchor, isScaled }: Sampling,
): Outputs & { readonly scale?: Float64Array } {
  const { settings } = head;
  if (anchor?.rule === "code") return head.read(byCode(samples, head.width));
  const moments = new Moments();
  let shape = head.read(new Float32Array(0));
  for (const sample of samples) {
    shape = head.read(sample);
    moments.add(shape.values);
  }
  if (anchor?.rule === "paper") return { ...shape, values: byPaper(shape, moments) };
  if (settings.kind === "quantile") return { ...shape, values: widened(moments, normalReach(settings.alpha)) };
  if (settings.kind !== "value" || !isScaled) return { ...shape, values: moments.mean };
  const scale = moments.mean.map((_, row) => moments.deviation(row) + LEAST_SCALE * settings.deviation);
  return { ...shape, values: moments.mean, scale };
}

/** What the samples' disagreement adds is epistemic. Entropies add up, and so do the squares of deviations. */
function mixtureUncertainty(head: BuiltHead, samples: Iterable<Float32Array>, outputs: Outputs): UncertaintyColumns {
  const isValue = "mean" in head.settings;
  const [moments, means] = [new Moments(), new Map<keyof UncertaintyColumns, Moments>()];
  for (const sample of samples) {
    const own = head.read(sample);
    moments.add(own.values);
    for (const [name, values] of Object.entries(head.uncertainty(sample, own)) as [
      keyof UncertaintyColumns,
      Float64Array?,
    ][]) {
      const isSquared = isValue && name !== "evidence" && name !== "ownEvidence";
      if (values && !means.has(name)) means.set(name, new Moments());
      if (values) means.get(name)?.add(isSquared ? values.map((value) => value * value) : values);
    }
  }
  const mean: UncertaintyColumns = Object.fromEntries([...means].map(([name, one]) => [name, one.mean]));
  const { rows, columns } = outputs;
  const mixed = totalsOf(head.settings)({ rows, columns, values: moments.mean });
  const disagreement = new Float64Array(rows).map((_, row) =>
    isValue ? moments.deviation(row * columns) ** 2 : Math.max(0, (mixed?.[row] ?? 0) - (mean.total?.[row] ?? 0)),
  );
  const inUnit = (values?: Float64Array): Float64Array | undefined => (isValue ? values?.map(Math.sqrt) : values);
  const spreadAt = (row: number): number => moments.deviation(row * columns + argMax(outputRow(outputs, row)));
  return {
    ...mean,
    total: inUnit(mean.total?.map((own, row) => own + disagreement[row])),
    aleatoric: inUnit(mean.aleatoric ?? mean.total),
    epistemic: inUnit(disagreement.map((added, row) => added + (mean.epistemic?.[row] ?? 0))),
    spread: head.settings.kind === "softmax" ? disagreement.map((_, row) => spreadAt(row)) : undefined,
  };
}

export function readerOf({ head, sampling = {} }: { readonly head: BuiltHead; readonly sampling?: Sampling }): Reader {
  const passes = passCount(sampling);
  const count = passes * memberPrefixes(sampling).length;
  if (count === 1) return head;
  const [{ pool }, width] = [head, count * head.width];
  const samples = (raw: Float32Array): Iterable<Float32Array> => samplesOf(raw, head.width, count);
  if (pool) {
    const pooled = (raw: Float32Array): Float32Array => pool([...samples(raw)], passes);
    return {
      width,
      read: (raw) => head.read(pooled(raw)),
      uncertainty: (raw, outputs) => head.uncertainty(pooled(raw), outputs),
    };
  }
  return {
    width,
    read: (raw) => mixtureOutputs(head, samples(raw), sampling),
    uncertainty: (raw, outputs) => mixtureUncertainty(head, samples(raw), outputs),
  };
}
