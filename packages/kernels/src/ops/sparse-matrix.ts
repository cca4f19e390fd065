import { type Csr, transposeCsr } from "@graphsure/core";

/** A constant sparse matrix: a graph's operator, or sparse features. It keeps its transpose for gradients. */
export class SparseMatrix {
  readonly csr: Csr;
  private transposed: Csr | undefined;
  private reversed: { readonly csr: Csr; readonly origins: Int32Array } | undefined;

  /** A matrix known to be `symmetric` serves as its own transpose. */
  constructor(csr: Csr, symmetric = false) {
    this.csr = csr;
    if (symmetric) this.transposed = csr;
  }

  /** [rows, columns] */
  get shape(): [number, number] {
    return [this.csr.rows, this.csr.columns];
  }

  transpose(): Csr {
    this.transposed ??= transposeCsr(this.csr);
    return this.transposed;
  }

  /** The transpose, and where each of its entries stands in this matrix. */
  tracedTranspose(): { readonly csr: Csr; readonly origins: Int32Array } {
    if (!this.reversed) {
      const origins = new Int32Array(this.csr.indices.length);
      this.reversed = { csr: transposeCsr(this.csr, origins), origins };
    }
    return this.reversed;
  }
}

export function csrOperands({ offsets, indices, values }: Csr): [Int32Array, Int32Array, Float32Array] {
  return [offsets, indices, values];
}
