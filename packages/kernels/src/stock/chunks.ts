// Works along a sparse matrix's entries in chunks of whole rows. A chunk's [entries, width] tensors are freed before the
// next one's are made, and the backward pass makes them again, so none is kept on the tape.
import type { Csr } from "@graphsure/core";
import * as tf from "@tensorflow/tfjs-core";
import type { SparseMatrix } from "../ops/sparse-matrix.ts";
import { detached, type Indices, keptTensor, primitives } from "./primitives.ts";

/** 16 MB. Where a [nodes, width] matrix is larger, a chunk may be as large, since each adds to a gradient of that size. */
const CHUNK_FLOATS = 2 ** 22;

/** The row of each entry. */
export function entryRows({ rows, offsets, indices }: Csr): Int32Array {
  const result = new Int32Array(indices.length);
  for (let row = 0; row < rows; row++) result.fill(row, offsets[row], offsets[row + 1]);
  return result;
}

type Move = (x: tf.Tensor2D, ids: Indices) => tf.Tensor2D;

/** Gathering and summing are each other's gradients. */
function moved(x: tf.Tensor2D, ids: Indices, forward: Move, backward: Move): tf.Tensor2D {
  return tf.customGrad((_x, save) => {
    (save as tf.GradSaveFunc)([ids]);
    return { value: forward(x, ids), gradFunc: (upstream: tf.Tensor2D, [saved]) => backward(upstream, saved) };
  })(x);
}

const gather: Move = (x, ids) => primitives().gather(x, ids);

function sumsInto(rows: number): Move {
  return (x, ids) => primitives().sums(x, ids, rows);
}

/** Some rows of a sparse matrix, and their entries. */
export class Chunk {
  readonly firstEntry: number;
  readonly entries: number;
  private readonly matrix: SparseMatrix;
  private readonly firstRow: number;
  private readonly rows: number;
  private readonly columnIds: Indices;
  private readonly rowIds: Indices;

  constructor(matrix: SparseMatrix, firstRow: number, endRow: number) {
    const { offsets, indices } = matrix.csr;
    this.matrix = matrix;
    this.firstRow = firstRow;
    this.rows = endRow - firstRow;
    this.firstEntry = offsets[firstRow];
    this.entries = offsets[endRow] - offsets[firstRow];
    this.columnIds = this.indices("columns", () => indices);
    this.rowIds = this.indices("rows", () => entryRows(matrix.csr), firstRow);
  }

  /** This chunk's part of a number that `make` gives for each of the matrix's entries, less `offset`. */
  indices(name: string, make: () => Int32Array, offset = 0): Indices {
    const all = keptTensor(this.matrix, name, () => primitives().indices(make()));
    return this.entries === all.size && offset === 0
      ? all
      : primitives().part(all, this.firstEntry, this.entries, offset);
  }

  /** [entries] */
  values(): tf.Tensor1D {
    const all = keptTensor(this.matrix, "values", () => tf.tensor1d(this.matrix.csr.values));
    return this.entries === all.size ? all : tf.slice(all, this.firstEntry, this.entries);
  }

  /** From [all rows, width] to [rows, width]. */
  own(x: tf.Tensor2D): tf.Tensor2D {
    return this.rows === x.shape[0] ? x : tf.slice(x, [this.firstRow, 0], [this.rows, x.shape[1]]);
  }

  /** From [columns, width] to [entries, width]. */
  fromColumns(x: tf.Tensor2D): tf.Tensor2D {
    return moved(x, this.columnIds, gather, sumsInto(x.shape[0]));
  }

  /** From [rows, width] to [entries, width]. */
  fromRows(x: tf.Tensor2D): tf.Tensor2D {
    return moved(x, this.rowIds, gather, sumsInto(this.rows));
  }

  rowSums(x: tf.Tensor2D): tf.Tensor2D {
    return moved(x, this.rowIds, sumsInto(this.rows), gather);
  }

  columnSums(x: tf.Tensor2D): tf.Tensor2D {
    return moved(x, this.columnIds, sumsInto(this.matrix.csr.columns), gather);
  }

  /** For each entry, the greatest of its row, as a constant. */
  greatestOfRow(x: tf.Tensor2D): tf.Tensor2D {
    return gather(primitives().maxima(detached(x), this.rowIds, this.rows), this.rowIds);
  }
}

/** The first and the end row of each chunk. A chunk has at least one row, if there is any. */
function rowRanges({ rows, columns, offsets }: Csr, width: number): [number, number][] {
  const mostEntries = Math.max(CHUNK_FLOATS / width, rows, columns);
  const ranges: [number, number][] = [];
  let first = 0;
  do {
    let [end, above] = [Math.min(first + 1, rows), rows];
    while (end < above) {
      const middle = Math.ceil((end + above) / 2);
      if (offsets[middle] - offsets[first] <= mostEntries) end = middle;
      else above = middle - 1;
    }
    ranges.push([first, end]);
    first = end;
  } while (first < rows);
  return ranges;
}

export interface ChunkedOperation {
  /** The chunk's rows of the result. */
  forward(chunk: Chunk, inputs: tf.Tensor2D[]): tf.Tensor2D;
  /** What those rows add to each input's gradient. Without it, `forward` is run again and differentiated. */
  backward?(chunk: Chunk, upstream: tf.Tensor2D): tf.Tensor[];
}

/** tf.grads, for use within a backward pass, whose tape it would discard. */
function innerGradients(f: (...inputs: tf.Tensor2D[]) => tf.Tensor, at: tf.Tensor[], upstream: tf.Tensor): tf.Tensor[] {
  const { state } = tf.engine();
  const { activeTape } = state;
  try {
    return tf.grads(f as (...inputs: tf.Tensor[]) => tf.Tensor)(at, upstream);
  } finally {
    state.activeTape = activeTape;
  }
}

/** The first input is the widest that is moved along the entries. */
export function inChunks(
  matrix: SparseMatrix,
  inputs: tf.Tensor2D[],
  { forward, backward }: ChunkedOperation,
): tf.Tensor2D {
  const ranges = rowRanges(matrix.csr, inputs[0].shape[1]);
  function gradFunc(upstream: tf.Tensor2D, saved: tf.Tensor[]): tf.Tensor[] {
    let sums: tf.Tensor[] = [];
    for (const range of ranges) {
      const before = sums;
      sums = tf.tidy(() => {
        const chunk = new Chunk(matrix, ...range);
        const own = chunk.own(upstream);
        const parts = backward?.(chunk, own) ?? innerGradients((...again) => forward(chunk, again), saved, own);
        return parts.map((part, at) => (before[at] ? tf.add(before[at], part) : part));
      });
      tf.dispose(before);
    }
    return sums;
  }
  return tf.customGrad((...given) => {
    (given.at(-1) as tf.GradSaveFunc)(inputs);
    const parts = ranges.map((range) => tf.tidy(() => forward(new Chunk(matrix, ...range), inputs)));
    return { value: tf.concat(parts), gradFunc };
  })(...inputs);
}
