// The flags and arguments that commands share.
import { type Command, InvalidArgumentError } from "commander";

export const DATA =
  "a graph file, a workbook, a node table (with --edges or --hyperedges), an edge table or list, a table of SMILES, a TU folder, or the name of a known data set";

export function number(text: string): number {
  if (text.trim() === "" || Number.isNaN(Number(text)))
    throw new InvalidArgumentError("It must be a number, such as 32 or 0.05.");
  return Number(text);
}

export function names(text: string): string[] {
  return text.split(",").flatMap((name) => name.trim() || []);
}

export function withReadingFlags(command: Command): Command {
  return command
    .optionsGroup("Reading:")
    .option("--edges <file>", "the edge table that goes with a node table")
    .option("--hyperedges <file>", "one hyperedge a line, as keys of the node table")
    .option("--directed", "treat edges as directed, whatever the file says")
    .option("--no-directed", "treat edges as undirected")
    .option("--encoding <name>", "a table's encoding, such as windows-1251, if it cannot be told")
    .option("--decimal <mark>", "point or comma, for numbers such as 1,234");
}

export function withRunningFlags(command: Command): Command {
  return command
    .optionsGroup("Running:")
    .option("--backend <name>", "auto, native, wasm or tensorflow (default: auto)")
    .option("--threads <n>", "threads of the native backend (default: all, up to 8)", number)
    .helpOption("-h, --help", "show this help");
}
