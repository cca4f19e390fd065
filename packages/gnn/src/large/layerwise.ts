// Exact inference in bounded memory: one round at a time, and one block of nodes at a time. Only the states before and
// after a round, and what the network keeps, are held for all nodes.
import { type Csr, type DenseMatrix, type GraphInputs, isCsr } from "@graphsure/core";
import { type Dropout, type Matrix, product, SparseMatrix } from "@graphsure/kernels";
import * as tf from "@tensorflow/tfjs-core";
import type { Pass } from "../backbone.ts";
import { allRows } from "../batches.ts";
import type { GraphOperators } from "../operators.ts";
import { rowPicker, rowRange, standInGraph, withoutEdges } from "./parts.ts";
import type { Staged, Stages } from "./stages.ts";
import { type Sampler, samplerFor } from "./subgraph.ts";

export interface Blocks extends Pick<GraphInputs, "adjacency"> {
  /** The most nodes that a block holds, neighbours included. A single node's neighbours always come together. */
  readonly nodes: number;
}

type Whole = Csr | DenseMatrix;
type Range = readonly [first: number, end: number];

/** A block's nodes come first, and then what they read. */
interface Local extends Staged<Matrix> {
  readonly graph: GraphOperators;
}

/** Blocks of this many nodes stay in the cache. */
const CACHED_NODES = 1 << 13;
/** But some backends copy all states for each block, so there are no more than this unless memory is short. */
const MOST_BLOCKS = 32;

/** `costUpTo` rises with the row, and a range costs at most `most` unless it is one row. */
function* ranges(rows: number, most: number, costUpTo: (row: number) => number = (row) => row): Generator<Range> {
  for (let first = 0, end = 1; first < rows; first = end++) {
    while (end < rows && costUpTo(end + 1) - costUpTo(first) <= most) end++;
    yield [first, end];
  }
}

function denseRange({ columns, values }: DenseMatrix, [first, end]: Range): tf.Tensor2D {
  return tf.tensor2d(values.subarray(first * columns, end * columns), [end - first, columns]);
}

function rangeOf(whole: Whole, range: Range): Matrix {
  return isCsr(whole) ? rowRange(whole, ...range) : denseRange(whole, range);
}

/** Gives passes that all get the first one's dropouts, so that MC dropout thins every block alike. */
function repeating(pass: Pass): (graph: GraphOperators) => Pass {
  const masks: (Dropout | undefined)[] = [];
  return (graph) => {
    let next = 0;
    const dropout = (rate: number): Dropout | undefined => {
      if (next === masks.length) masks.push(pass.dropout(rate));
      return masks[next++];
    };
    return { ...pass, graph, dropout };
  };
}

function summed(operator: Csr, state: DenseMatrix, kept: DenseMatrix | undefined): (range: Range) => Local {
  return (range) => {
    const count = range[1] - range[0];
    const sums = product(rowRange(operator, ...range), denseRange(state, [0, state.rows]));
    const own = kept && denseRange(kept, range);
    return {
      graph: standInGraph(count),
      state: tf.concat([denseRange(state, range), sums]),
      kept: own && tf.concat([own, own]),
    };
  };
}

function gathered(sample: Sampler, state: Whole, kept: DenseMatrix | undefined): (range: Range) => Local {
  const [pickState, pickKept] = [rowPicker(), rowPicker()];
  return ([first, end]) => {
    const seeds = allRows(end - first).map((at) => first + at);
    const { nodes, within } = sample(seeds, [Number.POSITIVE_INFINITY], () => 0);
    return { graph: within(1), state: pickState(state, nodes), kept: kept && (pickKept(kept, nodes) as tf.Tensor2D) };
  };
}

/** What `forward` gives in prediction, [nodes, width]. */
export function embedInBlocks(
  stages: Stages,
  width: number,
  features: Matrix,
  pass: Pass,
  blocks: Blocks,
): tf.Tensor2D {
  const [{ adjacency }, [rows, columns]] = [blocks, features.shape];
  const fresh = (): DenseMatrix => ({ rows, columns: width, values: new Float32Array(rows * width) });
  const write = (to: DenseMatrix, [first]: Range, block: tf.Tensor2D): void =>
    to.values.set(block.dataSync<"float32">(), first * width);
  const eachBlock = (all: Iterable<Range>, work: (range: Range, on: (graph: GraphOperators) => Pass) => void): void => {
    const on = repeating(pass);
    for (const range of all) tf.tidy(() => work(range, on));
  };
  const evenly = (): Iterable<Range> =>
    ranges(rows, Math.min(Math.max(CACHED_NODES, rows / MOST_BLOCKS), blocks.nodes / 2));

  const input: Whole =
    features instanceof SparseMatrix ? features.csr : { rows, columns, values: features.dataSync<"float32">() };
  let [state, kept, spare]: [Whole, DenseMatrix?, DenseMatrix?] = [input];
  const alone = (range: Range): Local => ({
    graph: withoutEdges(range[1] - range[0]),
    state: rangeOf(state, range),
    kept: kept && denseRange(kept, range),
  });
  const { encode, finish, reads } = stages;
  if (encode) {
    const encoded = fresh();
    eachBlock(evenly(), (range, on) => {
      const block = encode(rangeOf(input, range), on(withoutEdges(range[1] - range[0])));
      write(encoded, range, block.state);
      if (!block.kept) return;
      kept ??= fresh();
      write(kept, range, block.kept);
    });
    state = encoded;
  }

  for (let at = 0; at < stages.rounds; at++) {
    const next: DenseMatrix = spare ?? fresh();
    const [all, localOf] =
      reads === "none"
        ? [evenly(), alone]
        : reads === "each" || isCsr(state)
          ? [
              ranges(rows, blocks.nodes, (row) => row + adjacency.offsets[row]),
              gathered(samplerFor(adjacency, pass.graph, false), state, kept),
            ]
          : [evenly(), summed(pass.graph.operator(reads).csr, state, kept)];
    eachBlock(all, (range, on) => {
      const local = localOf(range);
      write(next, range, stages.round(at, local, on(local.graph), range[1] - range[0]));
    });
    [spare, state] = [state === input ? undefined : state, next];
  }

  const last = state as DenseMatrix;
  if (finish) {
    eachBlock(evenly(), (range, on) => {
      const local = alone(range);
      write(last, range, finish(local as Staged, on(local.graph)));
    });
  }
  return denseRange(last, [0, rows]);
}
