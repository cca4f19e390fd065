// The first half of `fit`: from prepared inputs to a trained network and its outputs.
import type { Plan } from "@graphsure/conformal";
import { inputWidths, type Outputs } from "@graphsure/core";
import { type Epoch, type HeadSettings, makeHead, runNetwork, type Trained, trainNetwork } from "@graphsure/gnn";
import { type Compute, openCompute } from "@graphsure/kernels";
import { chooseHead, chooseModel, type ModelChoice, trainingWork } from "./choose-model.ts";
import type { FitOptions } from "./options.ts";
import type { Platform } from "./platform.ts";
import type { Prepared } from "./prepare.ts";

export interface TrainedNetwork extends ModelChoice, Trained {
  readonly head: HeadSettings;
  readonly compute: Compute;
  readonly outputs: Outputs;
  /** What the training cost, counted. */
  readonly work: number;
}

export async function trainOn(
  { items, target, encoding, inputs }: Prepared,
  plan: Plan,
  options: FitOptions,
  progressBar: Platform["progressBar"],
): Promise<TrainedNetwork> {
  const visible = { train: target.labels.train, validation: target.labels.validation };
  const choice = chooseModel(options, { level: items.level, task: target.task }, inputs, visible);
  const { backbone, readout, settings } = choice;
  const head = chooseHead(options, plan, target, visible);
  const architecture = { backbone, readout, head: makeHead(head), widths: inputWidths(encoding) };

  const compute = await openCompute(options);
  const bar = options.progress === false ? undefined : await progressBar(settings.epochs);
  const onEpoch = (epoch: Epoch): unknown => {
    bar?.update(epoch);
    return options.onEpoch?.(epoch);
  };
  try {
    const trained = await trainNetwork(compute, architecture, inputs, visible, settings, {
      onEpoch,
      signal: options.signal,
    });
    const outputs = runNetwork(compute, architecture, trained.weights, { ...inputs, known: visible.train });
    return { ...choice, ...trained, head, compute, outputs, work: trainingWork(backbone, inputs, trained.epochs) };
  } finally {
    bar?.stop();
    compute.trim(0);
  }
}
