// Relational knowledge distillation (Park et al. 2019), between a student's and a teacher's features of the same samples:
//   mean over pairs of huber(distance / mean distance) + 2 * mean over triples of huber(cosine at the middle point),
// each on the student's value less the teacher's. Both follow from the distances alone.
import type { DenseMatrix } from "@graphsure/core";
import type { PlainLoss } from "@graphsure/kernels";

const ANGLE_WEIGHT = 2;
/** Under each square root, which has no slope at 0. */
const EPSILON = 1e-10;
const FEWEST_SAMPLES = 3;
/** The triples grow as the cube of this. */
const MOST_SAMPLES = 16;

const huberSlope = (gap: number): number => Math.max(-1, Math.min(1, gap));
const huber = (gap: number): number => huberSlope(gap) * (gap - huberSlope(gap) / 2);

/** Of the angle between the sides a and b of a triangle. */
const cosine = (a: number, b: number, c: number): number => (a * a + b * b - c * c) / (2 * a * b);

/** [rows, rows], in units of their mean. */
function distances(
  values: Float32Array,
  width: number,
  rows: readonly number[],
): { between: Float64Array; mean: number } {
  const count = rows.length;
  const between = new Float64Array(count * count);
  let mean = 0;
  for (let i = 0; i < count; i++) {
    for (let j = 0; j < i; j++) {
      let squares = EPSILON;
      for (let at = 0; at < width; at++) squares += (values[rows[i] * width + at] - values[rows[j] * width + at]) ** 2;
      between[i * count + j] = between[j * count + i] = Math.sqrt(squares);
      mean += (2 * Math.sqrt(squares)) / (count * (count - 1));
    }
  }
  return { between: between.map((distance) => distance / mean), mean };
}

/** Adds the derivative by each of the student's distances to `slopes`, on either side of its diagonal. */
function mismatch(own: Float64Array, taught: Float64Array, count: number, slopes: Float64Array): number {
  const pairs = (count * (count - 1)) / 2;
  const ofTriple = ANGLE_WEIGHT / (pairs * (count - 2));
  let [loss, throughMean] = [0, 0];
  for (let i = 0; i < count; i++) {
    for (let k = 0; k < i; k++) {
      const ik = i * count + k;
      loss += huber(own[ik] - taught[ik]) / pairs;
      slopes[ik] += huberSlope(own[ik] - taught[ik]) / pairs;
      throughMean += (huberSlope(own[ik] - taught[ik]) * own[ik]) / pairs ** 2;
      for (let j = 0; j < count; j++) {
        if (j === i || j === k) continue;
        const ij = i * count + j;
        const jk = j * count + k;
        const angle = cosine(own[ij], own[jk], own[ik]);
        const gap = angle - cosine(taught[ij], taught[jk], taught[ik]);
        const slope = ofTriple * huberSlope(gap);
        loss += ofTriple * huber(gap);
        slopes[ij] += slope * (1 / own[jk] - angle / own[ij]);
        slopes[jk] += slope * (1 / own[ij] - angle / own[jk]);
        slopes[ik] -= (slope * own[ik]) / (own[ij] * own[jk]);
      }
    }
  }
  for (let i = 0; i < count; i++) for (let k = 0; k < i; k++) slopes[i * count + k] -= throughMean;
  return loss;
}

/** A loss of the student's features, which have the teacher's shape, on the first of `samples`. With too few it is 0. */
export function relationLoss({ values: features, columns: width }: DenseMatrix, samples: readonly number[]): PlainLoss {
  const rows = samples.slice(0, MOST_SAMPLES);
  const count = rows.length;
  if (count < FEWEST_SAMPLES) return () => 0;
  const taught = distances(features, width, rows).between;
  return (values, gradient) => {
    const [{ between, mean }, slopes] = [distances(values, width, rows), new Float64Array(count * count)];
    const loss = mismatch(between, taught, count, slopes);
    for (let i = 0; i < count; i++) {
      for (let j = 0; j < i; j++) {
        const pull = (slopes[i * count + j] + slopes[j * count + i]) / (between[i * count + j] * mean * mean);
        for (let at = 0; at < width; at++) {
          const change = pull * (values[rows[i] * width + at] - values[rows[j] * width + at]);
          gradient[rows[i] * width + at] += change;
          gradient[rows[j] * width + at] -= change;
        }
      }
    }
    return loss;
  };
}
