// What a benchmark is made of, and what they all need.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { fromRoot } from "../scripts/paths.ts";

/** For timings, on both sides. */
export const THREADS = 2;

export const PYTHON: string = process.env.PYTHON ?? "python3";

export type Measurement = Readonly<Record<string, number | string | undefined>>;

export type Table = readonly (readonly string[])[];

export interface Suite {
  /** Each is measured once and kept, so that a run can stop and resume. */
  readonly cases: Readonly<Record<string, () => Promise<Measurement>>>;
  /** The tables of docs/results.md, by name, each with its header first. */
  tables(results: Readonly<Record<string, Measurement>>): Record<string, Table>;
}

/** Results do not depend on the threads, and with one each, suites can run side by side. */
export const quiet = { progress: false, threads: 1, onWarning: (): void => {} } as const;

export function dataPath(path: string): string {
  if (!process.env.GRAPHSURE_DATA) throw new Error("Set GRAPHSURE_DATA to the folder that holds the data sets.");
  return join(process.env.GRAPHSURE_DATA, path);
}

/** Arguments for sh that run a command. A shell stands between, since a child's peak memory starts at its parent's. */
export function apart(command: readonly string[]): string[] {
  return ["-c", '"$@"; exit', "sh", ...command];
}

/** The JSON that a program prints. */
function runApart(...command: string[]): Measurement {
  return JSON.parse(execFileSync("sh", apart(command), { cwd: fromRoot("."), encoding: "utf8" }));
}

/** Runs a module's source in a process of its own, and returns the JSON that it prints. */
export function runScript(source: string, ...args: string[]): Measurement {
  return runApart(process.execPath, "--input-type=module", "--eval", source, ...args);
}

/** Runs a script of peer/ with the interpreter that PYTHON names, and returns the JSON that it prints. */
export function runPeer(script: string, ...args: (string | number)[]): Measurement {
  return runApart(PYTHON, fromRoot(`benchmarks/peer/${script}`), ...args.map(String));
}

export function range(count: number): number[] {
  return Array.from({ length: count }, (_, at) => at);
}

export function mean(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

/** One field of every case whose name starts with `prefix` and a space. */
export function fieldOf(results: Readonly<Record<string, Measurement>>, prefix: string, field: string): number[] {
  return Object.entries(results).flatMap(([name, measurement]) =>
    name.startsWith(`${prefix} `) && measurement[field] !== undefined ? [Number(measurement[field])] : [],
  );
}

/** "mean ± sample deviation", or nothing for no values. */
export function spread(values: readonly number[], digits: number, scale = 1): string {
  if (values.length === 0) return "";
  const centre = mean(values);
  const variance = values.reduce((sum, value) => sum + (value - centre) ** 2, 0) / Math.max(1, values.length - 1);
  return `${(scale * centre).toFixed(digits)} ± ${(scale * Math.sqrt(variance)).toFixed(digits)}`;
}
