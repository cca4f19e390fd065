import { product } from "@graphsure/kernels";
import type { MakeLayer } from "./layer.ts";

/** Kipf and Welling 2017: Â x W + b, with Â the operator "gcn". */
export const gcnLayer: MakeLayer = (weights, name, inputWidth, width) => {
  const weight = weights.matrix(`${name}.weight`, inputWidth, width);
  const bias = weights.vector(`${name}.bias`, width, 0);
  return (x, { graph }, { inputDropout, ...finish } = {}) =>
    product(graph.operator("gcn"), product(x, weight, { inputDropout }), { ...finish, bias });
};
