// The flags that say how the network measures its own uncertainty, and what to do with it.
import type { Command } from "commander";
import { number } from "./flags.ts";

export function withUncertaintyFlags(command: Command): Command {
  return command
    .optionsGroup("The model's own uncertainty:")
    .option(
      "--head <name>",
      "for numbers value, quantile, qpi, sqr, rqr, gaussian or natpn-count; for classes postnet; for both natpn or gpn",
    )
    .option("--violation <over>", "for qpi: all or violators, the two forms of its loss (default: all)")
    .option("--width-cost <weight>", "for qpi: lambda (default: alpha/2, or 0.1 with violators)", number)
    .option("--raw", "give the head's own intervals, which have no guarantee")
    .option("--anchor <place>", "input, hidden or readout (G-ΔUQ)")
    .option("--anchors <n>", "anchors in prediction (default: 10)", number)
    .option("--anchor-after <n>", "layers below a hidden anchor (default: half)", number)
    .option("--anchor-rule <name>", "mean, paper or code: how the anchors' classes are joined (default: mean)")
    .option("--ensemble <n>", "train so many networks, and average them", number)
    .option("--mc-dropout <n>", "average so many passes with dropout", number)
    .option("--frozen <dir>", "keep this saved model's backbone, features and split, and train only a new head")
    .optionsGroup("Perturbed features:")
    .option("--radius <length>", "keep the guarantee when the scaled node features move this far, in L2 (RCP1)", number)
    .option("--noise <deviation>", "of Gaussian noise on the scaled node features (default: twice the radius)", number);
}

export function withDoubtFlags(command: Command): Command {
  return command
    .optionsGroup("Using a model's uncertainty:")
    .option("--false-alarms <share>", "flag unfamiliar rows, and at most this share of familiar ones", number)
    .option(
      "--false-discoveries <share>",
      "the same, with at most this share of the flags expected to be false",
      number,
    )
    .option("--flag-by <measure>", "evidence, epistemic, total, aleatoric or ownEvidence (default: the first there is)")
    .option("--abstain <share>", "abstain on about this share, the most doubtful", number)
    .option("--risk <share>", "abstain until at most this share of the answers is wrong, with 95% confidence", number)
    .option("--tolerance <error>", "for --risk: the error up to which a number is right", number)
    .option("--risk-coverage <file>", "write the risk-coverage curve of the data's test labels there, as JSON")
    .option("--estimate-accuracy", "estimate the accuracy without labels, on standard error or in --json");
}
