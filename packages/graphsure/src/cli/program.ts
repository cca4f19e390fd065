// The commands and their flags. A command's code loads when it runs, and the library checks the values.
import { Command } from "commander";
import manifest from "../../../../package.json" with { type: "json" };
import { addCalibrate } from "./calibrate-command.ts";
import { withModelFlags, withTaskFlags } from "./fit-flags.ts";
import { DATA, number, withReadingFlags, withRunningFlags } from "./flags.ts";
import { addInspect } from "./inspect-command.ts";
import { addWorker, withQueueFlag } from "./queue-flags.ts";
import { addBenchmark, addTune } from "./study-commands.ts";
import { withDoubtFlags } from "./uncertainty-flags.ts";

function addTrain(program: Command): void {
  const command = program
    .command("train")
    .summary("train and calibrate a model, and predict every node, edge or graph")
    .description(
      "Train a graph neural network on the nodes, edges or graphs that have the target, calibrate it, and predict a set of classes or an interval for every one.",
    )
    .argument("<data>", DATA);
  withTaskFlags(command)
    .optionsGroup("Output:")
    .option("--out <dir>", "write model.json, weights.safetensors, predictions.csv and report.html there")
    .option("--report <file>", "write the HTML report to this file")
    .option("--no-report", "write no HTML report")
    .option("--json", "print the report as one JSON object")
    .option("--no-progress", "draw no progress bar");
  withRunningFlags(withQueueFlag(withModelFlags(command), "train the network, or each one of an ensemble,"))
    .addHelpText(
      "after",
      `
Examples:
  graphsure train nodes.csv --edges edges.csv --target topic --out run
  graphsure train minesweeper --model sas --depth 15 --width 32 --out run`,
    )
    .action(async (data, flags) => (await import("./train.ts")).runTrain(data, flags));
}

function addPredict(program: Command): void {
  const command = program
    .command("predict")
    .summary("predict every node, edge or graph with a saved model or calibrator")
    .description(
      "Predict every node, edge or graph with a saved model, or every row of a table of outputs with a saved calibrator. Prints CSV: id, then label, set and p_CLASS, or value, lower and upper; then split, the part that the row's label was in; then an edge's source and target, or the depth of the exit; then a model's uncertainty.",
    )
    .argument("<dir>", "the folder that train --out or calibrate --save wrote")
    .argument("<data>", DATA)
    .optionsGroup("Output:")
    .option(
      "--out <file>",
      "write a .csv or .json file instead, or the graph with its predictions as .gexf or .graphml",
    )
    .option("--json", "print one JSON object");
  withQueueFlag(withReadingFlags(withDoubtFlags(command)), "run the network").option(
    "--shards <n>",
    "run the network on so many ranges of rows (default with --queue: one for each worker)",
    number,
  );
  withRunningFlags(command)
    .addHelpText(
      "after",
      `
Example:
  graphsure predict run nodes.csv --edges edges.csv --out predictions.csv`,
    )
    .action(async (folder, data, flags) => (await import("./predict.ts")).runPredict(folder, data, flags));
}

export function createProgram(): Command {
  const program = new Command("graphsure")
    .description("Graph neural networks that say how sure they are.")
    .version(manifest.version)
    .exitOverride()
    .showHelpAfterError("Add --help to see the options.")
    .addHelpText("after", "\nExit status: 0 done, 2 bad input or usage, 1 other.");
  addInspect(program);
  addTrain(program);
  addPredict(program);
  addCalibrate(program);
  addTune(program);
  addBenchmark(program);
  addWorker(program);
  return program;
}
