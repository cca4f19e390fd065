import { product } from "@graphsure/kernels";
import type { MakeLayer } from "./layer.ts";
import { spread } from "./spread.ts";

/** GraphSAGE, Hamilton et al. 2017: x W_own + mean_j(x_j) W_neighbours + b. */
export const sageLayer: MakeLayer = (weights, name, inputWidth, width) => {
  const own = weights.matrix(`${name}.own`, inputWidth, width);
  const neighbours = weights.matrix(`${name}.neighbours`, inputWidth, width);
  const bias = weights.vector(`${name}.bias`, width, 0);
  return (x, { graph }, around = {}) => {
    const addend = product(x, own, { inputDropout: around.inputDropout });
    return spread(graph.operator("mean"), x, neighbours, { ...around, bias, addend });
  };
};
