import type { MakeLayer } from "./layer.ts";
import { operatorLayer } from "./spread.ts";

/**
 * Dv^-1 H De^-1 H^T x W + b: the mean over each hyperedge's members, and then over each node's hyperedges. A hypergraph's
 * adjacency is H De^-1 H^T, so that is the operator "walk", under which a node in no hyperedge keeps its own state.
 */
export const hgnnLayer: MakeLayer = operatorLayer("walk");
