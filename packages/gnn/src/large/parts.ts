// Parts of a graph's matrices, for a network that runs on some of its nodes.
import { type Csr, type DenseMatrix, InputError, isCsr, optionName, stackRanges } from "@graphsure/core";
import { type Matrix, SparseMatrix } from "@graphsure/kernels";
import * as tf from "@tensorflow/tfjs-core";
import { allRows } from "../batches.ts";
import type { GraphOperators, OperatorName } from "../operators.ts";

export function lazyOperators(nodeCount: number, make: (name: OperatorName) => SparseMatrix): GraphOperators {
  const made: Partial<Record<OperatorName, SparseMatrix>> = {};
  return { nodeCount, operator: (name) => (made[name] ??= make(name)) };
}

/** For stages that treat each node alone. Only a head of a user's own can ask it for an operator. */
export function withoutEdges(nodeCount: number): GraphOperators {
  return lazyOperators(nodeCount, () => {
    throw new InputError(
      `The head reads the graph's edges, so it cannot be trained on sampled neighbours. Leave out batchSize and neighbours, and raise ${optionName("memory")} until the full batch fits.`,
    );
  });
}

const ROWS_AHEAD = 32;
const CACHE_LINE_ENTRIES = 16;

/** Reads from each cache line of the rows, so that their loads overlap. The sum must be stored, or it is optimised away. */
function prefetch({ columns, values }: DenseMatrix, rows: Int32Array): number {
  let sum = 0;
  for (let at = 0; at < rows.length; at++) {
    const end = (rows[at] + 1) * columns;
    for (let entry = end - columns; entry < end; entry += CACHE_LINE_ENTRIES) sum += values[entry];
    sum += values[end - 1];
  }
  return sum;
}

export type RowPicker = (matrix: Csr | DenseMatrix, rows: Int32Array) => Matrix;

/** Dense rows go to one buffer, since a fresh one costs more than filling it. A result lasts until the next call. */
export function rowPicker(): RowPicker {
  let buffer = new Float32Array(0);
  return (matrix, rows) => {
    if (isCsr(matrix))
      return new SparseMatrix(
        stackRanges(
          matrix,
          Array.from(rows, (row) => [row, row + 1] as const),
        ),
      );
    const { columns, values } = matrix;
    const size = rows.length * columns;
    if (buffer.length < size) buffer = new Float32Array(Math.min(values.length, Math.ceil(1.25 * size)));
    for (let at = 0; at < rows.length; at++) {
      if (at % ROWS_AHEAD === 0) buffer[at * columns] = prefetch(matrix, rows.subarray(at, at + ROWS_AHEAD));
      buffer.set(values.subarray(rows[at] * columns, (rows[at] + 1) * columns), at * columns);
    }
    return tf.tensor2d(buffer.subarray(0, size), [rows.length, columns]);
  };
}

/** A view of the rows from `first` up to `end`. */
export function rowRange({ columns, offsets, indices, values }: Csr, first: number, end: number): SparseMatrix {
  const [from, to] = [offsets[first], offsets[end]];
  return new SparseMatrix({
    rows: end - first,
    columns,
    offsets: offsets.subarray(first, end + 1).map((offset) => offset - from),
    indices: indices.subarray(from, to),
    values: values.subarray(from, to),
  });
}

/**
 * As (A x) W = A (x W), a round that only sums can run on `count` nodes and one stand-in neighbour for each, which
 * holds the sum. This is their graph, with the stand-ins last.
 */
export function standInGraph(count: number): GraphOperators {
  const toSums = new SparseMatrix({
    rows: 2 * count,
    columns: 2 * count,
    offsets: allRows(2 * count + 1).fill(count, count),
    indices: allRows(2 * count).subarray(count),
    values: new Float32Array(count).fill(1),
  });
  return { nodeCount: 2 * count, operator: () => toSums };
}

/** [I; A] for the first `count` rows of each: its product with the states gives those of `standInGraph`. */
export function ownAndSums({ columns, offsets, indices, values }: Csr, count: number): SparseMatrix {
  const entries = offsets[count];
  const stacked = {
    offsets: allRows(2 * count + 1),
    indices: allRows(count + entries),
    values: new Float32Array(count + entries).fill(1, 0, count),
  };
  for (let row = 1; row <= count; row++) stacked.offsets[count + row] = count + offsets[row];
  stacked.indices.set(indices.subarray(0, entries), count);
  stacked.values.set(values.subarray(0, entries), count);
  return new SparseMatrix({ rows: 2 * count, columns, ...stacked });
}
