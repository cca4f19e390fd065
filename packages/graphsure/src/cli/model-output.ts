// What `train` and `tune` write and say of a trained model.
import { join } from "node:path";
import { type Graphs, itemsOf, once } from "@graphsure/core";
import { writeAtomically } from "@graphsure/core/node";
import { toJson } from "../json.ts";
import type { Model } from "../model.ts";
import { checkModelFolder } from "../node/model-folder.ts";
import { examine } from "../predictor/predictor.ts";
import { modelLines } from "../run-lines.ts";
import { guarantee, type Line, table } from "../words.ts";
import { refuseToOverwrite } from "./io.ts";
import { predictionText } from "./prediction-files.ts";
import { type ReportFlags, reportPath, writeReportFile } from "./report-file.ts";

export interface Places {
  readonly out?: string;
  readonly audit?: string;
  readonly report?: string;
}

const PREDICTIONS = "predictions.csv";

/** Refuses, before any training, what could not be written. */
export async function checkedPlaces(
  flags: ReportFlags & Omit<Places, "report">,
  inputs: readonly (string | undefined)[],
): Promise<Places> {
  const { out, audit } = flags;
  for (const file of [audit, out && join(out, PREDICTIONS)]) if (file) await refuseToOverwrite(file, inputs);
  if (out !== undefined) await checkModelFolder(out, [PREDICTIONS]);
  const report = await reportPath(flags, out);
  if (report !== undefined) await refuseToOverwrite(report, inputs);
  return { out, audit, report };
}

export async function writeOutputs(model: Model, data: Graphs, { out, audit, report }: Places): Promise<void> {
  const examined = once(() => examine(model, data));
  if (out !== undefined) {
    const predictions = examined().predictions();
    await model.save(out);
    await writeAtomically(join(out, PREDICTIONS), predictionText("csv", model, predictions));
  }
  if (audit !== undefined) await writeAtomically(audit, `${toJson(examined().audit())}\n`);
  if (report !== undefined) await writeReportFile(report, model, examined());
}

export function summary({ report, classes }: Model, data: Graphs, places: Places): string {
  const saved =
    places.out === undefined
      ? "nothing; add --out DIR to keep the model and its predictions"
      : `model.json, weights.safetensors and ${PREDICTIONS} in ${places.out}`;
  const lines: Line[] = [...modelLines(report, classes, itemsOf(data, { level: report.level })), ["Saved", saved]];
  if (places.report !== undefined) lines.push(["Report", places.report]);
  return `${table(lines)}\n\n${guarantee(report)}`;
}
