import { join } from "node:path";
import { type ArrayGraph, InputError } from "@graphsure/core";
import { writeAtomically, writeGraph } from "@graphsure/core/node";
import type { Calibrator } from "../calibrate/calibrator.ts";
import { OutputTable } from "../calibrate/from-table.ts";
import { loadCalibratorOn } from "../calibrate/load-calibrator.ts";
import { load } from "../index.ts";
import type { Model } from "../model.ts";
import { SAVED_FILES } from "../node/model-folder.ts";
import { nodePlatform } from "../node/platform.ts";
import type { Prediction } from "../predictor/predictions.ts";
import type { RunOptions } from "../shared-options.ts";
import { isCalibrator, parseDescription } from "../store/model-files.ts";
import { readOutputs } from "./calibrate-input.ts";
import { formatOf, namingSource, print, type ReadFlags, readData, refuseToOverwrite, warn } from "./io.ts";
import { predictionText } from "./prediction-files.ts";

type PredictFlags = ReadFlags & RunOptions & { readonly out?: string; readonly json?: boolean };

/** A saved model or calibrator, with the data that it is to predict. */
interface Job {
  readonly saved: Model | Calibrator;
  /** Undefined for a table of outputs. */
  readonly graph?: ArrayGraph | ArrayGraph[];
  predict(): Map<string, Prediction>;
}

async function openJob(folder: string, data: string, flags: PredictFlags): Promise<Job> {
  const options = { backend: flags.backend, threads: flags.threads, onWarning: warn };
  if (isCalibrator(parseDescription((await nodePlatform.readModel(folder)).description))) {
    const { calibrator, wanted } = await loadCalibratorOn(nodePlatform, folder, options);
    const outputs = await readOutputs(data, wanted, flags);
    const graph = outputs instanceof OutputTable ? undefined : outputs;
    return { saved: calibrator, graph, predict: () => calibrator.predict(outputs) };
  }
  const model = await load(folder, options);
  const graph = await readData(data, flags);
  return { saved: model, graph, predict: () => model.predict(graph) };
}

export async function runPredict(folder: string, data: string, flags: PredictFlags): Promise<void> {
  const { out, json } = flags;
  const file = out === undefined ? undefined : { path: out, format: formatOf(out, ["csv", "json", "gexf", "graphml"]) };
  if (file) await refuseToOverwrite(file.path, [data, flags.edges, ...SAVED_FILES.map((name) => join(folder, name))]);

  const { saved, graph, predict } = await openJob(folder, data, flags);
  const text = async (format: "csv" | "json"): Promise<Iterable<string>> =>
    predictionText(format, saved, await namingSource(data, predict));
  if (file?.format === "csv" || file?.format === "json") {
    await writeAtomically(file.path, await text(file.format));
  } else if (file) {
    if (!graph || Array.isArray(graph))
      throw new InputError(
        `Cannot write ${file.path}: it would hold one graph, and ${data} ${graph ? "has many" : "is a table of outputs"}. Write .csv or .json.`,
      );
    await namingSource(data, () => saved.assign(graph));
    await writeGraph(file.path, graph);
  }
  if (json || !file) await print(await text(json ? "json" : "csv"));
}
