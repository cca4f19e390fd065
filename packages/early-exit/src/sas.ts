// SAS-GNN, from "Early-Exit Graph Neural Networks" (arXiv 2505.18088):
//   H <- H + step * relu(tanh(-relu(H (W - W^T)) + A H S + E We)),  `depth` times with the same weights,
// where A is the operator "loopless". The antisymmetric W - W^T rotates a node's state, which keeps it from fading or
// blowing up. S is symmetric: its positive eigenvalues pull neighbours together and its negative ones push them apart.
// E holds the sums of the features of each node's edges, if they have any.
import { numberRule } from "@graphsure/core";
import {
  type Backbone,
  type BackboneOptions,
  builtIn,
  firstRows,
  inHalves,
  linearLayer,
  type Pass,
  repeat,
  resolveOptions,
  type Staged,
  type Weights,
  withStages,
} from "@graphsure/gnn";
import { applyFinish, type Matrix, product, type SparseMatrix, sasStep } from "@graphsure/kernels";
import * as tf from "@tensorflow/tfjs-core";

export interface SasOptions extends Pick<BackboneOptions, "depth" | "width" | "dropout" | "inputDropout"> {
  /** The size of each step (the paper's tau), above 0 and at most 1. */
  readonly step?: number;
}

const DEFAULTS: Required<SasOptions> = { depth: 15, width: 32, dropout: 0, inputDropout: 0, step: 0.5 };

/** Makes the step's weights [W - W^T | S]. S mirrors a free upper triangle; its diagonal is q_i sum_j |S_ij| + r_i. */
export function stepWeights(weights: Weights, width: number): () => tf.Tensor2D {
  const limit = 1 / Math.sqrt(width);
  const rotation = weights.matrix("step.rotation", width, width, limit);
  const triangle = weights.matrix("step.triangle", width, width, limit);
  const dominance = weights.vector("step.dominance", width, 0);
  const offset = weights.vector("step.offset", width, 0);
  const where = (holds: (row: number, column: number) => boolean): Float32Array =>
    new Float32Array(width * width).map((_, at) => Number(holds(Math.floor(at / width), at % width)));
  const [above, diagonal] = [where((row, column) => row < column), where((row, column) => row === column)];
  return () => {
    const upper = tf.mul(triangle, tf.tensor2d(above, [width, width]));
    const mirrored = tf.add(upper, tf.transpose(upper));
    const own = tf.add(tf.mul(dominance, tf.sum(tf.abs(mirrored), 1)), offset);
    const symmetric = tf.add<tf.Tensor2D>(mirrored, tf.mul(tf.tensor2d(diagonal, [width, width]), own));
    return tf.concat([tf.sub<tf.Tensor2D>(rotation, tf.transpose(rotation)), symmetric], 1);
  };
}

/** All that the steps on one graph need. */
export interface SasStart {
  readonly state: tf.Tensor2D;
  readonly adjacency: SparseMatrix;
  readonly shared: tf.Tensor2D;
  readonly drive?: tf.Tensor2D;
}

interface SasParts {
  /** The first state, and the drive as what is kept. */
  encode(features: Matrix, pass: Pass): Staged;
  currentWeights(): tf.Tensor2D;
}

function sasParts(settings: Required<SasOptions>, weights: Weights, inputWidth: number, edgeWidth: number): SasParts {
  const { width } = settings;
  const encoder = linearLayer(weights, "encoder", inputWidth, width);
  const currentWeights = stepWeights(weights, width);
  const ofEdges = edgeWidth > 0 ? weights.matrix("step.edges", edgeWidth, width) : undefined;
  const encode: SasParts["encode"] = (features, pass) => ({
    state: encoder(features, pass, {
      inputDropout: pass.dropout(settings.inputDropout),
      relu: true,
      dropout: pass.dropout(settings.dropout),
    }),
    // Rows of zeros leave out the features that come before E.
    kept: ofEdges && product(features, tf.concat([tf.zeros<tf.Rank.R2>([inputWidth - edgeWidth, width]), ofEdges])),
  });
  return { encode, currentWeights };
}

function starter({ encode, currentWeights }: SasParts): (features: Matrix, pass: Pass) => SasStart {
  return (features, pass) => {
    const { state, kept: drive } = encode(features, pass);
    return { state, drive, adjacency: pass.graph.operator("loopless"), shared: currentWeights() };
  };
}

/** Makes SAS-GNN's weights, and gives the encoder. */
export function buildSas(
  settings: Required<SasOptions>,
  weights: Weights,
  inputWidth: number,
  edgeWidth: number,
): (features: Matrix, pass: Pass) => SasStart {
  return starter(sasParts(settings, weights, inputWidth, edgeWidth));
}

/** A deep backbone whose weights do not grow with depth, for heterophilic and long-range graphs. */
export function sas(options: SasOptions = {}): Backbone {
  const stepRule = numberRule("a number above 0 and at most 1", (step) => step > 0 && step <= 1);
  const settings = resolveOptions("sas", DEFAULTS, options, { step: stepRule });
  const { depth, width, step } = settings;
  return builtIn({
    name: "sas",
    options: settings,
    build(weights, inputWidth, edgeWidth = 0) {
      const parts = sasParts(settings, weights, inputWidth, edgeWidth);
      const finish = (end: tf.Tensor2D, pass: Pass): tf.Tensor2D =>
        applyFinish(end, { dropout: pass.dropout(settings.dropout) });
      const network = inHalves(width, depth, (features, pass, steps) => {
        const { state: start, adjacency, shared, drive } = starter(parts)(features, pass);
        const advance = (from: tf.Tensor2D, times: number): tf.Tensor2D =>
          repeat(times, from, (state) => sasStep(adjacency, state, shared, step, drive));
        return {
          state: advance(start, steps),
          finish: (middle) => finish(advance(middle, depth - steps), pass),
        };
      });
      return withStages(network, {
        encode: parts.encode,
        rounds: depth,
        round: (_at, { state, kept }, { graph }, rows) =>
          firstRows(
            sasStep(graph.operator("loopless"), state as tf.Tensor2D, parts.currentWeights(), step, kept),
            rows,
          ),
        finish: ({ state }, pass) => finish(state, pass),
        reads: "loopless",
      });
    },
  });
}
