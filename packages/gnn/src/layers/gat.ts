import { attend, product } from "@graphsure/kernels";
import * as tf from "@tensorflow/tfjs-core";
import type { MakeLayer } from "./layer.ts";

/**
 * Veličković et al. 2018. With z = x W cut into heads, each head gives
 * sum_j softmax_j(leakyRelu(a_source . z_j + a_target . z_i)) z_j, over i's neighbours and i itself. Edge weights play no part.
 */
export function gatLayer(heads: number, attentionDropout: number): MakeLayer {
  return (weights, name, inputWidth, width) => {
    const headWidth = width / heads;
    const weight = weights.matrix(`${name}.weight`, inputWidth, width);
    const sides = ["source", "target"].map((side) => weights.matrix(`${name}.${side}`, heads, headWidth));
    const bias = weights.vector(`${name}.bias`, width, 0);
    // [heads, width]: 1 where the column belongs to the head.
    const membership = new Float32Array(heads * width).map((_, at) =>
      Number(Math.floor(at / width) === Math.floor((at % width) / headWidth)),
    );
    return (x, pass, { inputDropout, ...finish } = {}) => {
      const values = product(x, weight, { inputDropout });
      const mask = tf.tensor2d(membership, [heads, width]);
      const [source, target] = sides.map((side) =>
        tf.matMul<tf.Tensor2D>(values, tf.mul(mask, tf.reshape(side, [width])), false, true),
      );
      const weightDropout = pass.training ? pass.dropout(attentionDropout) : undefined;
      return attend(pass.graph.operator("gcn"), { values, source, target }, { ...finish, bias, weightDropout });
    };
  };
}
