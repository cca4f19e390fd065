// The server has no graph. Its samples are small stars of states that are already encoded: the centre stands for a node,
// and the whole star for a graph.
import { adjacencyOf, type DenseMatrix, emptyCsr, type Outputs } from "@graphsure/core";
import {
  type Architecture,
  allRows,
  buildTop,
  graphOperators,
  makePass,
  picker,
  pool,
  repeat,
  type Snapshot,
  type Weights,
  weightsUnder,
  withStored,
} from "@graphsure/gnn";
import { type Compute, product, sasStep } from "@graphsure/kernels";
import * as tf from "@tensorflow/tfjs-core";
import { headPrefix, sasSettings } from "../ladder.ts";
import { stepWeights } from "../sas.ts";

/** The centre, then the leaves. */
export const STAR_NODES = 4;

export interface StarJob {
  readonly compute: Compute;
  readonly architecture: Architecture;
}

/** At one exit, a row for each sample. */
export interface Reached {
  readonly features: tf.Tensor2D;
  readonly logits: tf.Tensor2D;
}

export interface Observed {
  readonly features: DenseMatrix;
  readonly probabilities: Outputs;
}

/** From the features at one exit to its logits. */
export function buildStarTop(
  architecture: Architecture,
  weights: Weights,
  depth: number,
): (features: tf.Tensor2D) => tf.Tensor2D {
  const own = weightsUnder(headPrefix({ isGated: false }, depth), weights);
  const top = buildTop(architecture, own, sasSettings(architecture).width);
  // A plain top reads no edge.
  const pass = makePass(graphOperators(emptyCsr(0, 0), true));
  return (features) => top(features, pass, undefined);
}

/** From the states [count, STAR_NODES * width] to the exits at `depths`. */
export function buildOnStars(
  architecture: Architecture,
  depths: readonly number[],
  weights: Weights,
  count: number,
): (states: tf.Tensor2D) => Reached[] {
  const [{ width, step }, { readout }, nodeCount] = [sasSettings(architecture), architecture, count * STAR_NODES];
  const currentWeights = stepWeights(weights, width);
  const tops = depths.map((depth) => buildStarTop(architecture, weights, depth));
  const starts = allRows(count + 1).map((star) => star * STAR_NODES);
  const targets = allRows(nodeCount).filter((node) => node % STAR_NODES > 0);
  const sources = targets.map((leaf) => leaf - (leaf % STAR_NODES));
  const stars = { nodeCount, sources, targets, directed: false, nodeAttributes: new Map() };
  const graph = graphOperators(adjacencyOf(stars, undefined, "both"), true);
  const centres = picker(starts.slice(0, count), nodeCount);
  return (states) => {
    const shared = currentWeights();
    let state = tf.reshape<tf.Rank.R2>(states, [nodeCount, width]);
    return depths.map((depth, exit) => {
      const steps = depth - (depths[exit - 1] ?? 0);
      state = repeat(steps, state, (own) => sasStep(graph.operator("loopless"), own, shared, step));
      const features =
        readout.level === "graph" ? pool(state, starts, readout.pooling, STAR_NODES) : product(centres, state);
      return { features, logits: tops[exit](features) };
    });
  };
}

export function toTensor({ rows, columns, values }: DenseMatrix): tf.Tensor2D {
  return tf.tensor2d(values, [rows, columns]);
}

export function toMatrix(tensor: tf.Tensor2D): DenseMatrix {
  return { rows: tensor.shape[0], columns: tensor.shape[1], values: tensor.dataSync<"float32">().slice() };
}

export function observed({ head }: Architecture, { features, logits }: Reached): Observed {
  return { features: toMatrix(features), probabilities: head.read(logits.dataSync<"float32">()) };
}

export function observe(job: StarJob, weights: Snapshot, depths: readonly number[], states: DenseMatrix): Observed[] {
  return withStored(job.compute, weights, (store) => {
    const run = buildOnStars(job.architecture, depths, store, states.rows);
    return run(toTensor(states)).map((reached) => observed(job.architecture, reached));
  });
}
