import { join } from "node:path";
import { type ArrayGraph, checkOption, checkOptions, InputError, refuseOption, wholeNumber } from "@graphsure/core";
import { writeAtomically, writeGraph } from "@graphsure/core/node";
import type { Calibrator } from "../calibrate/calibrator.ts";
import { OutputTable } from "../calibrate/from-table.ts";
import { loadCalibratorOn } from "../calibrate/load-calibrator.ts";
import { load } from "../index.ts";
import { toJson } from "../json.ts";
import type { Model } from "../model.ts";
import { SAVED_FILES } from "../node/model-folder.ts";
import { nodePlatform } from "../node/platform.ts";
import type { Prediction } from "../predictor/predictions.ts";
import type { RunOptions } from "../shared-options.ts";
import { isCalibrator, parseDescription } from "../store/model-files.ts";
import type { RiskCoverage } from "../uncertainty/abstain.ts";
import { PREDICT_RULES, type PredictOptions } from "../uncertainty/predict-options.ts";
import { readOutputs } from "./calibrate-input.ts";
import { formatOf, namingSource, print, type ReadFlags, readData, refuseToOverwrite, warn } from "./io.ts";
import { predictionText } from "./prediction-files.ts";

type PredictFlags = ReadFlags &
  RunOptions &
  PredictOptions & {
    readonly out?: string;
    readonly json?: boolean;
    readonly riskCoverage?: string;
    readonly estimateAccuracy?: boolean;
    readonly queue?: string;
    readonly shards?: number;
  };

/** A saved model or calibrator, with the data that it is to predict. */
interface Job {
  readonly saved: Model | Calibrator;
  /** Undefined for a table of outputs. */
  readonly graph?: ArrayGraph | ArrayGraph[];
  predict(): Map<string, Prediction>;
  assign(graph: ArrayGraph): unknown;
  /** What a model was asked to say of itself. */
  judge?(): { readonly curve?: RiskCoverage; readonly estimatedAccuracy?: number };
}

const MOST_SHARDS = 10_000;

async function inShards(model: Model, graph: ArrayGraph | ArrayGraph[], flags: PredictFlags): Promise<Model> {
  const [{ withRunner }, { inferInShards }] = await Promise.all([
    import("../node/jobs/open-runner.ts"),
    import("../node/jobs/shard.ts"),
  ]);
  return withRunner({ ...flags, onWarning: warn }, (runner) => inferInShards(runner, model, graph, flags));
}

async function openJob(folder: string, data: string, flags: PredictFlags): Promise<Job> {
  const { out, json, backend, threads, edges, hyperedges, directed, encoding, decimal, queue, shards, ...forModels } =
    flags;
  const { riskCoverage, estimateAccuracy, ...asked } = forModels;
  const options = { backend, threads, onWarning: warn };
  if (isCalibrator(parseDescription((await nodePlatform.readModel(folder)).description))) {
    for (const name of Object.keys(forModels))
      refuseOption(name, `needs a model's own uncertainty, and ${folder} holds a calibrator. Leave it out`);
    for (const [name, value] of Object.entries({ queue, shards }))
      if (value !== undefined)
        refuseOption(name, `shares out a network's work, and ${folder} holds a calibrator. Leave it out`);
    const { calibrator, wanted } = await loadCalibratorOn(nodePlatform, folder, options);
    const outputs = await readOutputs(data, wanted, flags);
    const graph = outputs instanceof OutputTable ? undefined : outputs;
    return { saved: calibrator, graph, predict: () => calibrator.predict(outputs), assign: calibrator.assign };
  }
  if (shards !== undefined) checkOption("shards", shards, wholeNumber(1, MOST_SHARDS));
  checkOptions("predict", asked, PREDICT_RULES);
  const loaded = await load(folder, options);
  const graph = await readData(data, flags);
  const model =
    (queue ?? shards) === undefined ? loaded : await namingSource(data, () => inShards(loaded, graph, flags));
  return {
    saved: model,
    graph,
    predict: () => model.predict(graph, asked),
    assign: (one) => model.assign(one, asked),
    judge: () => ({
      curve: riskCoverage === undefined ? undefined : model.riskCoverage(graph),
      estimatedAccuracy: estimateAccuracy ? model.estimateAccuracy(graph) : undefined,
    }),
  };
}

export async function runPredict(folder: string, data: string, flags: PredictFlags): Promise<void> {
  const { out, json, riskCoverage } = flags;
  const file = out === undefined ? undefined : { path: out, format: formatOf(out, ["csv", "json", "gexf", "graphml"]) };
  const inputs = [data, flags.edges, flags.hyperedges, ...SAVED_FILES.map((name) => join(folder, name))];
  if (file) await refuseToOverwrite(file.path, inputs);
  if (riskCoverage !== undefined) await refuseToOverwrite(riskCoverage, [...inputs, out]);

  const { saved, graph, predict, assign, judge } = await openJob(folder, data, flags);
  const { curve, estimatedAccuracy } = (await namingSource(data, () => judge?.())) ?? {};
  const text = async (format: "csv" | "json"): Promise<Iterable<string>> =>
    predictionText(format, saved, await namingSource(data, predict), { estimatedAccuracy });
  if (file?.format === "csv" || file?.format === "json") {
    await writeAtomically(file.path, await text(file.format));
  } else if (file) {
    if (!graph || Array.isArray(graph))
      throw new InputError(
        `Cannot write ${file.path}: it would hold one graph, and ${data} ${graph ? "has many" : "is a table of outputs"}. Write .csv or .json.`,
      );
    await namingSource(data, () => assign(graph));
    await writeGraph(file.path, graph);
  }
  if (riskCoverage !== undefined) await writeAtomically(riskCoverage, `${toJson(curve)}\n`);
  if (estimatedAccuracy !== undefined && !json)
    console.error(
      `Estimated accuracy: ${(100 * estimatedAccuracy).toFixed(1)}%, from the model's confidence and with no guarantee.`,
    );
  if (json || !file) await print(await text(json ? "json" : "csv"));
}
