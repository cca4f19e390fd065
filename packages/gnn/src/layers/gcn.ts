import type { MakeLayer } from "./layer.ts";
import { spread } from "./spread.ts";

/** Kipf and Welling 2017: Â x W + b, with Â the operator "gcn". */
export const gcnLayer: MakeLayer = (weights, name, inputWidth, width) => {
  const weight = weights.matrix(`${name}.weight`, inputWidth, width);
  const bias = weights.vector(`${name}.bias`, width, 0);
  return (x, { graph }, around) => spread(graph.operator("gcn"), x, weight, { ...around, bias });
};
