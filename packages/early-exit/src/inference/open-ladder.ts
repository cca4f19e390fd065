// A trained ladder as plain layers, ready to run without gradients.
import {
  type Batch,
  buildTop,
  isPlainTop,
  makePass,
  type Reader,
  readerOf,
  type Snapshot,
  snapshotUnder,
  storedValues,
  withStored,
} from "@graphsure/gnn";
import { type Compute, copyColumns, type ProductOptions, product } from "@graphsure/kernels";
import * as tf from "@tensorflow/tfjs-core";
import { startDescent } from "../descent.ts";
import type { DenseLayer, Descent } from "../descent-types.ts";
import { exitDepths, GATE_WIDTH, headPrefix, type Ladder, sasSettings } from "../ladder.ts";
import { stepWeights } from "../sas.ts";

export interface Exit {
  /** The steps since the exit before, or since its member's start. */
  readonly steps: number;
  /** At a member's first exit: encodes a batch. */
  readonly start?: (batch: Batch) => Descent;
  /** From a unit's state to its raw outputs. Empty if there is a `top` instead. */
  readonly layers: readonly DenseLayer[];
  /** The same, for a head with layers of its own or an anchor. */
  readonly top?: (states: Float32Array, batch: Batch) => Float32Array;
  /** The prefix of its last layer's weights. */
  readonly headName: string;
}

export interface OpenLadder {
  readonly ladder: Ladder;
  readonly reader: Reader;
  readonly exits: readonly Exit[];
  readonly depths: readonly number[];
  /** From a unit's state to its exit logit. */
  readonly gate?: readonly DenseLayer[];
}

function denseLayer(snapshot: Snapshot, name: string, inputs: number, width: number, relu: boolean): DenseLayer {
  return {
    weights: storedValues(snapshot, `${name}.weight`, [inputs, width]),
    bias: storedValues(snapshot, `${name}.bias`, [width]),
    relu,
  };
}

/** A graph's state has its size as a last column, which a layer without weights for it ignores. */
function withSizeRow(layer: DenseLayer, row: Float32Array = new Float32Array(layer.bias.length)): DenseLayer {
  return { ...layer, weights: Float32Array.from([...layer.weights, ...row]) };
}

function headLayers(ladder: Ladder, snapshot: Snapshot): DenseLayer[] {
  const [{ readout, head }, { width }] = [ladder, sasSettings(ladder)];
  const last = denseLayer(snapshot, "head", width, head.width, false);
  if (readout.level !== "graph") return [last];
  const ofSize = readout.pooling === "sized" ? storedValues(snapshot, "readout.size", [1, width]) : undefined;
  return [withSizeRow(denseLayer(snapshot, "readout", width, width, true), ofSize), last];
}

function tensorTop(compute: Compute, ladder: Ladder, snapshot: Snapshot): Exit["top"] {
  const { width } = sasSettings(ladder);
  const stride = width + Number(ladder.readout.level === "graph");
  // A missing weight is to be found now.
  withStored(compute, snapshot, (store) => buildTop(ladder, store, width));
  return (states, { graph }) =>
    withStored(compute, snapshot, (store) => {
      const columns = (first: number, count: number): tf.Tensor2D => {
        const values = new Float32Array((states.length / stride) * count);
        copyColumns({ values: states, stride, first }, { values, stride: count }, count);
        return tf.tensor2d(values, [values.length / count, count]);
      };
      const sizes = stride > width ? columns(width, 1) : undefined;
      return buildTop(ladder, store, width)(columns(0, width), makePass(graph), "stored", sizes).dataSync<"float32">();
    });
}

/** Only the logit is kept: the temperature serves training alone. */
function gateLayers(ladder: Ladder, snapshot: Snapshot): DenseLayer[] {
  const hidden = denseLayer(snapshot, "gate.hidden", sasSettings(ladder).width, GATE_WIDTH, true);
  const { weights, bias } = denseLayer(snapshot, "gate", GATE_WIDTH, 2, false);
  return [
    ladder.readout.level === "graph"
      ? withSizeRow(hidden, storedValues(snapshot, "gate.size", [1, GATE_WIDTH]))
      : hidden,
    { weights: weights.filter((_, at) => at % 2 === 0), bias: bias.slice(0, 1), relu: false },
  ];
}

/** What no graph changes is made once. Only the encoder's weights become tensors again, and those are views. */
function starter(compute: Compute, ladder: Ladder, snapshot: Snapshot): (batch: Batch) => Descent {
  const [{ widths, readout }, { width, step }] = [ladder, sasSettings(ladder)];
  const encoder = denseLayer(snapshot, "encoder", widths.nodes, width, true);
  const weights = withStored(compute, snapshot, (store) => stepWeights(store, width)().dataSync<"float32">().slice());
  // Rows of zeros leave out the features that come before the edges' sums.
  const ofEdges = widths.edgeSums > 0 ? new Float32Array(widths.nodes * width) : undefined;
  ofEdges?.set(
    storedValues(snapshot, "step.edges", [widths.edgeSums, width]),
    (widths.nodes - widths.edgeSums) * width,
  );
  return (batch) =>
    withStored(compute, snapshot, () => {
      const features = batch.features();
      const times = (matrix: Float32Array, finish?: ProductOptions): Float32Array =>
        product(features, tf.tensor2d(matrix, [widths.nodes, width]), finish).dataSync<"float32">();
      // The tensors' memory is reused once they are freed; the descent copies the state itself.
      return startDescent(compute, {
        adjacency: batch.graph.operator("loopless").csr,
        width,
        step,
        weights,
        drive: ofEdges && times(ofEdges).slice(),
        state: times(encoder.weights, { bias: tf.tensor1d(encoder.bias), relu: true }),
        graphs: readout.level === "graph" ? { ...readout, starts: batch.starts as Int32Array } : undefined,
      });
    });
}

/** Throws an InputError if a weight is missing or misshapen. */
export function openLadder(compute: Compute, ladder: Ladder, weights: Snapshot): OpenLadder {
  const exits = ladder.members.flatMap(({ prefix, depths }) => {
    const start = starter(compute, ladder, snapshotUnder(prefix, weights));
    return depths.map((depth, at): Exit => {
      const own = prefix + headPrefix(ladder, depth);
      const snapshot = snapshotUnder(own, weights);
      return {
        steps: depth - (depths[at - 1] ?? 0),
        start: at === 0 ? start : undefined,
        ...(isPlainTop(ladder)
          ? { layers: headLayers(ladder, snapshot) }
          : { layers: [], top: tensorTop(compute, ladder, snapshot) }),
        headName: `${own}head`,
      };
    });
  });
  return {
    ladder,
    reader: readerOf(ladder),
    exits,
    depths: exitDepths(ladder.members),
    gate: ladder.isGated ? gateLayers(ladder, weights) : undefined,
  };
}
