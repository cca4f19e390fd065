// A trained network's outputs, on which conformal methods are then compared.
import { type ArrayGraph, meanOver, outputRow, type Target, warnOnConsole } from "@graphsure/core";
import { designFor } from "../../../design.ts";
import { planFor } from "../../../fit.ts";
import { infer, readingOf, sceneFor } from "../../../network.ts";
import type { FitOptions } from "../../../options.ts";
import type { Reading } from "../../../predictor/state.ts";
import { prepare } from "../../../prepare.ts";
import { trainOn } from "../../../train-network.ts";

export const ALPHA = 0.05;

export interface BaseModel {
  readonly target: Target;
  readonly reading: Reading;
  readonly work: number;
  readonly running: Pick<FitOptions, "backend" | "threads">;
}

/** Gives what `train` does, perhaps from an earlier time. */
type Keep = <T>(train: () => Promise<T>) => Promise<T>;

export async function baseModel(
  graph: ArrayGraph,
  settings: FitOptions,
  keep: Keep = (train) => train(),
): Promise<BaseModel> {
  const options = { alpha: ALPHA, ...settings };
  const prepared = prepare(graph, options, options.onWarning ?? warnOnConsole);
  const { items, target } = prepared;
  const subject = { level: items.level, task: target.task, target: target.name, classes: target.classes };
  const scene = sceneFor(prepared, settings.seed ?? 0);
  const { outputs, work } = await keep(async () => {
    const design = await designFor(prepared, planFor(prepared, options), options);
    const { weights, work } = await trainOn(prepared, design, options);
    const { outputs } = infer({ ...design, weights, knownEdges: () => target.labels.train }, prepared.inputs, scene);
    return { outputs, work };
  });
  const running = { backend: options.backend, threads: options.threads };
  return { target, reading: readingOf(prepared, scene, { outputs }, subject), work, running };
}

export function validationLoss({ target, reading }: BaseModel): number {
  const { rows, values } = target.labels.validation;
  return meanOver(rows.length, (at) => -Math.log(outputRow(reading.estimates, rows[at])[values[at]] + 1e-12)) as number;
}

/** The mean of the outputs of models that were trained on one split. */
export function ensemble(members: readonly BaseModel[]): BaseModel {
  const [{ target, reading, running }] = members;
  const total = (of: (member: BaseModel) => number): number => members.reduce((sum, member) => sum + of(member), 0);
  const values = reading.estimates.values.map(
    (_, at) => total((member) => member.reading.estimates.values[at]) / members.length,
  );
  return {
    target,
    reading: { ...reading, estimates: { ...reading.estimates, values } },
    work: total((member) => member.work),
    running,
  };
}
