// The mean and spread of runs that differ only in their seed.
import { meanOver } from "@graphsure/core";

export interface Spread {
  readonly mean: number;
  /** The sample standard deviation, if there are two runs and the mean is finite. */
  readonly deviation?: number;
}

export function spreadOf(found: readonly (number | undefined)[]): Spread | undefined {
  const values = found.filter((value) => value !== undefined);
  const mean = meanOver(values.length, (at) => values[at]);
  if (mean === undefined) return undefined;
  if (values.length < 2 || !Number.isFinite(mean)) return { mean };
  return {
    mean,
    deviation: Math.sqrt(values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / (values.length - 1)),
  };
}

export function spreadText(spread: Spread | undefined, text: (value: number) => string): string {
  if (!spread) return "";
  return spread.deviation === undefined ? text(spread.mean) : `${text(spread.mean)} ± ${text(spread.deviation)}`;
}
