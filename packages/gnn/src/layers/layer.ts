import { type Matrix, type ProductOptions, product } from "@graphsure/kernels";
import type { Tensor2D } from "@tensorflow/tfjs-core";
import type { Pass, Weights } from "../backbone.ts";

/** What a layer fuses with its own products: dropout before it, and a ReLU and dropout after. */
export type Around = Pick<ProductOptions, "inputDropout" | "relu" | "dropout">;

/** From [nodes, input width] to [nodes, width]. */
export type Layer = (x: Matrix, pass: Pass, around?: Around) => Tensor2D;

export type MakeLayer = (weights: Weights, name: string, inputWidth: number, width: number) => Layer;

/** x W + b */
export const linearLayer: MakeLayer = (weights, name, inputWidth, width) => {
  const weight = weights.matrix(`${name}.weight`, inputWidth, width);
  const bias = weights.vector(`${name}.bias`, width, 0);
  return (x, _pass, around) => product(x, weight, { ...around, bias });
};
