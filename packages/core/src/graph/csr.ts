import type { Csr, DenseMatrix } from "./types.ts";

export function isCsr(matrix: Csr | DenseMatrix): matrix is Csr {
  return "offsets" in matrix;
}

/** Where each bucket starts once items are sorted by bucket, with the total as the last entry. */
export function bucketOffsets(bucketOfItem: Int32Array, buckets: number): Int32Array {
  const offsets = new Int32Array(buckets + 1);
  for (let item = 0; item < bucketOfItem.length; item++) offsets[bucketOfItem[item] + 1]++;
  for (let bucket = 0; bucket < buckets; bucket++) offsets[bucket + 1] += offsets[bucket];
  return offsets;
}

/** The transpose, by counting sort. `origins`, if given, receives each entry's position in `matrix`. */
export function transposeCsr(matrix: Csr, origins?: Int32Array): Csr {
  const offsets = bucketOffsets(matrix.indices, matrix.columns);
  const next = offsets.slice(0, -1);
  const indices = new Int32Array(matrix.indices.length);
  const values = new Float32Array(indices.length);
  for (let row = 0; row < matrix.rows; row++) {
    for (let entry = matrix.offsets[row]; entry < matrix.offsets[row + 1]; entry++) {
      const place = next[matrix.indices[entry]]++;
      indices[place] = row;
      values[place] = matrix.values[entry];
      if (origins) origins[place] = entry;
    }
  }
  return { rows: matrix.columns, columns: matrix.rows, offsets, indices, values };
}

/** Builds a matrix row by row, for a known upper bound on its entries. */
export class CsrBuilder {
  private readonly offsets: Int32Array;
  private readonly indices: Int32Array;
  private readonly values: Float32Array;
  private readonly columns: number;
  private row = 0;
  private count = 0;

  constructor(rows: number, columns: number, capacity: number) {
    this.columns = columns;
    this.offsets = new Int32Array(rows + 1);
    this.indices = new Int32Array(capacity);
    this.values = new Float32Array(capacity);
  }

  /** Columns must come in ascending order. A repeated column adds up, and a zero is left out. */
  add(column: number, value: number): void {
    if (value === 0) return;
    if (this.count > this.offsets[this.row] && this.indices[this.count - 1] === column) {
      this.values[this.count - 1] += value;
      return;
    }
    this.indices[this.count] = column;
    this.values[this.count++] = value;
  }

  endRow(): void {
    this.offsets[++this.row] = this.count;
  }

  finish(): Csr {
    const full = this.count === this.indices.length;
    return {
      rows: this.offsets.length - 1,
      columns: this.columns,
      offsets: this.offsets,
      indices: full ? this.indices : this.indices.slice(0, this.count),
      values: full ? this.values : this.values.slice(0, this.count),
    };
  }
}

/** The same matrix with every row in ascending order, repeated entries added up and zeros left out. */
export function canonicalCsr(matrix: Csr): Csr {
  const sorted = hasAscendingRows(matrix) ? matrix : transposeCsr(transposeCsr(matrix));
  const builder = new CsrBuilder(matrix.rows, matrix.columns, matrix.indices.length);
  for (let row = 0; row < sorted.rows; row++) {
    for (let entry = sorted.offsets[row]; entry < sorted.offsets[row + 1]; entry++) {
      builder.add(sorted.indices[entry], sorted.values[entry]);
    }
    builder.endRow();
  }
  return builder.finish();
}

function hasAscendingRows({ rows, offsets, indices }: Csr): boolean {
  for (let row = 0; row < rows; row++) {
    for (let entry = offsets[row] + 1; entry < offsets[row + 1]; entry++) {
      if (indices[entry] < indices[entry - 1]) return false;
    }
  }
  return true;
}

