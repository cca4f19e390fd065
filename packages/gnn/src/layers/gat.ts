import { attend, product } from "@graphsure/kernels";
import type { MakeLayer } from "./layer.ts";

/**
 * Veličković et al. 2018. With z = x W cut into heads, each head gives
 * sum_j softmax_j(leakyRelu(a_source . z_j + a_target . z_i)) z_j, over i's neighbours and i itself. Edge weights play no part.
 */
export function gatLayer(heads: number, attentionDropout: number): MakeLayer {
  return (weights, name, inputWidth, width) => {
    const headWidth = width / heads;
    const weight = weights.matrix(`${name}.weight`, inputWidth, width);
    const [source, target] = ["source", "target"].map((side) => weights.matrix(`${name}.${side}`, heads, headWidth));
    const bias = weights.vector(`${name}.bias`, width, 0);
    return (x, pass, { inputDropout, ...finish } = {}) => {
      const values = product(x, weight, { inputDropout });
      const weightDropout = pass.training ? pass.dropout(attentionDropout) : undefined;
      return attend(pass.graph.operator("gcn"), { values, source, target }, { ...finish, bias, weightDropout });
    };
  };
}
