import { neighbourStatistics, product, SparseMatrix } from "@graphsure/kernels";
import type * as tf from "@tensorflow/tfjs-core";
import { allRows } from "../batches.ts";
import type { MakeLayer } from "./layer.ts";

/** A diagonal matrix, which scales each row by a function of its number of entries. */
function byDegree({ csr: { rows, offsets } }: SparseMatrix, scale: (degree: number) => number): SparseMatrix {
  const values = new Float32Array(rows).map((_, row) => scale(offsets[row + 1] - offsets[row]));
  return new SparseMatrix({ rows, columns: rows, offsets: allRows(rows + 1), indices: allRows(rows), values }, true);
}

/**
 * Principal neighbourhood aggregation, Corso et al. 2020. With S the mean, least, greatest and deviation of the
 * neighbours' x W_m, and s = ln(1 + degree) / ln(1 + typicalDegree): x W_own + S W_1 + s S W_2 + S W_3 / s + b.
 * Edge weights play no part.
 */
export function pnaLayer(typicalDegree: number): MakeLayer {
  const amplification = (degree: number): number => Math.log1p(Math.max(1, degree)) / Math.log1p(typicalDegree);
  const scalers = new WeakMap<SparseMatrix, SparseMatrix[]>();
  function scalersOf(edges: SparseMatrix): SparseMatrix[] {
    const made =
      scalers.get(edges) ?? [1, -1].map((power) => byDegree(edges, (degree) => amplification(degree) ** power));
    scalers.set(edges, made);
    return made;
  }
  return (weights, name, inputWidth, width) => {
    const [own, message] = ["own", "message"].map((role) => weights.matrix(`${name}.${role}`, inputWidth, width));
    const [plain, amplified, attenuated] = ["plain", "amplified", "attenuated"].map((scaler) =>
      weights.matrix(`${name}.${scaler}`, 4 * width, width, Math.sqrt(6 / (13 * width))),
    );
    const bias = weights.vector(`${name}.bias`, width, 0);
    return (x, { graph }, { inputDropout, ...finish } = {}) => {
      const edges = graph.operator("sum");
      const statistics = neighbourStatistics(edges, product(x, message, { inputDropout }));
      const [amplifier, attenuator] = scalersOf(edges);
      const add = (addend: tf.Tensor2D, weight: tf.Tensor2D, scaler: SparseMatrix): tf.Tensor2D =>
        product(scaler, product(statistics, weight), { addend });
      const addend = add(add(product(x, own, { inputDropout }), amplified, amplifier), attenuated, attenuator);
      return product(statistics, plain, { ...finish, bias, addend });
    };
  };
}
