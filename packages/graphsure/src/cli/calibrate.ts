import { join, resolve } from "node:path";
import { checkOptions, InputError } from "@graphsure/core";
import { writeAtomically } from "@graphsure/core/node";
import { calibrateOn } from "../calibrate/calibrate.ts";
import type { Calibrator } from "../calibrate/calibrator.ts";
import { OutputTable } from "../calibrate/from-table.ts";
import { CALIBRATE_RULES, type CalibrateOptions, wantedBy } from "../calibrate/options.ts";
import { toJson } from "../json.ts";
import { checkCalibratorFolder, SAVED_FILES } from "../node/model-folder.ts";
import { nodePlatform } from "../node/platform.ts";
import { examine } from "../predictor/predictor.ts";
import { calibratorLines } from "../run-lines.ts";
import { guarantee, type Line, table, whole } from "../words.ts";
import { readOutputs } from "./calibrate-input.ts";
import { formatOf, namingSource, print, type ReadFlags, refuseToOverwrite, warn } from "./io.ts";
import { predictionText } from "./prediction-files.ts";
import { type ReportFlags, reportPath, writeReportFile } from "./report-file.ts";

interface Destinations {
  readonly out?: string;
  readonly save?: string;
  readonly audit?: string;
  readonly report?: string;
}

type CalibrateFlags = ReadFlags &
  ReportFlags &
  Omit<Destinations, "report"> &
  Omit<CalibrateOptions, "weight"> & { readonly json?: boolean; readonly weight?: string | false };

async function checkDestinations(
  { out, save, audit, report }: Destinations,
  inputs: (string | undefined)[],
): Promise<void> {
  const saved = save === undefined ? [] : SAVED_FILES.map((name) => join(save, name));
  const files = [out, audit, report, ...saved].filter((file) => file !== undefined);
  for (const [at, file] of files.entries()) {
    await refuseToOverwrite(file, inputs);
    if (files.slice(0, at).some((other) => resolve(other) === resolve(file)))
      throw new InputError(
        `${file} would be written twice. Give --out, --audit, --report and --save different places.`,
      );
  }
  if (save !== undefined) await checkCalibratorFolder(save);
}

function summary(
  { report, classes }: Calibrator,
  answered: number,
  { out, save, report: page }: Destinations,
  noun?: string,
): string {
  const answers =
    answered > 0
      ? `${whole(answered)}${out === undefined ? "" : `, in ${out}`}`
      : "none, since every row has a label; leave the target empty where you want one, or apply the saved calibrator";
  const lines: Line[] = [
    ...calibratorLines(report, classes),
    ["Answers", answers],
    ["Saved", save === undefined ? "nothing; add --save DIR to keep the calibrator" : `the calibrator in ${save}`],
    ["Report", page ?? "none; add --report FILE.html"],
  ];
  return `${table(lines)}\n\n${guarantee(report, noun)}`;
}

export async function runCalibrate(path: string, flags: CalibrateFlags): Promise<void> {
  const { out, save, audit, report: _, json, weight, edges, hyperedges, directed, encoding, decimal, ...rest } = flags;
  const options: CalibrateOptions = { ...rest, weight: weight === false ? null : weight, onWarning: warn };
  checkOptions("calibrate", options, CALIBRATE_RULES);
  const file = out === undefined ? undefined : { path: out, format: formatOf(out, ["csv", "json"]) };
  const destinations = { out, save, audit, report: await reportPath(flags, save) };
  await checkDestinations(destinations, [path, edges, hyperedges]);

  const data = await readOutputs(path, wantedBy(options), flags);
  const { calibrator } = await namingSource(path, () => calibrateOn(nodePlatform, data, options));
  const examined = await namingSource(path, () => examine(calibrator, data));
  const predictions = await namingSource(path, examined.predictions);
  for (const [key, { split = "test" }] of predictions) if (split !== "test") predictions.delete(key);
  const audited = audit === undefined ? undefined : await namingSource(path, examined.audit);

  const { counts, rank, threshold, method, score, groups } = calibrator.report;
  const heading = { method, score, calibration: counts.calibration, rank, threshold, groups };
  const text = (format: "csv" | "json"): Iterable<string> => predictionText(format, calibrator, predictions, heading);
  if (save !== undefined) await calibrator.save(save);
  if (audit !== undefined) await writeAtomically(audit, `${toJson(audited)}\n`);
  if (file) await writeAtomically(file.path, text(file.format));
  if (destinations.report) await writeReportFile(destinations.report, calibrator, examined);
  if (json || !file) await print(text(json ? "json" : "csv"));
  const noun = data instanceof OutputTable && (edges ?? hyperedges) === undefined ? "row" : undefined;
  if (!json) console.error(summary(calibrator, predictions.size, destinations, noun));
}
