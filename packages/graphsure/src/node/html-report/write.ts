import { checkOptions, InputError, ofType, quote } from "@graphsure/core";
import { makeFolderFor, writeAtomically } from "@graphsure/core/node";
import { type Examination, examine, originOf } from "../../predictor/predictor.ts";
import { type Findings, findingsOf } from "./findings.ts";
import { pageOf } from "./page.ts";

export interface ReportOptions {
  /** The page's heading. By default it names the target. */
  readonly title?: string;
}

export type Reported = { readonly report: Findings["report"] };

export async function writeExamined(
  path: string,
  owner: Reported,
  examined: Examination,
  title?: string,
): Promise<void> {
  const history = originOf(owner)?.conformal.history;
  const page = pageOf(findingsOf(owner.report, examined, history), title);
  await makeFolderFor(path);
  await writeAtomically(path, page);
}

export async function writeReportOn(
  path: string,
  owner: Reported,
  data: object,
  options: ReportOptions,
): Promise<void> {
  checkOptions("writeReport", options, { title: ofType("string") });
  if (typeof path !== "string" || path === "")
    throw new InputError(
      `writeReport needs a path, a model or calibrator, and the data, but got ${quote(path)} first.`,
    );
  if (!owner?.report)
    throw new InputError("writeReport needs, after the path, what fit, load, calibrate or loadCalibrator gave.");
  await writeExamined(path, owner, examine(owner, data), options.title);
}
