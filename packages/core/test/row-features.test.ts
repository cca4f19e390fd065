import { expect, test } from "vitest";
import { forEachInRow, isCsr, matrixOfRows, rowFeatures } from "../src/internal.ts";

const NODES = [
  [2, 0],
  [4, 6],
  [0, -2],
];

function listed(matrix) {
  return Array.from({ length: matrix.rows }, (_, row) => {
    const values = new Array(matrix.columns).fill(0);
    forEachInRow(matrix, row, (column, value) => values.splice(column, 1, value));
    return values;
  });
}

// A wide matrix is sparse, and its further columns are zero.
for (const width of [2, 50]) {
  const pad = (values) => [...values, ...new Array(width - 2).fill(0)];
  const features = matrixOfRows(3, width, 6, (row, add) => {
    for (const column of [1, 0]) add(column, NODES[row][column]);
  });
  const inputs = (directed) => ({
    graph: { sources: Int32Array.of(0, 1, 2), targets: Int32Array.of(1, 0, 0), directed },
    starts: Int32Array.of(0, 2, 3),
    features,
    edgeFeatures: { rows: 3, columns: 1, values: Float32Array.of(7, 7, 9) },
  });

  test(`an edge has its own features and its ends', at width ${width}`, () => {
    const directed = rowFeatures("edge", inputs(true));
    expect(isCsr(directed)).toBe(width > 2);
    expect(listed(directed)).toEqual([
      [7, ...pad([3, 3]), ...pad([-1, -3])],
      [7, ...pad([3, 3]), ...pad([1, 3])],
      [9, ...pad([1, -1]), ...pad([-1, -1])],
    ]);
    const undirected = listed(rowFeatures("edge", inputs(false)));
    expect(undirected[0]).toEqual([7, ...pad([3, 3]), ...pad([1, 3])]);
    expect(undirected[1]).toEqual(undirected[0]);
  });

  test(`a graph has its nodes' mean and its log size, at width ${width}`, () => {
    expect(rowFeatures("node", inputs(true))).toBe(features);
    expect(listed(rowFeatures("graph", inputs(true)))).toEqual([
      [...pad([3, 3]), Math.fround(Math.LN2)],
      [...pad([0, -2]), 0],
    ]);
  });
}

test("a matrix past the limit is refused before it is made", () => {
  expect(() => matrixOfRows(1e6, 1e4, 1e10, () => {})).toThrow(/Use fewer features/);
});
