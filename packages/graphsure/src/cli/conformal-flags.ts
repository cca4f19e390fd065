// The flags that say how outputs become sets or intervals.
import type { Command } from "commander";
import { number } from "./flags.ts";

export function withConformalFlags(command: Command, defaultMethod: "auto" | "split"): Command {
  return command
    .optionsGroup("Sets and intervals:")
    .option("--alpha <share>", "the share of misses allowed (default: 0.1, for 90% coverage)", number)
    .option(
      "--method <name>",
      `auto, split, neighbours, cf-gnn, cf-hgnn, ccf-hgnn, rr-gnn, temperature, vector, cagcn or naps (default: ${defaultMethod})`,
    )
    .option(
      "--score <name>",
      "for classes lac, aps, raps, saps, daps[:BASE] or snaps[:BASE]; for numbers absolute, scaled, cqr or scaled-cqr",
    )
    .option("--randomised", "randomise aps, raps and saps (the default)")
    .option("--no-randomised", "take the chance out of them, for larger sets")
    .option("--group <name>", "a guarantee for each group: class, community, an attribute, or none")
    .option("--importance <name>", "the attribute that holds likelihood ratios, for weighted calibration")
    .option("--never-empty", "put the most probable class in a set that would be empty")
    .option("--scaling", "scale by RR-GNN's expected error (its default)")
    .option("--no-scaling", "keep only RR-GNN's groups")
    .option(
      "--withhold <share>",
      "of the calibration labels, to fit the method (default for cf-gnn and its kin: 0.5)",
      number,
    )
    .option("--audit <file>", "write the audit of the test labels there, as JSON");
}
