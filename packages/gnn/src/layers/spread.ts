import { applyFinish, type Matrix, type ProductOptions, product, SparseMatrix } from "@graphsure/kernels";
import type { Tensor2D } from "@tensorflow/tfjs-core";
import type { OperatorName } from "../operators.ts";
import type { MakeLayer } from "./layer.ts";

/** finish(A dropout(x) W). The sum over neighbours goes first where x is the narrower. */
export function spread(operator: SparseMatrix, x: Matrix, weight: Tensor2D, options: ProductOptions): Tensor2D {
  const { inputDropout, ...finish } = options;
  if (x instanceof SparseMatrix || weight.shape[0] >= weight.shape[1])
    return product(operator, product(x, weight, { inputDropout }), finish);
  return product(product(operator, applyFinish(x, { dropout: inputDropout })), weight, finish);
}

/** A x W + b, with A the named operator. */
export function operatorLayer(operator: OperatorName): MakeLayer {
  return (weights, name, inputWidth, width) => {
    const weight = weights.matrix(`${name}.weight`, inputWidth, width);
    const bias = weights.vector(`${name}.bias`, width, 0);
    return (x, { graph }, around) => spread(graph.operator(operator), x, weight, { ...around, bias });
  };
}
