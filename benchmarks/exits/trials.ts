// One point of quality against time: a SAS-GNN of fixed depth, or one with exits and a policy.
import { answersWithin, calibrateRows, fitMethod, scoreRows } from "@graphsure/conformal";
import { joinLabels, meanOver, type SomeLabels } from "@graphsure/core";
import { readGraph } from "@graphsure/core/node";
import { type Answered, courseOn, type Exits, narrowing, openExits, runExits } from "@graphsure/early-exit";
import type { Snapshot } from "@graphsure/gnn";
import { type Design, designFor } from "../../packages/graphsure/src/design.ts";
import { nest } from "../../packages/graphsure/src/exits/nest.ts";
import { planFor } from "../../packages/graphsure/src/fit.ts";
import { sceneFor } from "../../packages/graphsure/src/network.ts";
import type { FitOptions } from "../../packages/graphsure/src/options.ts";
import { type Prepared, prepare } from "../../packages/graphsure/src/prepare.ts";
import { measure } from "../../packages/graphsure/src/report.ts";
import { policyFor, trainOn } from "../../packages/graphsure/src/train-network.ts";
import { kept } from "../kept.ts";
import { type Measurement, quiet, THREADS } from "../suite.ts";

let last: { readonly data: string; readonly prepared: Prepared } | undefined;

async function preparedFor(data: string): Promise<Prepared> {
  if (last?.data !== data)
    last = {
      data,
      prepared: prepare(await readGraph(data, { form: "arrays", onWarning: quiet.onWarning }), {}, quiet.onWarning),
    };
  return last.prepared;
}

export function weightsFor(data: string, training: FitOptions): Promise<Snapshot> {
  return kept(data, training, async () => {
    const [prepared, options] = [await preparedFor(data), { ...quiet, method: "split", ...training } as const];
    return (await trainOn(prepared, await designFor(prepared, planFor(prepared, options), options), options)).weights;
  });
}

/** A fixed depth runs on the same kernels, as a network with one exit. */
function oneExit(design: Design, { target }: Prepared, depth: number, trained: Snapshot): Exits {
  const renamed = (name: string): string => (/^(head|readout)\./.test(name) ? `exits.${depth}.${name}` : name);
  const weights = new Map([...trained].map(([name, tensor]) => [renamed(name), tensor]));
  const settings = { name: "anytime", members: [{ prefix: "", depths: [depth] }], eagerness: 0, policy: {} };
  return openExits({ ...design, task: target.task, weights }, settings);
}

export interface Trial {
  readonly measured: Measurement;
  /** The pass to time. */
  run(): unknown;
}

/** `policy` holds the options that do not change the training. Nodes are all timed; of graphs, the test part is. */
export async function trial(data: string, training: FitOptions, policy: FitOptions = {}): Promise<Trial> {
  const [weights, prepared] = [await weightsFor(data, training), await preparedFor(data)];
  const [{ inputs, target, items }, options] = [
    prepared,
    { ...quiet, method: "split", ...training, ...policy, threads: THREADS } as const,
  ];
  const { labels, task, classes } = target;
  const [plan, scene] = [planFor(prepared, options), sceneFor(prepared, 0)];
  const design = await designFor(prepared, plan, options);
  const fitted = await policyFor(prepared, design, weights);
  const exits = fitted?.exits ?? oneExit(design, prepared, Number(options.depth), weights);
  const sets =
    options.exit === "set" && fitted ? await nest(fitted, plan, { inputs, scene, labels }, quiet.onWarning) : undefined;

  const held = joinLabels(labels.calibration, labels.test);
  const runner = (rows: Int32Array): (() => Answered) => {
    const course = courseOn(exits, inputs, rows.toSorted(), true);
    return () =>
      sets
        ? ([...narrowing(course, sets.nesting, { ...sets.job, scene }, sets.setSize)].at(-1) as Answered)
        : runExits(course);
  };
  const result = runner(joinLabels(held, labels.validation).rows)();
  const { outputs, depths } = result;
  const { method } = await fitMethod(plan, {
    estimates: outputs,
    scene,
    labels,
    openCompute: async () => design.compute,
  });
  const job = { method, scored: scoreRows(method, outputs, scene), scene, classes, warn: quiet.onWarning };
  const plain = answersWithin(job.scored, calibrateRows(job, labels.calibration, () => held.rows).threshold);
  const answers = "answers" in result ? (result.answers as typeof plain) : plain;
  const qualityOn = (part: SomeLabels): number | undefined =>
    measure(task, outputs, answers, labels.test, part)[metricOf(items.roles.metric)];
  const { coverage, meanSize, meanWidth } = measure(task, outputs, answers, labels.test);
  const measured = {
    depth: meanOver(held.rows.length, (at) => depths[held.rows[at]]),
    validation: qualityOn(labels.validation),
    quality: qualityOn(held),
    coverage,
    size: meanSize ?? meanWidth,
  };
  return { measured, run: runner(held.rows) };
}

function metricOf(
  metric: Prepared["items"]["roles"]["metric"] = "accuracy",
): "accuracy" | "auc" | "averagePrecision" | "r2" {
  return metric === "rmse" ? "r2" : metric;
}
