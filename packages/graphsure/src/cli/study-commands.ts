// The commands that train many times: `tune` and `benchmark`.
import { Command } from "commander";
import { SUITE_NAMES } from "../node/suites/names.ts";
import { withModelFlags, withTaskFlags } from "./fit-flags.ts";
import { DATA, names, number, withRunningFlags } from "./flags.ts";
import { withQueueFlag } from "./queue-flags.ts";

/** The flags of `train` that name the files of one training. */
const FOR_ONE_TRAINING = /^--(audit|frozen|checkpoint|checkpoint-every)$/;

/** Adds those of `train`'s flags that the command has not defined in a way of its own. */
function withFitFlags(command: Command): Command {
  for (const option of withModelFlags(withTaskFlags(new Command())).options) {
    const isOwn = command.options.some(({ long }) => long === option.long);
    if (!isOwn && !FOR_ONE_TRAINING.test(option.long ?? "")) command.addOption(option);
  }
  return command;
}

function repeated(text: string, earlier: readonly string[] = []): string[] {
  return [...earlier, text];
}

export function addTune(program: Command): void {
  const command = program
    .command("tune")
    .summary("search for the options that do best on validation")
    .description(
      "Train once for each choice of options, and pick the best by the validation labels alone. The flags of train hold for every trial.",
    )
    .argument("<data>", DATA)
    .optionsGroup("Search:")
    .option(
      "--vary <name=values>",
      "an option and its values, as lr=0.003,0.01, or for --trials its range, as depth=2..6; repeat it for more (default: lr and weight-decay)",
      repeated,
    )
    .option("--trials <n>", "draw so many trials at random, by --seed (default: every combination)", number)
    .option(
      "--metric <name>",
      "accuracy, auc, averagePrecision, ece, rmse or r2 (default: the data set's, or by the task)",
    )
    .optionsGroup("Output:")
    .option("--out <dir>", "train and calibrate the best, and write what train writes there")
    .option("--json", "print one JSON object")
    .option("--no-progress", "show no progress");
  withRunningFlags(withQueueFlag(withFitFlags(command), "run the trials"))
    .addHelpText(
      "after",
      `
Example:
  graphsure tune cora-ml --vary model=gcn,sage --vary lr=0.001..0.1 --trials 20 --out run`,
    )
    .action(async (data, flags) => (await import("./tune.ts")).runTune(data, flags));
}

export function addBenchmark(program: Command): void {
  const command = program
    .command("benchmark")
    .summary("compare models and methods over data sets and seeds, or run a named suite")
    .description(
      "Train and calibrate every data set with every model, method and seed, and print the mean and standard deviation over the seeds. Where there are public splits, each seed takes the next. The flags of train hold for every run. Or run a named suite, which holds the settings behind published tables.",
    )
    .argument("[data...]", `each ${DATA}; or one suite: ${SUITE_NAMES.join(", ")}`)
    .optionsGroup("Runs:")
    .option("--models, --model <a,b>", "as in train (default: auto)")
    .option("--methods, --method <a,b>", "as in train (default: auto)")
    .option("--vary <name=values>", "another option and its values, as score=lac,aps; repeat it for more", repeated)
    .option("--seeds <n>", "so many seeds from --seed on, or a list such as 0,3,7 (default: 5)")
    .optionsGroup("Suites (which take --models and --seeds too, but no flag of train):")
    .option("--suite <name>", "the suite, even if a file or folder has its name")
    .option("--list", "print what the suite holds, or with none named all suites, and run nothing")
    .option("--experiments <a,b>", "only these of its experiments, each of which gives a table or two", names)
    .option("--data <a,b>", "only these of its data sets", names)
    .optionsGroup("Output:")
    .option("--format <name>", "text, markdown, csv or json (default: text)")
    .option("--json", "the same as --format json")
    .option("--out <file>", "also write the table to a .txt, .md, .csv or .json file")
    .option(
      "--journal <file>",
      "keep finished runs there, and skip those that it holds (default with --out: FILE.journal, until all are done)",
    )
    .option("--no-progress", "show no progress");
  withRunningFlags(withQueueFlag(withFitFlags(command), "do the runs"))
    .addHelpText(
      "after",
      `
Examples:
  graphsure benchmark cora-ml minesweeper --models gcn,sage --methods split,cf-gnn --seeds 10 --out results.md
  graphsure benchmark conformal --data cora-ml --seeds 2 --out conformal.md`,
    )
    .action(async (data, flags) => {
      const typed = Object.keys(flags).filter((name) => command.getOptionValueSource(name) === "cli");
      await (await import("./benchmark.ts")).runBenchmark(data, flags, typed);
    });
}
