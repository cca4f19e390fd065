// Settles what `fit` trains, and how.
import type { Plan } from "@graphsure/conformal";
import { inputWidths, type VisibleLabels, warnOnConsole } from "@graphsure/core";
import { type ExitPlan, planExits } from "@graphsure/early-exit";
import type { Architecture, NetworkSettings, Snapshot, TrainerHooks } from "@graphsure/gnn";
import { type Compute, openCompute } from "@graphsure/kernels";
import { chooseModel } from "./choose-model.ts";
import { withCheckpoints } from "./large/checkpoints.ts";
import { chooseBatches } from "./large/choose-batches.ts";
import type { Inside } from "./model.ts";
import type { FitOptions } from "./options.ts";
import type { Platform } from "./platform.ts";
import type { Prepared } from "./prepare.ts";
import { trainingNoiseFor } from "./robust/plan.ts";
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
  /** For the trainer, beside the user's. */
  readonly hooks?: TrainerHooks;
  /** Called once the model is complete. */
  finish?(): Promise<void>;
}

export async function designFor(
  prepared: Prepared,
  plan: Plan,
  options: FitOptions,
  base?: Inside,
  platform?: Platform,
): Promise<Design> {
  const { items, target, encoding, inputs } = prepared;
  const [labels, about] = [
    { train: target.labels.train, validation: target.labels.validation },
    { level: items.level, task: target.task },
  ];
  const { onWarning: warn = warnOnConsole, memory } = options;
  const choice = chooseModel(options, about, inputs, labels, base?.architecture);
  const { backbone, readout, settings: plain } = chooseBatches(choice, options, inputs, warn);
  const settings = { ...plain, ...trainingNoiseFor(prepared, readout, options) };
  const sampling = chooseSampling(options, plan, backbone);
  const head = chooseHead(options, plan, prepared, Boolean(sampling?.isScaled), warn);
  const architecture = { backbone, readout, head, sampling, widths: inputWidths(encoding), memory };
  const exitPlan = planExits(options, architecture, target.task);
  checkSampling(architecture, items.count);
  const compute = await openCompute(options);
  const design = { architecture, settings, labels, exitPlan, frozen: base?.state.weights, compute };
  return withCheckpoints(design, inputs, options, platform, warn);
}
