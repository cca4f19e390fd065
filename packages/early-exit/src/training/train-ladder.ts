// Trains the network of a model with exits. A policy that is no gate comes afterwards.
import type { GraphInputs, VisibleLabels } from "@graphsure/core";
import {
  type Epoch,
  type Lesson,
  type NetworkSettings,
  type Snapshot,
  type Trained,
  type TrainerHooks,
  trainNetwork,
  withPrefix,
} from "@graphsure/gnn";
import type { Compute } from "@graphsure/kernels";
import type { Ladder } from "../ladder.ts";
import { FIRST_GATE_BIAS, gumbelLoss } from "./gumbel.ts";
import { type ExitWeights, lossAtExits } from "./heads-at-exits.ts";
import { leavingShare } from "./rehearsal.ts";

export interface LadderJob {
  readonly compute: Compute;
  readonly ladder: Ladder;
  readonly inputs: GraphInputs;
  readonly labels: VisibleLabels;
  readonly settings: NetworkSettings;
  readonly hooks: TrainerHooks;
  readonly exitWeights: ExitWeights;
  /** Whether the policy will freeze the units that leave. */
  readonly freezes: boolean;
  readonly budget?: number;
  readonly depthCost?: number;
}

/** The share of the epochs before the gate is switched on. */
const UNGATED_SHARE = 0.5;
/** By default the whole depth is worth this share of the loss without exits; under a budget, only at first. */
const DEPTH_SHARE = { free: 0.15, budgeted: 0.5 };

/** Without a budget, freezing is rehearsed for this share of the depth. */
const USUAL_DEPTH_SHARE = 0.6;

/** Runs trainings one after another, and numbers their epochs as one. */
function series({ compute, ladder, inputs, labels, settings, hooks }: LadderJob): {
  next(epochs: number, lesson: Lesson, patience?: number): Promise<Trained & { readonly loss: number }>;
} {
  let done = 0;
  return {
    async next(epochs, lesson, patience = settings.patience) {
      let loss = Number.POSITIVE_INFINITY;
      const onEpoch = (one: Epoch): unknown => {
        loss = Math.min(loss, one.validationLoss ?? one.trainLoss);
        return hooks.onEpoch?.({ ...one, epoch: done + one.epoch });
      };
      const trained = await trainNetwork(
        compute,
        ladder,
        inputs,
        labels,
        { ...settings, epochs, patience },
        { ...hooks, ...lesson, onEpoch },
      );
      const bestEpoch = done + trained.bestEpoch;
      done += trained.epochs;
      return { ...trained, epochs: done, bestEpoch, loss };
    },
  };
}

async function trainGated(job: LadderJob): Promise<Trained> {
  const [{ ladder, settings, budget }, { next }] = [job, series(job)];
  const [{ depths }] = ladder.members;
  const ungated = await next(Math.ceil(UNGATED_SHARE * settings.epochs), {
    build: (weights) => gumbelLoss(ladder, depths, undefined, weights),
  });
  const start = new Map(ungated.weights).set("gate.bias", { shape: [2], values: FIRST_GATE_BIAS });
  if (ungated.epochs >= settings.epochs) return { ...ungated, weights: start };
  const price = { cost: job.depthCost ?? DEPTH_SHARE[budget ? "budgeted" : "free"] * ungated.loss, budget };
  // Meeting a budget first raises the loss for many epochs, which must not look like the end of progress.
  return next(
    settings.epochs - ungated.epochs,
    {
      start,
      build: (weights) => gumbelLoss(ladder, depths, price, weights),
    },
    budget ? 0 : undefined,
  );
}

/** A chain's members share the epochs equally. */
export async function trainLadder(job: LadderJob): Promise<Trained> {
  const [{ ladder, settings, exitWeights }, { next }] = [job, series(job)];
  if (ladder.isGated) return trainGated(job);
  const snapshots: Snapshot[] = [];
  let last: Trained | undefined;
  for (const { prefix, depths } of ladder.members) {
    const epochs = Math.ceil(settings.epochs / ladder.members.length);
    // Graphs that leave do not disturb the others.
    const rehearses = job.freezes && ladder.readout.level === "node";
    const loss = {
      exitWeights,
      leavingShare: rehearses ? leavingShare(depths, job.budget ?? USUAL_DEPTH_SHARE * depths[depths.length - 1]) : 0,
    };
    last = await next(epochs, { build: (weights) => lossAtExits(ladder, depths, loss, weights) });
    snapshots.push(withPrefix(prefix, last.weights));
  }
  return { ...(last as Trained), weights: new Map(snapshots.flatMap((snapshot) => [...snapshot])) };
}
