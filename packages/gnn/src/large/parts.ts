// Parts of a graph's matrices, for a network that runs on some of its nodes.
import { type Csr, type DenseMatrix, InputError, isCsr, optionName, stackRanges } from "@graphsure/core";
import { type Matrix, SparseMatrix } from "@graphsure/kernels";
import * as tf from "@tensorflow/tfjs-core";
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
    const picked = buffer;
    for (let at = 0, to = 0; at < rows.length; at++)
      for (let from = rows[at] * columns, end = from + columns; from < end; ) picked[to++] = values[from++];
    return tf.tensor2d(picked.subarray(0, size), [rows.length, columns]);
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
