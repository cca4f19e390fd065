// A node that leaves is frozen, which changes what its neighbours read. A network that never met frozen neighbours does
// badly among them, so training rehearses it: at each exit the surest share of the running nodes leaves.
import type { Outputs } from "@graphsure/core";
import type { BuiltHead } from "@graphsure/gnn";
import { doubtsOf } from "../policies/doubts.ts";

const TASK_OF_HEAD = {
  softmax: "classification",
  sigmoid: "multilabel",
  value: "regression",
  quantile: "regression",
} as const;

/** The share that must leave at each exit for this mean depth. */
export function leavingShare(depths: readonly number[], meanDepth: number): number {
  const depthAt = (share: number): number =>
    depths.reduce((sum, depth, exit) => sum + (depth - (depths[exit - 1] ?? 0)) * (1 - share) ** exit, 0);
  let [low, high] = [0, 1];
  while (high - low > 1e-4) {
    const share = (low + high) / 2;
    if (depthAt(share) > meanDepth) low = share;
    else high = share;
  }
  return low;
}

/** For one pass: given each exit's raw outputs in turn, gives 1 for the nodes that go on. */
export function rehearsal(head: BuiltHead, share: number): (raw: Float32Array) => Float32Array {
  let [running, before]: [Float32Array?, Outputs?] = [];
  return (raw) => {
    const outputs = head.read(raw);
    const doubts = doubtsOf({ task: TASK_OF_HEAD[head.settings.kind], head }, outputs, () => before);
    const was = running ?? new Float32Array(doubts.length).fill(1);
    const sorted = doubts.filter((_, node) => was[node] === 1).sort();
    const least = sorted[Math.floor(share * sorted.length)];
    [running, before] = [was.map((goes, node) => goes * Number(doubts[node] >= least)), outputs];
    return running;
  };
}
