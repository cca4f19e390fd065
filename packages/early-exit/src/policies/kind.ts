// A policy that is fitted after the network, which it leaves frozen.
import type { Task, VisibleLabels } from "@graphsure/core";
import type { BuiltHead, Snapshot } from "@graphsure/gnn";
import type { Compute } from "@graphsure/kernels";
import type { DenseLayer } from "../descent-types.ts";
import type { ExitPolicy, Stage } from "../policy.ts";

export interface PolicyShape {
  readonly task: Task;
  /** `head.settings` has a number's mean and deviation. */
  readonly head: BuiltHead;
  /** The depth of every exit; at least two. */
  readonly depths: readonly number[];
}

export interface PolicyJob extends PolicyShape {
  /** Rows are units. */
  readonly labels: VisibleLabels;
  readonly seed: number;
  /** The loss that the whole depth is worth (the papers' lambda), if the user gave it. */
  readonly depthCost?: number;
  /** The mean depth that will be asked for, if any. */
  readonly budget?: number;
  /** The work of a step in lower precision, as a share of one in full. */
  readonly coarseCost: number;
  /** Each exit's last layer, from `states` to `raw`. Empty if more than dense layers lie between them. */
  readonly heads: readonly DenseLayer[];
  /** Runs all units to the end. From the block before exit `coarseFrom` on, they run in lower precision. */
  trace(coarseFrom?: number): Required<Stage>[];
  readonly compute: Compute;
  readonly signal?: AbortSignal;
}

/** A fitted policy, as plain data. */
export interface PolicyData {
  readonly settings: Readonly<Record<string, number | string | boolean>>;
  readonly weights: Snapshot;
}

export interface PolicyKind {
  /** `heads` replace the exits' last layers. */
  fit(job: PolicyJob): Promise<PolicyData & { readonly heads?: readonly DenseLayer[] }>;
  /** Throws an InputError for data that do not fit, since they may come from a file. */
  open(data: PolicyData, shape: PolicyShape, compute: Compute): ExitPolicy;
}
