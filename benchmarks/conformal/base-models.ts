import { type ArrayGraph, meanOver, outputRow, type Target } from "@graphsure/core";
import { readGraph } from "@graphsure/core/node";
import { designFor } from "../../packages/graphsure/src/design.ts";
import { planFor } from "../../packages/graphsure/src/fit.ts";
import { infer, readingOf, sceneFor } from "../../packages/graphsure/src/network.ts";
import type { FitOptions } from "../../packages/graphsure/src/options.ts";
import type { Reading } from "../../packages/graphsure/src/predictor/state.ts";
import { prepare } from "../../packages/graphsure/src/prepare.ts";
import { trainOn } from "../../packages/graphsure/src/train-network.ts";
import { kept } from "../kept.ts";
import { quiet } from "../suite.ts";

export const ALPHA = 0.05;

export interface BaseModel {
  readonly target: Target;
  readonly reading: Reading;
  readonly work: number;
}

/** `data` is read, unless it only names the `graph` that is given. */
export async function baseModel(data: string, settings: FitOptions, graph?: ArrayGraph): Promise<BaseModel> {
  const options = { ...quiet, alpha: ALPHA, ...settings };
  const prepared = prepare(
    graph ?? (await readGraph(data, { form: "arrays", onWarning: quiet.onWarning })),
    options,
    quiet.onWarning,
  );
  const { items, target } = prepared;
  const subject = { level: items.level, task: target.task, target: target.name, classes: target.classes };
  const scene = sceneFor(prepared, settings.seed ?? 0);
  const { outputs, work } = await kept(data, settings, async () => {
    const design = await designFor(prepared, planFor(prepared, options), options);
    const { weights, work } = await trainOn(prepared, design, options);
    const { outputs } = infer({ ...design, weights, knownEdges: () => target.labels.train }, prepared.inputs, scene);
    return { outputs, work };
  });
  return { target, reading: readingOf(prepared, scene, { outputs }, subject), work };
}

export function validationLoss({ target, reading }: BaseModel): number {
  const { rows, values } = target.labels.validation;
  return meanOver(rows.length, (at) => -Math.log(outputRow(reading.estimates, rows[at])[values[at]] + 1e-12)) as number;
}

/** The mean of the outputs of models that were trained on one split. */
export function ensemble(members: readonly BaseModel[]): BaseModel {
  const [{ target, reading }] = members;
  const total = (of: (member: BaseModel) => number): number => members.reduce((sum, member) => sum + of(member), 0);
  const values = reading.estimates.values.map(
    (_, at) => total((member) => member.reading.estimates.values[at]) / members.length,
  );
  return {
    target,
    reading: { ...reading, estimates: { ...reading.estimates, values } },
    work: total((member) => member.work),
  };
}
