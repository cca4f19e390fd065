// A trained ladder with its policy: fitting the policy, and opening both again.
import { pointLosses } from "@graphsure/conformal";
import { type GraphInputs, InputError, meanOver, once, quote, type Task, type VisibleLabels } from "@graphsure/core";
import {
  type Architecture,
  allRows,
  type Batch,
  batcherFor,
  rowCount,
  type Snapshot,
  snapshotUnder,
  withPrefix,
} from "@graphsure/gnn";
import type { Compute } from "@graphsure/kernels";
import { eagernessFor } from "./budget.ts";
import { coarseCost } from "./descent.ts";
import type { DenseLayer } from "./descent-types.ts";
import { type OpenLadder, openLadder } from "./inference/open-ladder.ts";
import { type Course, traceExits } from "./inference/run.ts";
import { checked, type Route } from "./inference/walk.ts";
import { type Ladder, type Member, sasSettings } from "./ladder.ts";
import type { ExitPlan } from "./plan.ts";
import { confidence } from "./policies/confidence.ts";
import { gumbel } from "./policies/gumbel.ts";
import { jei } from "./policies/jei.ts";
import type { PolicyData, PolicyKind } from "./policies/kind.ts";
import { quee } from "./policies/quee.ts";
import { COARSE, type ExitPolicy, STAY, type Stage } from "./policy.ts";
import { publishedMembers } from "./training/chain.ts";

/** Exits as a saved model holds them. A policy's weights are among the network's. */
export interface ExitSettings {
  readonly name: string;
  /** Set for a user's own policy, which `load` must be given. */
  readonly own?: true;
  readonly members: readonly Member[];
  readonly eagerness: number;
  readonly policy: PolicyData["settings"];
  readonly setSize?: number;
}

export interface Exits extends Route {
  readonly open: OpenLadder;
}

const KINDS = new Map<string, PolicyKind>(Object.entries({ confidence, jei, quee }));
const POLICY_PREFIX = "policy.";

export function ladderOf(architecture: Architecture, members: readonly Member[], isGated: boolean): Ladder {
  return { ...architecture, members, isGated };
}

export interface ExitModel {
  readonly compute: Compute;
  readonly architecture: Architecture;
  readonly task: Task;
  readonly weights: Snapshot;
}

export function openExits(
  { compute, architecture, task, weights }: ExitModel,
  settings: ExitSettings,
  given?: ExitPolicy,
): Exits {
  const { name, own, members, eagerness } = settings;
  const open = openLadder(compute, ladderOf(architecture, members, !own && name === "gumbel"), weights);
  if (own && given?.name !== name)
    throw new InputError(
      `It was trained with an exit policy of your own, ${quote(name)}, and holds no code. Open it from a script, with the option exit set to that policy.`,
    );
  if (own) return { open, eagerness, policy: checked(given as ExitPolicy) };
  if (name === "set" || name === "anytime") return { open, eagerness };
  const data = { settings: settings.policy, weights: snapshotUnder(POLICY_PREFIX, weights) };
  const policy = open.gate
    ? gumbel
    : KINDS.get(name)?.open(data, { task, head: architecture.head, depths: open.depths }, compute);
  if (!policy) throw new InputError(`Its exit policy ${quote(name)} is unknown to this release. Upgrade Graphsure.`);
  return { open, eagerness, policy };
}

/** For all units, or for enough of them to hold `rows`. With `keep`, the batches are made once for many runs. */
export function courseOn(exits: Exits, inputs: GraphInputs, rows?: Int32Array, keep = false): Course {
  const { readout } = exits.open.ladder;
  const count = rowCount(readout, inputs);
  const batcher = batcherFor(readout.level, inputs);
  const batches = (): Iterable<Batch> => batcher(rows?.toSorted() ?? allRows(count));
  return { ...exits, count, batches: keep ? once(() => [...batches()]) : batches };
}

/** None where the exits have more than dense layers on top. */
export function lastLayers({ exits }: OpenLadder): DenseLayer[] {
  return exits.flatMap(({ layers }) => layers.slice(-1));
}

export interface PolicyFit extends ExitModel {
  readonly plan: ExitPlan;
  readonly inputs: GraphInputs;
  readonly labels: VisibleLabels;
  readonly seed: number;
  readonly signal?: AbortSignal;
}

async function withPolicy(job: PolicyFit, kind: PolicyKind, open: OpenLadder): Promise<PolicyData> {
  const { architecture, inputs, plan } = job;
  const whole = courseOn({ open, eagerness: 0 }, inputs);
  const lowering = (from: number): ExitPolicy => ({
    name: "lowering",
    decide: ({ exit, rows }) => new Uint8Array(rows.length).fill(exit + 1 >= from ? COARSE : STAY),
  });
  const {
    settings,
    weights,
    heads = [],
  } = await kind.fit({
    ...job,
    head: architecture.head,
    depths: open.depths,
    depthCost: plan.depthCost,
    budget: plan.budget,
    coarseCost: coarseCost(inputs.adjacency, sasSettings(architecture).width),
    heads: lastLayers(open),
    trace: (from) =>
      traceExits({ ...whole, policy: from === undefined ? undefined : lowering(from) }, true) as Required<Stage>[],
  });
  const all = new Map([...job.weights, ...withPrefix(POLICY_PREFIX, weights)]);
  for (const [exit, { weights: matrix, bias }] of heads.entries()) {
    all.set(`${open.exits[exit].headName}.weight`, {
      shape: [matrix.length / bias.length, bias.length],
      values: matrix,
    });
    all.set(`${open.exits[exit].headName}.bias`, { shape: [bias.length], values: bias });
  }
  return { settings, weights: all };
}

/** Fits the policy of a trained ladder, prunes a chain, and meets the budget. It gives all the model's weights. */
export async function fitExits(
  job: PolicyFit,
): Promise<{ readonly settings: ExitSettings; readonly weights: Snapshot }> {
  const { compute, architecture, task, plan, inputs, labels } = job;
  const { exit, budget, setSize } = plan;
  const open = openLadder(compute, ladderOf(architecture, plan.members, exit === "gumbel"), job.weights);
  const held = labels.validation.rows.length > 0 ? labels.validation : labels.train;
  const lossOf = ({ outputs }: Stage): number => {
    const losses = pointLosses(outputs, held, task);
    return meanOver(losses.length, (at) => losses[at]) as number;
  };
  const members =
    plan.members.length > 1
      ? publishedMembers(
          plan.members,
          traceExits(courseOn({ open, eagerness: 0 }, inputs, held.rows), false).map(lossOf),
        )
      : plan.members;

  const kind = typeof exit === "string" ? KINDS.get(exit) : undefined;
  const { settings: policy, weights } = kind
    ? await withPolicy(job, kind, open)
    : { settings: {}, weights: job.weights };
  const named = typeof exit === "string" ? { name: exit } : { name: exit.name, own: true as const };
  const settings = { ...named, members, eagerness: 0, policy, setSize };
  if (budget === undefined) return { settings, weights };
  const exits = openExits({ ...job, weights }, settings, typeof exit === "string" ? undefined : exit);
  const eagerness = await eagernessFor(courseOn(exits, inputs, held.rows, true), held.rows, budget, job.signal);
  return { settings: { ...settings, eagerness }, weights };
}
