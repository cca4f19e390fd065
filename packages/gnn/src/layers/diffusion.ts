// Spreading embeddings over the graph, with no weights. Â is the operator "gcn", unless another is named.
import { product } from "@graphsure/kernels";
import * as tf from "@tensorflow/tfjs-core";
import type { GraphOperators, OperatorName } from "../operators.ts";
import { repeat } from "./repeat.ts";

/**
 * z <- (1 - restart) Â z + restart h, `hops` times from z = h. This is APPNP (Gasteiger et al. 2019), and with no
 * restart the Â^hops h of SGC (Wu et al. 2019).
 */
export function diffuse(
  graph: GraphOperators,
  start: tf.Tensor2D,
  hops: number,
  restart: number,
  name: OperatorName = "gcn",
): tf.Tensor2D {
  const operator = graph.operator(name);
  const addend = restart > 0 ? tf.mul<tf.Tensor2D>(start, restart) : undefined;
  return repeat(hops, start, (state) => product(operator, addend ? tf.mul(state, 1 - restart) : state, { addend }));
}
