import { type Command, Option } from "commander";
import { DATA, withReadingFlags } from "./flags.ts";

export function addInspect(program: Command): void {
  const command = program
    .command("inspect")
    .summary("say what a file holds, and what was assumed in reading it")
    .description(
      "Read DATA as train would, and print its counts, components, attributes, class balance and homophily, and every assumption made.",
    )
    .argument("<data>", DATA)
    .optionsGroup("Target:")
    .option("--target <name>", "the attribute whose classes are counted (default: the file's own)")
    .addOption(
      new Option("--task <kind>", "by default, by the target's values").choices([
        "classification",
        "regression",
        "multilabel",
      ]),
    )
    .addOption(new Option("--level <whose>", "whose attribute the target is").choices(["node", "edge", "graph"]))
    .optionsGroup("Output:")
    .option("--json", "print one JSON object");
  withReadingFlags(command)
    .helpOption("-h, --help", "show this help")
    .addHelpText("after", "\nExample:\n  graphsure inspect nodes.csv --edges edges.csv --target topic")
    .action(async (data, flags) => (await import("./inspect.ts")).runInspect(data, flags));
}
