// Trains the network of a model with exits. A policy that is no gate comes afterwards.
import { joinTrainings, type Trained, type TrainingJob, trainingSeries, withPrefix } from "@graphsure/gnn";
import type { Ladder } from "../ladder.ts";
import type { Inherited } from "../plan.ts";
import { FIRST_GATE_BIAS, gumbelLoss } from "./gumbel.ts";
import { type ExitWeights, lossAtExits } from "./heads-at-exits.ts";
import { leavingShare } from "./rehearsal.ts";

export interface LadderJob extends TrainingJob {
  readonly architecture: Ladder;
  readonly exitWeights: ExitWeights;
  /** Whether the policy will freeze the units that leave. */
  readonly freezes: boolean;
  readonly budget?: number;
  readonly depthCost?: number;
  readonly inherited?: Inherited;
}

/** The share of the epochs before the gate is switched on. */
const UNGATED_SHARE = 0.5;
/** By default the whole depth is worth this share of the loss without exits; under a budget, only at first. */
const DEPTH_SHARE = { free: 0.15, budgeted: 0.5 };
/** The least that stands for the loss of a head that is not plain, since a log-likelihood may be 0 or below. */
const LEAST_WORTH = 0.1;

/** Without a budget, freezing is rehearsed for this share of the depth. */
const USUAL_DEPTH_SHARE = 0.6;

async function trainGated(job: LadderJob): Promise<Trained> {
  const [{ architecture: ladder, settings, budget }, next] = [job, trainingSeries(job)];
  const [{ depths }] = ladder.members;
  const ungated = await next(
    { epochs: Math.ceil(UNGATED_SHARE * settings.epochs) },
    {
      build: (weights) => gumbelLoss(ladder, depths, undefined, weights),
    },
  );
  const start = new Map(ungated.weights).set("gate.bias", { shape: [2], values: FIRST_GATE_BIAS });
  if (ungated.epochs >= settings.epochs) return { ...ungated, weights: start };
  const { lowestLoss = 0 } = ungated;
  const worth = ladder.head.settings.recipe ? Math.max(Math.abs(lowestLoss), LEAST_WORTH) : lowestLoss;
  const price = { cost: job.depthCost ?? DEPTH_SHARE[budget ? "budgeted" : "free"] * worth, budget };
  // Meeting a budget first raises the loss for many epochs, which must not look like the end of progress.
  return next(
    { epochs: settings.epochs - ungated.epochs, patience: budget ? 0 : settings.patience },
    {
      start,
      build: (weights) => gumbelLoss(ladder, depths, price, weights),
    },
  );
}

/** A chain's members share the epochs equally. */
export async function trainLadder(job: LadderJob): Promise<Trained> {
  const [{ architecture: ladder, settings, exitWeights, inherited }, next] = [job, trainingSeries(job)];
  if (ladder.isGated) return trainGated(job);
  if (inherited && !inherited.isStart) return { weights: inherited.weights, epochs: 0, bestEpoch: 0, msPerEpoch: 0 };
  const members: Trained[] = [];
  for (const { prefix, depths } of ladder.members) {
    const epochs = Math.ceil(settings.epochs / ladder.members.length);
    // Graphs that leave do not disturb the others.
    const rehearses = job.freezes && ladder.readout.level === "node";
    const loss = {
      exitWeights,
      leavingShare: rehearses ? leavingShare(depths, job.budget ?? USUAL_DEPTH_SHARE * depths[depths.length - 1]) : 0,
    };
    const trained = await next(
      { epochs, countsStart: inherited?.isStart },
      { start: inherited?.weights, build: (weights) => lossAtExits(ladder, depths, loss, weights) },
    );
    members.push({ ...trained, weights: withPrefix(prefix, trained.weights) });
  }
  return joinTrainings(members);
}
