import { either, numberRule, type Rule, wholeNumber } from "@graphsure/core";

export interface LargeOptions {
  /** The most nodes, edges or graphs in one training step. For nodes it turns on the sampling of neighbours. */
  readonly batchSize?: number;
  /** Turns on sampling: the most neighbours drawn for a node, at every hop or at each. */
  readonly neighbours?: number | readonly number[];
  /** The network's working memory in GB, by default 1. Beyond it, training samples and prediction goes in blocks. */
  readonly memory?: number;
  /** A folder in which training keeps its state, and from which the same call resumes. */
  readonly checkpoint?: string;
  /** Seconds between checkpoints, by default 30. */
  readonly checkpointEvery?: number;
}

const COUNT = wholeNumber(1, 100_000_000);

export const LARGE_RULES: Record<keyof LargeOptions, Rule> = {
  batchSize: COUNT,
  neighbours: either(COUNT, {
    expected: "a list of those, one for each hop",
    accepts: (value) => Array.isArray(value) && value.length > 0 && [...value].every(COUNT.accepts),
  }),
  memory: numberRule("a number of GB above 0", (size) => size > 0),
  checkpoint: { expected: "a folder's path", accepts: (value) => typeof value === "string" && value !== "" },
  checkpointEvery: numberRule("a number of seconds, 0 or more", (seconds) => seconds >= 0),
};
