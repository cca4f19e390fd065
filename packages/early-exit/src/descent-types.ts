// SAS-GNN's inference over a shrinking set of units. A unit is a node, or a whole graph.
import type { Csr } from "@graphsure/core";
import type { Pooling } from "@graphsure/gnn";

/** relu?(x W + b), with W of [inputs, bias.length]. */
export interface DenseLayer {
  readonly weights: Float32Array;
  readonly bias: Float32Array;
  readonly relu: boolean;
}

export interface DescentStart {
  /** The operator "loopless". */
  readonly adjacency: Csr;
  readonly width: number;
  /** The encoder's output [nodes, width]. The descent copies it. */
  readonly state: Float32Array;
  /** [R | S], of [width, 2 width]. */
  readonly weights: Float32Array;
  readonly step: number;
  readonly drive?: Float32Array;
  /** If units are graphs. A unit's state is then its pooled state, and log(nodes / typicalNodes) as one more column. */
  readonly graphs?: { readonly starts: Int32Array; readonly pooling: Pooling; readonly typicalNodes: number };
}

export interface Advance {
  /** Ascending, and among those of the last call. The others are frozen: their neighbours read their last state. */
  readonly units: Int32Array;
  readonly steps: number;
  /** For each of `units`: 1 if it reads its neighbours in 16 bits. */
  readonly coarse?: Uint8Array;
  /** At most three layers to apply to the units' new states. */
  readonly probe?: readonly DenseLayer[];
}

export interface Descent {
  /** Gives the probe's outputs [units, its width], if there is one. Work follows the units listed. */
  advance(advance: Advance): Float32Array | undefined;
  /** The states of any ascending units, frozen or not, through at most three layers: [units, the last width]. */
  read(units: Int32Array, layers: readonly DenseLayer[]): Float32Array;
  /** Hands its memory on to the next descent, which then starts sooner. Results stay valid. Optional. */
  close(): void;
}
