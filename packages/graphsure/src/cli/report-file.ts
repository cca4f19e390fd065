// Where `train` and `calibrate` put their HTML report.
import { dirname, join } from "node:path";
import { isForeign } from "../node/html-report/signature.ts";
import type { Reported } from "../node/html-report/write.ts";
import { checkWritable } from "../node/model-folder.ts";
import type { Examination } from "../predictor/predictor.ts";
import { formatOf, warn } from "./io.ts";

export interface ReportFlags {
  readonly report?: string | false;
}

/** Undefined for no report. One that was not asked for by name never replaces another kind of file. */
export async function reportPath({ report }: ReportFlags, folder: string | undefined): Promise<string | undefined> {
  if (typeof report === "string") {
    formatOf(report, ["html"]);
    await checkWritable(dirname(report));
    return report;
  }
  if (report === false || folder === undefined) return undefined;
  const path = join(folder, "report.html");
  if (!(await isForeign(path))) return path;
  warn(`${path} is not a Graphsure report, so it is left as it is. Name another file with --report.`);
  return undefined;
}

export async function writeReportFile(path: string, owner: Reported, examined: Examination): Promise<void> {
  await (await import("../node/html-report/write.ts")).writeExamined(path, owner, examined);
}
