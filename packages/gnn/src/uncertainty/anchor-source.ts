// Where anchors come from. They are constants, so no gradient passes through them.
import { drawNormal, type Random, seededRandom, shuffled } from "@graphsure/core";
import * as tf from "@tensorflow/tfjs-core";
import type { Weights } from "../backbone.ts";
import { allRows } from "../batches.ts";
import { carry } from "../checkpoints.ts";

/** `count` anchors [count, width] that are like the rows of `values`. */
export type Draw = (values: Float32Array, count: number, random: Random, isTraining: boolean) => Float32Array;

/** A batch with fewer rows also draws from this many of those before it, or it would anchor on itself. */
const BANK = 16;

function pickRows(values: Float32Array, width: number, count: number, rowAt: (at: number) => number): Float32Array {
  const picked = new Float32Array(count * width);
  for (let at = 0; at < count; at++)
    picked.set(values.subarray(rowAt(at) * width, (rowAt(at) + 1) * width), at * width);
  return picked;
}

/** The rows themselves, shuffled. The bank goes into the checkpoints of `weights`. */
export function shuffledRows(width: number, weights?: Weights): Draw {
  let bank = new Float32Array(0);
  if (weights)
    carry(weights, {
      save: () => [...bank],
      load(saved) {
        bank = Float32Array.from(saved);
      },
    });
  return (values, count, random, isTraining) => {
    const pool = isTraining && values.length < BANK * width ? Float32Array.from([...values, ...bank]) : values;
    if (isTraining) bank = pool.slice(0, BANK * width);
    const order = shuffled(allRows(pool.length / width), random);
    return pickRows(pool, width, count, (at) => order[at % order.length]);
  };
}

/** Each draw is a run of a table of normal numbers, which is this much longer than it. */
const SPARE_NORMALS = 1 << 16;

/** Normal numbers with each column's mean and deviation. A constant column stays as it is. */
export function normalRows(width: number): Draw {
  let normals = new Float32Array(0);
  return (values, count, random) => {
    const [rows, size] = [values.length / width, count * width];
    if (normals.length < size + SPARE_NORMALS) {
      const source = seededRandom(0, "anchor normals");
      normals = new Float32Array(size + 2 * SPARE_NORMALS).map(() => drawNormal(source));
    }
    const [means, squares] = [new Float64Array(width), new Float64Array(width)];
    for (let at = 0; at < values.length; at++) means[at % width] += values[at] / rows;
    for (let at = 0; at < values.length; at++) squares[at % width] += (values[at] - means[at % width]) ** 2 / rows;
    const [deviations, first] = [squares.map(Math.sqrt), Math.floor(random() * SPARE_NORMALS)];
    const anchors = normals.slice(first, first + size);
    for (let at = 0; at < size; at++) anchors[at] = means[at % width] + deviations[at % width] * anchors[at];
    return anchors;
  };
}

export interface AnchorSource {
  /** [count, width]: the anchors of prediction. */
  stored(): tf.Tensor2D;
  /** One anchor for each row of x; outside training always the same. Anchors like the rows `keepFrom` are stored too. */
  drawn(x: tf.Tensor2D, random: Random | undefined, keepFrom: Int32Array | undefined): tf.Tensor2D;
}

export function anchorSource(weights: Weights, count: number, width: number, draw: Draw): AnchorSource {
  const stored = weights.state("anchor.stored", count * width, 0);
  return {
    stored: () => tf.reshape(stored, [count, width]),
    drawn(x, random, keepFrom) {
      const [values, chance] = [x.dataSync<"float32">(), random ?? seededRandom(0, "anchors")];
      if (keepFrom) {
        const models = pickRows(values, width, keepFrom.length, (at) => keepFrom[at]);
        stored.assign(tf.tensor1d(draw(models, count, chance, false)));
      }
      return tf.tensor2d(draw(values, x.shape[0], chance, random !== undefined), x.shape);
    },
  };
}
