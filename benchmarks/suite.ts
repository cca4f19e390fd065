// What a suite in suites/ is made of, and what they all need.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import type { Measurement } from "../packages/graphsure/src/node/jobs/results.ts";
import type { Measurements, Cells as Table } from "../packages/graphsure/src/node/suites/experiment.ts";
import { fromRoot } from "../scripts/paths.ts";

export { fieldOf, mean, range, spread } from "../packages/graphsure/src/node/suites/figures.ts";
export type { Measurement, Table };

/** For timings, on both sides. */
export const THREADS = 2;

export const PYTHON: string = process.env.PYTHON ?? "python3";

export interface Suite {
  /** Each is measured once and kept, so that a run can stop and resume. */
  readonly cases: Readonly<Record<string, () => Promise<Measurement>>>;
  /** Needed only where the cases' names do not all end in their seed. */
  readonly seeds?: readonly number[];
  /** The tables of docs/results.md, by name, each with its header first. */
  tables(results: Measurements): Record<string, Table>;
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
