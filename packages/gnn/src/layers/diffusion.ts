// Spreading embeddings over the graph, with no weights. Â is the operator "gcn".
import { product } from "@graphsure/kernels";
import * as tf from "@tensorflow/tfjs-core";
import type { GraphOperators } from "../operators.ts";
import { repeat } from "./repeat.ts";

/**
 * z <- (1 - restart) Â z + restart h, `hops` times from z = h. This is APPNP (Gasteiger et al. 2019), and with no
 * restart the Â^hops h of SGC (Wu et al. 2019).
 */
export function diffuse(graph: GraphOperators, start: tf.Tensor2D, hops: number, restart: number): tf.Tensor2D {
  const operator = graph.operator("gcn");
  const addend = restart > 0 ? tf.mul<tf.Tensor2D>(start, restart) : undefined;
  return repeat(hops, start, (state) => product(operator, addend ? tf.mul(state, 1 - restart) : state, { addend }));
}
