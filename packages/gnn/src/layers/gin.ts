import { product } from "@graphsure/kernels";
import { linearLayer, type MakeLayer } from "./layer.ts";

/** GIN-0, Xu et al. 2019: MLP(x_i + sum_j x_j). The MLP's first product comes before the sum, so sparse x stays sparse. */
export const ginLayer: MakeLayer = (weights, name, inputWidth, width) => {
  const weight = weights.matrix(`${name}.inner.weight`, inputWidth, width);
  const bias = weights.vector(`${name}.inner.bias`, width, 0);
  const outer = linearLayer(weights, `${name}.outer`, width, width);
  return (x, pass, { inputDropout, ...finish } = {}) => {
    const projected = product(x, weight, { inputDropout });
    return outer(product(pass.graph.operator("sum"), projected, { bias, addend: projected, relu: true }), pass, finish);
  };
};
