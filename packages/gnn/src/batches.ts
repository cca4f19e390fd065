// Cuts the rows to be predicted into batches: a graph to run the backbone on, and what to read from its embeddings.
import { type GraphInputs, type Level, stackRanges } from "@graphsure/core";
import { SparseMatrix } from "@graphsure/kernels";
import { type Constant, constant } from "./constant.ts";
import type { Blocks } from "./large/layerwise.ts";
import type { Subgraph } from "./large/subgraph.ts";
import { type GraphOperators, graphOperators } from "./operators.ts";
import type { AnchorUse } from "./uncertainty/anchoring.ts";

/** The edges to predict, as matrices [edges, nodes] that pick each one's ends. */
export interface EdgeGroup {
  readonly sources: SparseMatrix;
  readonly targets: SparseMatrix;
  readonly features?: Constant;
}

export interface Batch {
  /** What each row of the output stands for. */
  readonly rows: Int32Array;
  readonly graph: GraphOperators;
  readonly features: Constant;
  /** For graphs: each one's first node, then the number of nodes. */
  readonly starts?: Int32Array;
  /** For edges: all of them, in groups small enough for a row of embeddings each. */
  readonly edges?: readonly EdgeGroup[];
  /** For nodes with sampled neighbours: the part of the graph that this is. Its first nodes are the rows. */
  readonly subgraph?: Subgraph;
  /** In prediction, for a graph that is too large to run at once. */
  readonly blocks?: Blocks;
  /** In prediction "stored". Once after training, the rows and the nodes to store anchors from. */
  readonly anchors?: "stored" | { readonly units: Int32Array; readonly nodes: Int32Array };
}

export function anchorUse({ anchors }: Batch, of: "units" | "nodes"): AnchorUse {
  return anchors === "stored" ? anchors : anchors?.[of];
}

/** Batches that between them hold the rows. `size` is the most rows in one; without it, whatever is quickest. */
export type Batcher = (rows: Int32Array, size?: number) => Iterable<Batch>;

export const EDGES_PER_GROUP: number = 1 << 16;
/** Without gradients, batches of this many nodes stay in the cache. */
const NODES_PER_BATCH = 1 << 13;

export function allRows(count: number): Int32Array {
  const rows = new Int32Array(count);
  for (let row = 0; row < count; row++) rows[row] = row;
  return rows;
}

function* inPieces(rows: Int32Array, size: number): Generator<Int32Array> {
  for (let first = 0; first < rows.length; first += size) yield rows.subarray(first, first + size);
}

/** Pieces of one size, at most this: a short last one would take a full step on little evidence. */
export function inEvenPieces(rows: Int32Array, size: number): Iterable<Int32Array> {
  return inPieces(rows, Math.ceil(rows.length / Math.ceil(rows.length / size)));
}

/** Row r is 1 at column picked[r]. */
export function picker(picked: Int32Array, columns: number): SparseMatrix {
  const rows = picked.length;
  return new SparseMatrix({
    rows,
    columns,
    offsets: allRows(rows + 1),
    indices: picked,
    values: new Float32Array(rows).fill(1),
  });
}

/** Training, each member of an ensemble and the inference after them normalise and transpose the same matrices. */
const [operatorsOf, constantOf] = [new WeakMap<object, GraphOperators>(), new WeakMap<object, Constant>()];

function remembered<T>(made: WeakMap<object, T>, key: object, make: () => T): T {
  if (!made.has(key)) made.set(key, make());
  return made.get(key) as T;
}

export function wholeGraph({ adjacency, symmetric, features }: GraphInputs): Pick<Batch, "graph" | "features"> {
  return {
    graph: remembered(operatorsOf, adjacency, () => graphOperators(adjacency, symmetric)),
    features: remembered(constantOf, features, () => constant(features)),
  };
}

function nodeBatcher(inputs: GraphInputs): Batcher {
  const batch = { ...wholeGraph(inputs), rows: allRows(inputs.adjacency.rows) };
  return (rows) => (rows.length > 0 ? [batch] : []);
}

function edgeBatcher(inputs: GraphInputs): Batcher {
  const { graph, edgeFeatures } = inputs;
  const whole = wholeGraph(inputs);
  const group = (edges: Int32Array): EdgeGroup => {
    const [sources, targets] = [graph.sources, graph.targets].map((ends) =>
      picker(
        edges.map((edge) => ends[edge]),
        graph.nodeCount,
      ),
    );
    const ranges = Array.from(edgeFeatures ? edges : [], (edge) => [edge, edge + 1] as const);
    return { sources, targets, features: edgeFeatures && constant(stackRanges(edgeFeatures, ranges)) };
  };
  return function* (all, size = all.length) {
    for (const rows of inPieces(all, size))
      yield { ...whole, rows, edges: Array.from(inPieces(rows, EDGES_PER_GROUP), group) };
  };
}

function graphBatcher({ starts, adjacency, symmetric, features }: GraphInputs): Batcher {
  const batchOf = (rows: Int32Array): Batch => {
    const ranges = Array.from(rows, (row) => [starts[row], starts[row + 1]] as const);
    const own = new Int32Array(rows.length + 1);
    for (const [at, [first, end]] of ranges.entries()) own[at + 1] = own[at] + end - first;
    const graph = graphOperators(stackRanges(adjacency, ranges, true), symmetric);
    return { rows, graph, features: constant(stackRanges(features, ranges)), starts: own };
  };
  const graphsPerBatch = Math.ceil((NODES_PER_BATCH * (starts.length - 1)) / adjacency.rows);
  return function* (all, size = graphsPerBatch) {
    for (const rows of inEvenPieces(all, size)) yield batchOf(rows);
  };
}

export function batcherFor(level: Level, inputs: GraphInputs): Batcher {
  return { node: nodeBatcher, edge: edgeBatcher, graph: graphBatcher }[level](inputs);
}
