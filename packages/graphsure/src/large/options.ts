import { type Rule, wholeNumber } from "@graphsure/core";

export interface LargeOptions {
  /** The most edges or graphs in one training step. */
  readonly batchSize?: number;
}

export const LARGE_RULES: Record<keyof LargeOptions, Rule> = {
  batchSize: wholeNumber(1, 100_000_000),
};
