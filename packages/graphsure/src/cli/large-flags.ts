import type { Command } from "commander";
import { number } from "./flags.ts";

export function withLargeFlags(command: Command): Command {
  return command.option("--batch-size <n>", "edges or graphs in one step (default: 65536, 64)", number);
}
