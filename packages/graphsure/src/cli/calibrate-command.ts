import type { Command } from "commander";
import { withConformalFlags } from "./conformal-flags.ts";
import { names, number, withReadingFlags, withRunningFlags } from "./flags.ts";

export function addCalibrate(program: Command): void {
  const command = program
    .command("calibrate")
    .summary("turn another model's outputs into sets or intervals")
    .description(
      "Turn another model's outputs into prediction sets or intervals. Rows with a target calibrate, and rows with an empty one get answers, as CSV: id, then label, set and p_CLASS, or value, lower and upper. The model must not have been trained on the rows that calibrate: leave those out, or mark them train or validation in a column named split.",
    )
    .argument(
      "<table>",
      "id, the target, and one of: p_CLASS for each class, logit_CLASS for each class, prediction, or lower and upper; or a graph file with such attributes",
    )
    .optionsGroup("Task:")
    .requiredOption("--target <name>", "the column that holds the truth, where it is known")
    .option("--task <kind>", "classification, regression or multilabel (default: by the columns)")
    .option("--level <whose>", "in a graph file: node or edge (default: whichever has the target)")
    .option("--split <how>", "column:NAME, which marks rows as train, validation, calibration or test (default: split)")
    .option("--features <a,b>", "the columns that snaps, rr-gnn and the audit may read (default: none)", names)
    .option("--weight <name>", "the edge attribute that holds weights (default: weight)")
    .option("--no-weight", "ignore edge weights")
    .option("--seed <n>", "for randomised scores and fitted methods (default: 0)", number)
    .optionsGroup("Output:")
    .option("--out <file>", "write the answers to a .csv or .json file instead")
    .option("--save <dir>", "save the calibrator there, for graphsure predict, with report.html")
    .option("--report <file>", "write the HTML report to this file")
    .option("--no-report", "write no HTML report")
    .option("--json", "print one JSON object");
  withRunningFlags(withReadingFlags(withConformalFlags(command, "split")))
    .addHelpText(
      "after",
      `
Examples:
  graphsure calibrate outputs.csv --target topic --alpha 0.05 --save calibrator
  graphsure calibrate outputs.csv --target topic --edges edges.csv --method cf-gnn
  graphsure predict calibrator new-outputs.csv`,
    )
    .action(async (table, flags) => (await import("./calibrate.ts")).runCalibrate(table, flags));
}
