// What RR-GNN's edge models see of the edges whose values are known: as weights of messages, and as features.
import {
  adjacencyOf,
  type Csr,
  type DenseMatrix,
  forEachInRow,
  type GraphInputs,
  InputError,
  isDirectedEdge,
  lineGraph,
  matrixOfRows,
  rowFeatures,
  type SomeLabels,
} from "@graphsure/core";
import { allRows, type Batcher, batcherFor } from "./batches.ts";
import { constant } from "./constant.ts";
import type { HeadSettings } from "./heads/settings.ts";
import { graphOperators } from "./operators.ts";
import type { EdgeReadoutSettings } from "./readouts.ts";

/** A row of -1 is an edge that the graph no longer has. */
type KnownEdges = SomeLabels;

export interface NetworkInputs extends GraphInputs {
  readonly known?: KnownEdges;
}

/** The inputs with the training labels, which a readout that has a `model` needs in order to predict. */
export function withKnownEdgeValues(inputs: GraphInputs, known: KnownEdges): NetworkInputs {
  const outside = known.rows.find((edge) => edge < -1 || edge >= inputs.graph.sources.length);
  if (outside !== undefined) throw new RangeError(`The known edge ${outside} is not in the graph.`);
  return { ...inputs, known };
}

/** A label as features: a standardised number, or an entry for each class. */
function codeWidth(head: HeadSettings): number {
  return "learnt" in head ? head.learnt : 1;
}

function codeOf(head: HeadSettings, values: Float64Array, at: number, column: number): number {
  if ("mean" in head) return (values[at] - head.mean) / head.deviation;
  return head.kind === "softmax" ? Number(values[at] === column) : values[at * head.classes + column] || 0;
}

function checkKnown(head: HeadSettings, { rows, values }: KnownEdges): void {
  const isValid = (value: number): boolean => {
    if ("mean" in head) return Number.isFinite(value);
    return head.kind === "sigmoid"
      ? !(value * (value - 1))
      : Number.isInteger(value) && value >= 0 && value < head.learnt;
  };
  if (values.length === rows.length * (head.kind === "sigmoid" ? head.classes : 1) && values.every(isValid)) return;
  throw new InputError("The known edges' values do not fit the model's target. Restore the saved model, or fit again.");
}

/** The width of the backbone's input, given those of the nodes' and the edges' own features. */
export function knownInputWidth(
  readout: EdgeReadoutSettings,
  head: HeadSettings,
  nodes: number,
  edges: number,
): number {
  const summary = codeWidth(head) + 1;
  const ofNode = nodes + (readout.directed ? 2 : 1) * summary;
  return readout.model === "line" ? summary + edges + 2 * ofNode : ofNode;
}

/** For each group, [the mean code of its known edges, log(1 + their number)]. */
function summarise(
  head: HeadSettings,
  { rows, values }: KnownEdges,
  shown: Int32Array,
  groups: number,
  groupsOf: (edge: number) => readonly number[],
): Float32Array {
  const width = codeWidth(head);
  const sums = new Float32Array(groups * (width + 1));
  for (const at of shown) {
    for (const group of groupsOf(rows[at])) {
      for (let column = 0; column < width; column++)
        sums[group * (width + 1) + column] += codeOf(head, values, at, column);
      sums[group * (width + 1) + width]++;
    }
  }
  for (let last = width; last < sums.length; last += width + 1) {
    for (let at = last - width; at < last; at++) sums[at] /= sums[last] || 1;
    sums[last] = Math.log1p(sums[last]);
  }
  return sums;
}

function beside(left: Csr | DenseMatrix, right: Csr | DenseMatrix): Csr | DenseMatrix {
  return matrixOfRows(left.rows, left.columns + right.columns, left.values.length + right.values.length, (row, add) => {
    forEachInRow(left, row, add);
    forEachInRow(right, row, (column, value) => add(left.columns + column, value));
  });
}

/** The position of an entry, or -1. */
function entryOf({ offsets, indices }: Csr, row: number, column: number): number {
  let [low, high] = [offsets[row], offsets[row + 1]];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (indices[middle] < column) low = middle + 1;
    else high = middle;
  }
  return low < offsets[row + 1] && indices[low] === column ? low : -1;
}

