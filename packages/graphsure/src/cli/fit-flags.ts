// The flags that are `fit`'s options, for every command that trains.
import type { Command } from "commander";
import { withConformalFlags } from "./conformal-flags.ts";
import { names, number, withReadingFlags } from "./flags.ts";
import { withLargeFlags } from "./large-flags.ts";
import { withUncertaintyFlags } from "./uncertainty-flags.ts";

export function withTaskFlags(command: Command): Command {
  return command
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
    .option("--no-weight", "ignore edge weights");
}

export function withModelFlags(command: Command): Command {
  command
    .optionsGroup("Model (each has its own defaults):")
    .option("--model <name>", "auto, gcn, sage, gat, gin, pna, sgc, appnp, sas, mlp or hgnn (default: auto)")
    .option("--depth <n>", "rounds of message passing", number)
    .option("--width <n>", "the width of the embeddings", number)
    .option("--dropout <share>", "dropout of hidden values", number)
    .option("--input-dropout <share>", "dropout of features", number)
    .option("--residual", "add each layer's result to its input")
    .option("--no-residual", "replace each layer's input")
    .option("--norm <kind>", "none, layer or batch")
    .option("--edge-model <kind>", "gae, digae or line: read the training edges' labels (default with rr-gnn: line)")
    .option("--pooling <kind>", "for graphs: sum, mean, max, or sized for the mean and the size (default: sized)")
    .option("--readout-width <n>", "for graphs: two hidden layers of this width after the pooling", number)
    .option("--readout-dropout <share>", "dropout of those two layers", number)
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
    .option("--schedule <kind>", "constant, or cosine: the rate falls toward 0 and the last epoch is kept")
    .option("--weight-decay <rate>", "L2 decay (default: by the model)", number);
  return withReadingFlags(withConformalFlags(withUncertaintyFlags(withLargeFlags(command)), "auto"));
}
