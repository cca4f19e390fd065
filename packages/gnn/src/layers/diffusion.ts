// Spreading embeddings over the graph, with no weights. Â is the operator "gcn", unless another is named.
import { diffusion } from "@graphsure/kernels";
import type * as tf from "@tensorflow/tfjs-core";
import type { GraphOperators, OperatorName } from "../operators.ts";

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
  return diffusion(graph.operator(name), start, hops, restart);
}
