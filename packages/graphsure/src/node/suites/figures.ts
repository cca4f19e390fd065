// From the measurements of cases to the figures in a table's cells.
import type { Measurement } from "../jobs/results.ts";
import { spreadOf, spreadText } from "../studies/spread.ts";
import type { Measurements } from "./experiment.ts";

export function range(count: number): number[] {
  return Array.from({ length: count }, (_, at) => at);
}

/** NaN for no values, which `fixed` leaves blank. */
export function mean(values: readonly number[]): number {
  return spreadOf(values)?.mean ?? Number.NaN;
}

export function fixed(value: number | undefined, digits: number): string {
  return value === undefined || Number.isNaN(value) ? "" : value.toFixed(digits);
}

/** "mean ± sample deviation", the mean alone for one value, and nothing for none. */
export function spread(values: readonly number[], digits: number, scale = 1): string {
  return spreadText(spreadOf(values), (value) => (scale * value).toFixed(digits));
}

/** Those of every case whose name starts with `prefix` and a space. */
export function measurementsOf(results: Measurements, prefix: string): Measurement[] {
  return Object.entries(results).flatMap(([name, measurement]) => (name.startsWith(`${prefix} `) ? [measurement] : []));
}

export function fieldOf(results: Measurements, prefix: string, field: string): number[] {
  return measurementsOf(results, prefix).flatMap((one) => (one[field] === undefined ? [] : Number(one[field])));
}

/** The rows for which there are results. */
export function measured<Row>(
  results: Measurements,
  rows: readonly Row[],
  prefixOf: (row: Row) => string = String,
): Row[] {
  return rows.filter((row) => measurementsOf(results, prefixOf(row)).length > 0);
}