/** No message weighs less than this share of the mean. */
const LEAST_DELTA = 1e-3;

/**
 * Multiplies each message by its edge's value over the mean value, or by delta, the least of those, where it is not
 * shown. Values are first raised until none is negative. Edges that share an entry count by their mean.
 */
function weighMessages(
  { graph, adjacency, symmetric }: GraphInputs,
  { rows, values }: KnownEdges,
): (shown: Int32Array) => Csr {
  const least = values.reduce((a, b) => Math.min(a, b), Number.POSITIVE_INFINITY);
  const raised = values.map((value) => value - Math.min(0, least));
  const mean = raised.reduce((sum, value) => sum + value, 0) / raised.length;
  if (!(mean > 0)) return () => adjacency;
  const delta = Math.max(LEAST_DELTA, least / mean);
  const { sources, targets } = graph;
  const forward = sources.map((source, edge) => entryOf(adjacency, targets[edge], source));
  const back = sources.map((source, edge) =>
    source !== targets[edge] && (symmetric || !isDirectedEdge(graph, edge))
      ? entryOf(adjacency, source, targets[edge])
      : -1,
  );
  const sharing = new Int32Array(adjacency.values.length);
  for (const entries of [forward, back]) for (const entry of entries) if (entry >= 0) sharing[entry]++;
  return (shown) => {
    const factors = new Float32Array(sharing.length).fill(delta);
    for (const at of shown) {
      for (const entry of [forward[rows[at]], back[rows[at]]])
        if (entry >= 0) factors[entry] += Math.max(0, raised[at] / mean - delta) / sharing[entry];
    }
    return { ...adjacency, values: factors.map((factor, entry) => factor * adjacency.values[entry]) };
  };
}

/** Gives the batches for a choice of shown edges, as positions in `known`; by default all. */
export function knownEdgeBatchers(
  readout: EdgeReadoutSettings,
  head: HeadSettings,
  inputs: GraphInputs,
  known: KnownEdges,
): (shown?: Int32Array) => Batcher {
  checkKnown(head, known);
  const { graph } = inputs;
  const { nodeCount, sources, targets } = graph;
  const all = allRows(known.rows.length).filter((at) => known.rows[at] >= 0);
  const [sides, summary] = [readout.directed ? 2 : 1, codeWidth(head) + 1];
  // In a directed graph, a node has one summary of the edges that leave it and one of those that reach it.
  const sidesOf = (edge: number): number[] => {
    const [source, target] = [sides * sources[edge], sides * targets[edge]];
    if (sides === 1) return [source, target];
    return isDirectedEdge(graph, edge) ? [source, target + 1] : [source, source + 1, target, target + 1];
  };
  const atNodes = (shown: Int32Array): DenseMatrix => ({
    rows: nodeCount,
    columns: sides * summary,
    values: summarise(head, known, shown, sides * nodeCount, sidesOf),
  });

  if (readout.model !== "line") {
    const weighed = "mean" in head ? weighMessages(inputs, known) : () => inputs.adjacency;
    return (shown = all) =>
      batcherFor("edge", { ...inputs, adjacency: weighed(shown), features: beside(atNodes(shown), inputs.features) });
  }

  // An edge also reads those that join its two ends, such as the way back.
  const pairs = adjacencyOf(graph, undefined, "both");
  const pairOf = sources.map((source, edge) =>
    entryOf(pairs, Math.min(source, targets[edge]), Math.max(source, targets[edge])),
  );
  const [own, rows] = [rowFeatures("edge", inputs), allRows(sources.length)];
  const operators = graphOperators(lineGraph(graph), true);
  return (shown = all) => {
    const atPairs = summarise(head, known, shown, pairs.values.length, (edge) => [pairOf[edge]]);
    const values = new Float32Array(rows.length * summary).map(
      (_, at) => atPairs[pairOf[Math.floor(at / summary)] * summary + (at % summary)],
    );
    const edgeFeatures = { rows: rows.length, columns: summary, values };
    const learnt = rowFeatures("edge", { ...inputs, features: atNodes(shown), edgeFeatures });
    const batch = { rows, graph: operators, features: constant(beside(learnt, own)) };
    return (wanted) => (wanted.length > 0 ? [batch] : []);
  };
}
