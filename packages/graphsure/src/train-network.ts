// The first half of `fit`: from prepared inputs to a trained network, with any exits and their policy.
import type { Plan } from "@graphsure/conformal";
import { inputWidths, type VisibleLabels, warnOnConsole } from "@graphsure/core";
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
  memberPrefixes,
  type NetworkSettings,
  type Snapshot,
  type Trained,
  trainMembers,
} from "@graphsure/gnn";
import { type Compute, openCompute } from "@graphsure/kernels";
import { chooseModel, trainingWork } from "./choose-model.ts";
import type { Inside } from "./model.ts";
import type { FitOptions } from "./options.ts";
import type { Platform } from "./platform.ts";
import type { Prepared } from "./prepare.ts";
import { chooseHead } from "./uncertainty/choose-head.ts";
import { checkSampling, chooseSampling } from "./uncertainty/choose-sampling.ts";

/** All that is settled before training. */
export interface Design {
  readonly architecture: Architecture;
  readonly settings: NetworkSettings;
  readonly labels: VisibleLabels;
  readonly exitPlan?: ExitPlan;
  /** The weights of a backbone that is not trained again. */
  readonly frozen?: Snapshot;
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

export async function designFor(prepared: Prepared, plan: Plan, options: FitOptions, base?: Inside): Promise<Design> {
  const { items, target, encoding, inputs } = prepared;
  const [labels, about] = [
    { train: target.labels.train, validation: target.labels.validation },
    { level: items.level, task: target.task },
  ];
  const { backbone, readout, settings } = chooseModel(options, about, inputs, labels, base?.architecture);
  const sampling = chooseSampling(options, plan, backbone);
  const head = chooseHead(options, plan, prepared, Boolean(sampling?.isScaled), options.onWarning ?? warnOnConsole);
  const architecture = { backbone, readout, head, sampling, widths: inputWidths(encoding) };
  const exitPlan = planExits(options, architecture, target.task);
  checkSampling(architecture, items.count);
  return { architecture, settings, labels, exitPlan, frozen: base?.state.weights, compute: await openCompute(options) };
}

export async function trainOn(
  { inputs }: Prepared,
  { architecture, settings, labels, exitPlan, frozen, compute }: Design,
  options: FitOptions,
  progressBar?: Platform["progressBar"],
): Promise<TrainedNetwork> {
  const bar =
    options.progress === false
      ? undefined
      : await progressBar?.(settings.epochs * memberPrefixes(architecture.sampling).length);
  const onEpoch = (epoch: Epoch): unknown => {
    bar?.update(epoch);
    return options.onEpoch?.(epoch);
  };
  const job = { compute, architecture, inputs, labels, settings, hooks: { onEpoch, signal: options.signal } };
  try {
    const ladder = exitPlan && ladderOf(architecture, exitPlan.members, exitPlan.exit === "gumbel");
    const trained = await (ladder
      ? trainLadder({ ...exitPlan, ...job, architecture: ladder })
      : trainMembers(job, frozen));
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
