// A built-in network as rounds of message passing, so that it can run on part of a graph at a time.
import { type Matrix, product } from "@graphsure/kernels";
import type { Tensor2D } from "@tensorflow/tfjs-core";
import type { Network, Pass } from "../backbone.ts";
import { allRows, picker } from "../batches.ts";
import type { OperatorName } from "../operators.ts";

export interface Staged<State = Tensor2D> {
  readonly state: State;
  /** What later stages read again, each node of its own row only. */
  readonly kept?: Tensor2D;
}

export interface Stages {
  /** Sees no edges. Without it, the features are the first state. */
  encode?(features: Matrix, pass: Pass): Staged;
  readonly rounds: number;
  /** Reads one hop, and gives the next state of the first `rows` nodes. */
  round(at: number, from: Staged<Matrix>, pass: Pass, rows: number): Tensor2D;
  /** Sees no edges. */
  finish?(from: Staged, pass: Pass): Tensor2D;
  /** What a round reads of the neighbours: only their states' sum under this operator, each one's state, or nothing. */
  readonly reads: OperatorName | "each" | "none";
  /** Whether training drops some of the features in the first round, which must come before any sum. */
  readonly dropsFeatures?: boolean;
}

const stagesOfNetwork = new WeakMap<Network, Stages>();

/** Running the stages in turn must give what `network.forward` gives, and draw its dropouts in the same order. */
export function withStages(network: Network, stages: Stages): Network {
  stagesOfNetwork.set(network, stages);
  return network;
}

export function stagesOf(network: Network): Stages | undefined {
  return stagesOfNetwork.get(network);
}

export function firstRows(x: Tensor2D, rows: number): Tensor2D {
  return rows === x.shape[0] ? x : product(picker(allRows(rows), x.shape[0]), x);
}
