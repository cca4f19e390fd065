// The first half of `fit`: from prepared inputs to a trained network, with any exits and their policy.
import { type Graphs, refuseOption } from "@graphsure/core";
import {
  type ExitPlan,
  type ExitSettings,
  type Exits,
  fitExits,
  ladderOf,
  openExits,
  trainLadder,
} from "@graphsure/early-exit";
import { type Epoch, memberPrefixes, type Trained, trainMembers } from "@graphsure/gnn";
import { trainingWork } from "./choose-model.ts";
import type { Design } from "./design.ts";
import type { FitOptions } from "./options.ts";
import type { Platform } from "./platform.ts";
import type { Prepared } from "./prepare.ts";

export interface TrainedNetwork extends Trained {
  /** What the training cost, counted. */
  readonly work: number;
  /** After a resumption, only the epochs since. */
  readonly history: readonly Epoch[];
}

export interface TrainedExits {
  readonly plan: ExitPlan;
  readonly settings: ExitSettings;
  readonly exits: Exits;
  /** The network's and the policy's. */
  readonly weights: Trained["weights"];
}

export async function trainOn(
  { inputs }: Prepared,
  { architecture, settings, labels, exitPlan, frozen, compute, hooks }: Design,
  options: FitOptions,
  progressBar?: Platform["progressBar"],
): Promise<TrainedNetwork> {
  const bar =
    options.progress === false
      ? undefined
      : await progressBar?.(settings.epochs * memberPrefixes(architecture.sampling).length);
  const history: Epoch[] = [];
  const onEpoch = (epoch: Epoch): unknown => {
    history.push(epoch);
    bar?.update(epoch);
    return options.onEpoch?.(epoch);
  };
  const job = { compute, architecture, inputs, labels, settings, hooks: { ...hooks, onEpoch, signal: options.signal } };
  try {
    const ladder = exitPlan && ladderOf(architecture, exitPlan.members, exitPlan.exit === "gumbel");
    const trained = await (ladder
      ? trainLadder({ ...exitPlan, ...job, architecture: ladder })
      : trainMembers(job, frozen));
    return { ...trained, history, work: trainingWork(architecture.backbone, inputs, trained.epochs) };
  } finally {
    bar?.stop();
    compute.trim(0);
  }
}

export interface Training {
  readonly input: Graphs;
  readonly options: FitOptions;
  readonly prepared: Prepared;
  readonly design: Design;
}

type Trainer = (training: Training) => Promise<TrainedNetwork>;

export interface QueuePlatform extends Platform {
  /** Absent where no queue can be reached, as in a browser. */
  readonly trainOnQueue?: Trainer;
}

export function trainerFor({ progressBar, trainOnQueue }: QueuePlatform, { queue }: FitOptions): Trainer {
  if (queue === undefined) return ({ prepared, design, options }) => trainOn(prepared, design, options, progressBar);
  return trainOnQueue ?? refuseOption("queue", "needs Node. Leave it out");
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
