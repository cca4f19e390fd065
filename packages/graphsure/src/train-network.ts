// The first half of `fit`: from prepared inputs to a trained network, with any exits and their policy.
import type { Plan } from "@graphsure/conformal";
import { inputWidths, type VisibleLabels } from "@graphsure/core";
import {
  type ExitPlan,
  type ExitSettings,
  type Exits,
  fitExits,
  ladderOf,
  openExits,
  planExits,
  trainLadder,
} from "@graphsure/early-exit";
import {
  type Architecture,
  type Epoch,
  makeHead,
  type NetworkSettings,
  type Trained,
  trainNetwork,
} from "@graphsure/gnn";
import { type Compute, openCompute } from "@graphsure/kernels";
import { chooseHead, chooseModel, trainingWork } from "./choose-model.ts";
import type { FitOptions } from "./options.ts";
import type { Platform } from "./platform.ts";
import type { Prepared } from "./prepare.ts";

/** All that is settled before training. */
export interface Design {
  readonly architecture: Architecture;
  readonly settings: NetworkSettings;
  readonly labels: VisibleLabels;
  readonly exitPlan?: ExitPlan;
  readonly compute: Compute;
}

export interface TrainedNetwork extends Trained {
  /** What the training cost, counted. */
  readonly work: number;
}

export interface TrainedExits {
  readonly plan: ExitPlan;
  readonly settings: ExitSettings;
  readonly exits: Exits;
  /** The network's and the policy's. */
  readonly weights: Trained["weights"];
}

export async function designFor(
  { items, target, encoding, inputs }: Prepared,
  plan: Plan,
  options: FitOptions,
): Promise<Design> {
  const [labels, about] = [
    { train: target.labels.train, validation: target.labels.validation },
    { level: items.level, task: target.task },
  ];
  const { backbone, readout, settings } = chooseModel(options, about, inputs, labels);
  const exitPlan = planExits(options, { ...about, backbone });
  const head = makeHead(chooseHead(options, plan, target, labels));
  const architecture = { backbone, readout, head, widths: inputWidths(encoding) };
  return { architecture, settings, labels, exitPlan, compute: await openCompute(options) };
}

export async function trainOn(
  { inputs }: Prepared,
  { architecture, settings, labels, exitPlan, compute }: Design,
  options: FitOptions,
  progressBar?: Platform["progressBar"],
): Promise<TrainedNetwork> {
  const bar = options.progress === false ? undefined : await progressBar?.(settings.epochs);
  const onEpoch = (epoch: Epoch): unknown => {
    bar?.update(epoch);
    return options.onEpoch?.(epoch);
  };
  const hooks = { onEpoch, signal: options.signal };
  try {
    const ladder = exitPlan && ladderOf(architecture, exitPlan.members, exitPlan.exit === "gumbel");
    const trained = await (ladder
      ? trainLadder({ ...exitPlan, compute, ladder, inputs, labels, settings, hooks })
      : trainNetwork(compute, architecture, inputs, labels, settings, hooks));
    return { ...trained, work: trainingWork(architecture.backbone, inputs, trained.epochs) };
  } finally {
    bar?.stop();
    compute.trim(0);
  }
}

export async function policyFor(
  { inputs, target: { task } }: Prepared,
  { exitPlan: plan, settings: { seed }, ...design }: Design,
  trained: Trained["weights"],
  signal?: AbortSignal,
): Promise<TrainedExits | undefined> {
  if (!plan) return undefined;
  const { settings, weights } = await fitExits({ ...design, task, weights: trained, plan, inputs, seed, signal });
  const own = typeof plan.exit === "object" ? plan.exit : undefined;
  return { plan, settings, weights, exits: openExits({ ...design, task, weights }, settings, own) };
}
