// The commands and their flags. A command's code loads when it runs, and the library checks the values.
import { Command } from "commander";
import manifest from "../../../../package.json" with { type: "json" };
import { addCalibrate } from "./calibrate-command.ts";
import { withConformalFlags } from "./conformal-flags.ts";
import { DATA, names, number, withReadingFlags, withRunningFlags } from "./flags.ts";
import { addInspect } from "./inspect-command.ts";
import { withLargeFlags } from "./large-flags.ts";
import { withDoubtFlags, withUncertaintyFlags } from "./uncertainty-flags.ts";

function addTrain(program: Command): void {
  const command = program
    .command("train")
    .summary("train and calibrate a model, and predict every node, edge or graph")
    .description(
      "Train a graph neural network on the nodes, edges or graphs that have the target, calibrate it, and predict a set of classes or an interval for every one.",
    )
    .argument("<data>", DATA)
    .optionsGroup("Task:")
    .option("--target <name>", "the attribute to predict (a known data set or an .npz file names its own)")
    .option("--level <whose>", "node, edge or graph (default: whichever has the target)")
    .option("--task <kind>", "classification, regression or multilabel (default: by the target's values)")
    .option("--features <a,b>", "the node attributes to learn from (default: all that are of use)", names)
    .option("--edge-features <a,b>", "the same for edges (default: none for a task on nodes)", names)
    .option("--walk-steps <n>", "add random-walk positional features of so many steps", number)
    .option(
      "--split <how>",
      "training/validation/calibration/test in percent; stratified, size, degree or community, each with optional :SHARES; column:NAME; or public[:N] (default: public if there is one, else 50/10/25/15)",
    )
    .option("--seed <n>", "for the split, the weights and dropout (default: 0)", number)
    .option("--direction <way>", "both or forward: how messages pass along a directed edge (default: both)")
    .option("--weight <name>", "the edge attribute that holds weights (default: weight)")
    .option("--no-weight", "ignore edge weights")
    .optionsGroup("Output:")
    .option("--out <dir>", "write model.json, weights.safetensors and predictions.csv there")
    .option("--json", "print the report as one JSON object")
    .option("--no-progress", "draw no progress bar")
    .optionsGroup("Model (each has its own defaults):")
    .option("--model <name>", "auto, gcn, sage, gat, gin, pna, sgc, appnp, sas or mlp (default: auto)")
    .option("--depth <n>", "rounds of message passing", number)
    .option("--width <n>", "the width of the embeddings", number)
    .option("--dropout <share>", "dropout of hidden values", number)
    .option("--input-dropout <share>", "dropout of features", number)
    .option("--residual", "add each layer's result to its input")
    .option("--no-residual", "replace each layer's input")
    .option("--norm <kind>", "none, layer or batch")
    .option("--edge-model <kind>", "gae, digae or line: read the training edges' labels (default with rr-gnn: line)")
    .option("--pooling <kind>", "for graphs: sum, mean, max, or sized for the mean and the size (default: sized)")
    .optionsGroup("Early exits (on the model sas):")
    .option("--exit <policy>", "gumbel, confidence, jei, quee, set or anytime; --method is then split by default")
    .option("--budget <depth>", "the mean depth to meet on validation (not for set or anytime)", number)
    .option("--depth-cost <loss>", "for gumbel, jei and quee: the loss that the whole depth is worth", number)
    .option("--exit-every <n>", "steps between exits (default: 1 for gumbel and anytime, else depth/5)", number)
    .option("--exit-weights <kind>", "adaloss or equal, for the exits' losses (default: adaloss)")
    .option("--chain <n>", "for anytime and set: networks of doubling depth, run in turn (EANN)", number)
    .option(
      "--set-size <size>",
      "for set: the size or width at which to stop (default: 1 for classes; numbers and many labels need it)",
      number,
    )
    .option(
      "--nested <kind>",
      "for set, and anytime prediction in scripts: conformal, or avcs, which has no guarantee (default: conformal)",
    )
    .optionsGroup("Training (the second default is for many graphs):")
    .option("--epochs <n>", "the most epochs (default: 1000, 200)", number)
    .option(
      "--patience <n>",
      "epochs without progress on validation before stopping; 0 never stops early (default: 100, 30)",
      number,
    )
    .option("--lr <rate>", "Adam's learning rate (default: 0.01, 0.003)", number)
    .option("--weight-decay <rate>", "L2 decay (default: by the model)", number);
  withRunningFlags(withReadingFlags(withConformalFlags(withUncertaintyFlags(withLargeFlags(command)), "auto")))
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
  withRunningFlags(withReadingFlags(withDoubtFlags(command)))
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
  return program;
}
