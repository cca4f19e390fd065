// What `fit` tells of a finished run.
import { joinLabels, meanOver, optionName, type SomeLabels, type Warn } from "@graphsure/core";
import { headName } from "@graphsure/gnn";
import type { Design } from "./design.ts";
import { AVCS_CAVEAT } from "./exits/caveat.ts";
import type { Inference, NestedExits } from "./network.ts";
import type { Conformalised } from "./predictor/conformalise.ts";
import type { Prepared } from "./prepare.ts";
import { measure, type Report } from "./report.ts";
import type { TrainedNetwork } from "./train-network.ts";
import { RAW_CAVEAT } from "./uncertainty/choose-head.ts";

export interface Run {
  readonly prepared: Prepared;
  readonly design: Design;
  readonly trained: TrainedNetwork;
  readonly inference: Inference;
  readonly conformal: Conformalised;
  readonly exits?: NestedExits;
  readonly exitName?: string;
  readonly isRaw?: boolean;
}

function meanDepth({ depths }: Inference, { rows }: SomeLabels): number | undefined {
  return depths && meanOver(rows.length, (at) => depths[rows[at]]);
}

export function reportOn({
  prepared,
  design,
  trained,
  inference,
  conformal,
  exits,
  exitName: name,
  isRaw,
}: Run): Report {
  const { items, target, features, edgeFeatures } = prepared;
  const { task, split, labels } = target;
  // On a public split, all but coverage and size are taken on its whole test part, as published figures are.
  const forPoints = split.isHalved ? joinLabels(conformal.calibrationLabels, labels.test) : labels.test;
  const caveat = isRaw ? RAW_CAVEAT : inference.answers && exits?.nesting.kind === "avcs" ? AVCS_CAVEAT : split.caveat;
  const { backbone, head, memory, sampling: { anchor, members, dropoutPasses } = {} } = design.architecture;
  const { batchSize, neighbours } = design.settings;
  const validationDepth = meanDepth(inference, labels.validation);
  return {
    task,
    level: items.level,
    target: target.name,
    model: backbone.name,
    ...(design.frozen && { frozen: true }),
    head: headName(head.settings),
    ...(anchor && { anchor: anchor.place, anchors: anchor.count }),
    ...(members && { ensemble: members }),
    ...(dropoutPasses && { mcDropout: dropoutPasses }),
    ...conformal.report,
    ...(isRaw && { method: "raw", score: "none" }),
    ...(exits && name !== undefined && { exit: { name, depths: exits.open.depths, validationDepth } }),
    ...(neighbours && batchSize && { sampled: { batchSize, neighbours } }),
    ...(memory && { memory }),
    backend: design.compute.backend,
    seed: design.settings.seed,
    split: split.description,
    ...(caveat && { caveat }),
    features: features.used,
    edgeFeatures: edgeFeatures.used,
    leftOut: [...features.leftOut, ...edgeFeatures.leftOut.map((one) => ({ ...one, level: "edge" as const }))],
    epochs: trained.epochs,
    bestEpoch: trained.bestEpoch,
    msPerEpoch: trained.msPerEpoch,
    test: measure(
      task,
      conformal.estimates,
      conformal.answers(),
      labels.test,
      forPoints,
      meanDepth(inference, forPoints),
    ),
  };
}

/** Without validation labels, the budget is kept on the training rows. */
export function warnOfBudget({ design: { labels }, inference }: Run, budget: number | undefined, warn: Warn): void {
  const depth = meanDepth(inference, labels.validation) ?? meanDepth(inference, labels.train);
  if (budget === undefined || depth === undefined || depth <= budget) return;
  warn(
    `The exit policy cannot keep to a mean depth of ${budget}: its least is ${depth.toFixed(2)}. Raise ${optionName("budget")}.`,
  );
}
