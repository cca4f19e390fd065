import { product } from "@graphsure/kernels";
import type { MakeLayer } from "./layer.ts";

/** GraphSAGE, Hamilton et al. 2017: x W_own + mean_j(x_j) W_neighbours + b. */
export const sageLayer: MakeLayer = (weights, name, inputWidth, width) => {
  const own = weights.matrix(`${name}.own`, inputWidth, width);
  const neighbours = weights.matrix(`${name}.neighbours`, inputWidth, width);
  const bias = weights.vector(`${name}.bias`, width, 0);
  return (x, { graph }, { inputDropout, ...finish } = {}) =>
    product(graph.operator("mean"), product(x, neighbours, { inputDropout }), {
      ...finish,
      bias,
      addend: product(x, own, { inputDropout }),
    });
};
