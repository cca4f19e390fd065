import type { Command } from "commander";
import { number } from "./flags.ts";

function counts(text: string): number | number[] {
  return text.includes(",") ? text.split(",").map(number) : number(text);
}

export function withLargeFlags(command: Command): Command {
  return command
    .option("--batch-size <n>", "sampled nodes, edges or graphs in one step (default: 256, 65536, 64)", number)
    .option("--neighbours <n,n>", "sample this many neighbours at each hop (default: only if memory is short)", counts)
    .option("--memory <gb>", "the network's working memory, beyond which it samples (default: 1)", number)
    .option("--checkpoint <dir>", "where a long run keeps its state, and resumes from (default: --out)")
    .option("--checkpoint-every <s>", "seconds between checkpoints (default: 30)", number);
}