/** Why the arrays are not a CSR matrix of the stated shape, or undefined if they are. Rows may be unsorted. */
export function csrFault({ rows, columns, offsets, indices, values }: Csr): string | undefined {
  if (offsets.length !== rows + 1) return `it has ${offsets.length} row offsets for ${rows} rows`;
  if (indices.length !== values.length) return `it has ${indices.length} indices for ${values.length} values`;
  if (offsets[0] !== 0 || offsets[rows] !== indices.length)
    return `its row offsets do not run from 0 to ${indices.length}`;
  for (let row = 0; row < rows; row++) {
    if (offsets[row + 1] < offsets[row]) return `its row offsets decrease at row ${row}`;
  }
  const outside = indices.find((index) => index < 0 || index >= columns);
  return outside === undefined ? undefined : `its column index ${outside} is outside 0 to ${columns - 1}`;
}

/** Calls `visit` for each non-zero entry of one row of either kind of matrix, by ascending column. */
export function forEachInRow(
  matrix: Csr | DenseMatrix,
  row: number,
  visit: (column: number, value: number) => void,
): void {
  const { values, columns } = matrix;
  if (isCsr(matrix)) {
    for (let entry = matrix.offsets[row]; entry < matrix.offsets[row + 1]; entry++) {
      if (values[entry] !== 0) visit(matrix.indices[entry], values[entry]);
    }
    return;
  }
  for (let column = 0, entry = row * columns; column < columns; column++, entry++) {
    if (values[entry] !== 0) visit(column, values[entry]);
  }
}

export function rowSums({ rows, offsets, values }: Csr): Float64Array {
  const sums = new Float64Array(rows);
  for (let row = 0; row < rows; row++) {
    for (let entry = offsets[row]; entry < offsets[row + 1]; entry++) sums[row] += values[entry];
  }
  return sums;
}

/** The rows from each range's first up to its end, one range after another. `shift` moves a range's columns along. */
export function stackRanges<M extends Csr | DenseMatrix>(
  matrix: M,
  ranges: readonly (readonly [first: number, end: number])[],
  shift = false,
): M {
  const rows = ranges.reduce((sum, [first, end]) => sum + end - first, 0);
  const sparse = isCsr(matrix) ? (matrix as Csr) : undefined;
  const startOf = (row: number): number => (sparse ? sparse.offsets[row] : row * matrix.columns);
  const values = new Float32Array(ranges.reduce((sum, [first, end]) => sum + startOf(end) - startOf(first), 0));
  const [offsets, indices] = [new Int32Array(sparse ? rows + 1 : 0), new Int32Array(sparse ? values.length : 0)];
  let [row, entry] = [0, 0];
  for (const [first, end] of ranges) {
    const [from, to, moved] = [startOf(first), startOf(end), shift ? row - first : 0];
    values.set(matrix.values.subarray(from, to), entry);
    for (let at = from; sparse && at < to; at++) indices[entry + at - from] = sparse.indices[at] + moved;
    for (let at = first; sparse && at < end; at++) offsets[++row] = entry + sparse.offsets[at + 1] - from;
    entry += to - from;
  }
  return { rows, columns: shift ? rows : matrix.columns, values, ...(sparse && { offsets, indices }) } as M;
}

export function emptyCsr(rows: number, columns: number): Csr {
  return { rows, columns, offsets: new Int32Array(rows + 1), indices: new Int32Array(0), values: new Float32Array(0) };
}

/** The matrix itself if it has none. */
export function withoutLoops(matrix: Csr): Csr {
  const { rows, columns, offsets, indices, values } = matrix;
  let loops = 0;
  for (let row = 0; row < rows; row++)
    for (let entry = offsets[row]; entry < offsets[row + 1]; entry++) if (indices[entry] === row) loops++;
  if (loops === 0) return matrix;
  const builder = new CsrBuilder(rows, columns, indices.length - loops);
  for (let row = 0; row < rows; row++) {
    for (let entry = offsets[row]; entry < offsets[row + 1]; entry++)
      if (indices[entry] !== row) builder.add(indices[entry], values[entry]);
    builder.endRow();
  }
  return builder.finish();
}
