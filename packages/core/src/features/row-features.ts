// One row of features for each thing that is predicted.
import { InputError } from "../errors.ts";
import { isDirectedEdge } from "../graph/array-graph.ts";
import { CsrBuilder, forEachInRow, isCsr } from "../graph/csr.ts";
import type { Csr, DenseMatrix, Level } from "../graph/types.ts";
import { LIMITS } from "../limits.ts";
import type { GraphInputs } from "./inputs.ts";

type Matrix = Csr | DenseMatrix;

/** Adds to one entry of the row being made. */
export type AddToRow = (column: number, value: number) => void;

/** A matrix made row by row, from entries in any order. It is sparse if `entries`, an upper bound on them, is small. */
export function matrixOfRows(
  rows: number,
  columns: number,
  entries: number,
  fill: (row: number, add: AddToRow) => void,
): Matrix {
  const isSparse = 2 * entries < rows * columns;
  const size = isSparse ? entries : rows * columns;
  if (size > LIMITS.matrixEntries) {
    throw new InputError(
      `${rows} rows of ${columns} features need ${size} entries, above the limit of ${LIMITS.matrixEntries}. Use fewer features.`,
    );
  }
  if (!isSparse) {
    const values = new Float32Array(size);
    let row = 0;
    const add: AddToRow = (column, value) => {
      values[row * columns + column] += value;
    };
    for (; row < rows; row++) fill(row, add);
    return { rows, columns, values };
  }
  const builder = new CsrBuilder(rows, columns, size);
  const sums = new Map<number, number>();
  for (let row = 0; row < rows; row++) {
    sums.clear();
    fill(row, (column, value) => sums.set(column, (sums.get(column) ?? 0) + value));
    for (const column of Int32Array.from(sums.keys()).sort()) builder.add(column, sums.get(column) as number);
    builder.endRow();
  }
  return builder.finish();
}

function entriesIn(matrix: Matrix, row: number): number {
  return isCsr(matrix) ? matrix.offsets[row + 1] - matrix.offsets[row] : matrix.columns;
}

/** [own, (x_s + x_t) / 2, (x_s - x_t) / 2]. An undirected edge has the size of the difference, so its ends can swap. */
function ofEdges({ graph, features, edgeFeatures }: GraphInputs): Matrix {
  const { sources, targets } = graph;
  const [own, width] = [edgeFeatures?.columns ?? 0, features.columns];
  const ofEnds = sources.reduce(
    (sum, source, edge) => sum + entriesIn(features, source) + entriesIn(features, targets[edge]),
    0,
  );
  const ofTarget = new Float32Array(width);
  return matrixOfRows(sources.length, own + 2 * width, (edgeFeatures?.values.length ?? 0) + 2 * ofEnds, (edge, add) => {
    const directed = isDirectedEdge(graph, edge);
    const addPair = (column: number, atSource: number): void => {
      const difference = (atSource - ofTarget[column]) / 2;
      add(own + column, (atSource + ofTarget[column]) / 2);
      add(own + width + column, directed ? difference : Math.abs(difference));
      ofTarget[column] = 0;
    };
    if (edgeFeatures) forEachInRow(edgeFeatures, edge, add);
    forEachInRow(features, targets[edge], (column, value) => {
      ofTarget[column] = value;
    });
    forEachInRow(features, sources[edge], addPair);
    forEachInRow(features, targets[edge], (column) => addPair(column, 0));
  });
}

/** [the mean of the nodes' features, log of their number] */
function ofGraphs({ starts, features }: GraphInputs): Matrix {
  const count = starts.length - 1;
  return matrixOfRows(count, features.columns + 1, features.values.length + count, (row, add) => {
    const size = starts[row + 1] - starts[row];
    for (let node = starts[row]; node < starts[row + 1]; node++)
      forEachInRow(features, node, (column, value) => add(column, value / size));
    add(features.columns, Math.log(size));
  });
}

/** [nodes, edges or graphs, width] */
export function rowFeatures(level: Level, inputs: GraphInputs): Csr | DenseMatrix {
  if (level === "node") return inputs.features;
  return level === "edge" ? ofEdges(inputs) : ofGraphs(inputs);
}
