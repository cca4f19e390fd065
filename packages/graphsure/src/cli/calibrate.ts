import { join, resolve } from "node:path";
import { checkOptions, InputError, quote } from "@graphsure/core";
import { writeAtomically } from "@graphsure/core/node";
import { calibrateOn } from "../calibrate/calibrate.ts";
import type { Calibrator } from "../calibrate/calibrator.ts";
import { OutputTable } from "../calibrate/from-table.ts";
import { CALIBRATE_RULES, type CalibrateOptions, wantedBy } from "../calibrate/options.ts";
import { toJson } from "../json.ts";
import { checkCalibratorFolder, SAVED_FILES } from "../node/model-folder.ts";
import { nodePlatform } from "../node/platform.ts";
import { readOutputs } from "./calibrate-input.ts";
import { formatOf, namingSource, print, type ReadFlags, refuseToOverwrite, warn } from "./io.ts";
import { predictionText } from "./prediction-files.ts";
import { amount, countsText, guarantee, type Line, methodLine, table, testLine, whole } from "./words.ts";

interface Destinations {
  readonly out?: string;
  readonly save?: string;
  readonly audit?: string;
}

type CalibrateFlags = ReadFlags &
  Destinations &
  Omit<CalibrateOptions, "weight"> & { readonly json?: boolean; readonly weight?: string | false };

async function checkDestinations({ out, save, audit }: Destinations, inputs: (string | undefined)[]): Promise<void> {
  const saved = save === undefined ? [] : SAVED_FILES.map((name) => join(save, name));
  const files = [out, audit, ...saved].filter((file) => file !== undefined);
  for (const [at, file] of files.entries()) {
    await refuseToOverwrite(file, inputs);
    if (files.slice(0, at).some((other) => resolve(other) === resolve(file)))
      throw new InputError(`${file} would be written twice. Give --out, --audit and --save different places.`);
  }
  if (save !== undefined) await checkCalibratorFolder(save);
}

function summary(
  { report, classes }: Calibrator,
  answered: number,
  { out, save }: Destinations,
  noun?: string,
): string {
  const { target, task, counts, rank, threshold } = report;
  const kind = task === "regression" ? "a number" : `${classes.length} ${task === "multilabel" ? "labels" : "classes"}`;
  const answers =
    answered > 0
      ? `${whole(answered)}${out === undefined ? "" : `, in ${out}`}`
      : "none, since every row has a label; leave the target empty where you want one, or apply the saved calibrator";
  const isWeighted = report.importance !== undefined || report.method === "naps";
  const lines: Line[] = [
    ["Target", `${quote(target)}, ${kind}`],
    ["Labels", countsText(report)],
    methodLine(report),
    [
      "Threshold",
      `${amount(threshold)}, at rank ${whole(rank)}${report.groups ? " of all groups together" : ""}${isWeighted ? ", without the weights that give each row its own" : ""}`,
    ],
    ...(counts.test > 0 ? [testLine(report)] : []),
    ["Answers", answers],
    ["Saved", save === undefined ? "nothing; add --save DIR to keep the calibrator" : `the calibrator in ${save}`],
  ];
  return `${table(lines)}\n\n${guarantee(report, noun)}`;
}

export async function runCalibrate(path: string, flags: CalibrateFlags): Promise<void> {
  const { out, save, audit, json, weight, edges, hyperedges, directed, encoding, decimal, ...rest } = flags;
  const options: CalibrateOptions = { ...rest, weight: weight === false ? null : weight, onWarning: warn };
  checkOptions("calibrate", options, CALIBRATE_RULES);
  const file = out === undefined ? undefined : { path: out, format: formatOf(out, ["csv", "json"]) };
  await checkDestinations(flags, [path, edges, hyperedges]);

  const data = await readOutputs(path, wantedBy(options), flags);
  const { calibrator } = await namingSource(path, () => calibrateOn(nodePlatform, data, options));
  const predictions = await namingSource(path, () => calibrator.predict(data));
  for (const [key, { split = "test" }] of predictions) if (split !== "test") predictions.delete(key);
  const audited = audit === undefined ? undefined : await namingSource(path, () => calibrator.audit(data));

  const { counts, rank, threshold, method, score, groups } = calibrator.report;
  const heading = { method, score, calibration: counts.calibration, rank, threshold, groups };
  const text = (format: "csv" | "json"): Iterable<string> => predictionText(format, calibrator, predictions, heading);
  if (save !== undefined) await calibrator.save(save);
  if (audit !== undefined) await writeAtomically(audit, `${toJson(audited)}\n`);
  if (file) await writeAtomically(file.path, text(file.format));
  if (json || !file) await print(text(json ? "json" : "csv"));
  const noun = data instanceof OutputTable && (edges ?? hyperedges) === undefined ? "row" : undefined;
  if (!json) console.error(summary(calibrator, predictions.size, flags, noun));
}
