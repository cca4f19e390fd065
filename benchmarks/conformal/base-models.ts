// The models whose outputs the conformal benchmarks calibrate. Outputs are kept, so methods can be measured again quickly.
import { existsSync, mkdirSync, readFileSync } from "node:fs";
import { deserialize, serialize } from "node:v8";
import { planMethod } from "@graphsure/conformal";
import type { Outputs, Target } from "@graphsure/core";
import { readGraph, writeAtomically } from "@graphsure/core/node";
import { readingOf } from "../../packages/graphsure/src/model.ts";
import type { FitOptions } from "../../packages/graphsure/src/options.ts";
import type { Reading } from "../../packages/graphsure/src/predictor/state.ts";
import { prepare } from "../../packages/graphsure/src/prepare.ts";
import { trainOn } from "../../packages/graphsure/src/train-network.ts";
import { fromRoot } from "../../scripts/paths.ts";
import { quiet } from "../suite.ts";

export const ALPHA = 0.05;

export interface BaseModel {
  readonly target: Target;
  readonly reading: Reading;
  readonly work: number;
  /** The time that training took. */
  readonly ms: number;
}

interface Kept {
  readonly outputs: Outputs;
  readonly work: number;
  readonly ms: number;
}

export async function baseModel(data: string, settings: FitOptions): Promise<BaseModel> {
  const options = { ...quiet, alpha: ALPHA, ...settings };
  const prepared = prepare(
    await readGraph(data, { form: "arrays", onWarning: quiet.onWarning }),
    options,
    quiet.onWarning,
  );
  const { items, target } = prepared;
  const subject = { level: items.level, task: target.task, target: target.name, classes: target.classes };
  const folder = fromRoot("build/benchmarks/outputs");
  const path = `${folder}/${[data, ...Object.entries(settings).flat()].join("-").replace(/[^\w.-]/g, "_")}`;
  if (!existsSync(path)) {
    const start = performance.now();
    const plan = planMethod(options, { items, ...subject }, "auto");
    const { outputs, work } = await trainOn(prepared, plan, options, async () => undefined);
    mkdirSync(folder, { recursive: true });
    await writeAtomically(path, serialize({ outputs, work, ms: performance.now() - start }));
  }
  const { outputs, ...cost }: Kept = deserialize(readFileSync(path));
  return { target, reading: readingOf(prepared, outputs, subject, settings.seed ?? 0), ...cost };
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
    ms: total((member) => member.ms),
  };
}
