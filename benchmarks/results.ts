// The checked-in results, and the tables in the docs that are made from them.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { resultsTable } from "../packages/graphsure/src/cli/tables.ts";
import { SUITES } from "../packages/graphsure/src/node/suites/catalogue.ts";
import { casesOf, type Experiment, type Measurements } from "../packages/graphsure/src/node/suites/experiment.ts";
import { fromRoot } from "../scripts/paths.ts";
import type { Suite, Table } from "./suite.ts";

export interface Results {
  readonly command: string;
  readonly seeds: readonly number[];
  readonly machine: string;
  readonly cases: Measurements;
}

/** What a file of results must hold, and what is made of it. */
export interface Listing extends Pick<Results, "command" | "seeds">, Pick<Suite, "tables"> {
  readonly cases: readonly string[];
}

export const EXPERIMENTS: readonly Experiment[] = Object.values(SUITES).flat();

/** A file of results is that of a named suite's experiment, or of a module in suites/. */
export const RESULT_NAMES: readonly string[] = [
  ...EXPERIMENTS.map(({ name }) => name),
  ...readdirSync(fromRoot("benchmarks/suites")).map((file) => file.replace(/\.ts$/, "")),
];

function lastNumber(name: string): number {
  const [, seed] = / (\d+)$/.exec(name) ?? [];
  if (!seed) throw new Error(`The case "${name}" does not end in a seed. Give its suite \`seeds\`.`);
  return Number(seed);
}

async function contentsOf(name: string): Promise<Pick<Suite, "seeds" | "tables"> & Pick<Listing, "cases">> {
  const experiment = EXPERIMENTS.find((one) => one.name === name);
  if (experiment) return { cases: casesOf([experiment]).map((one) => one.name), tables: experiment.tables };
  const suite: Suite = (await import(`./suites/${name}.ts`)).suite;
  return { ...suite, cases: Object.keys(suite.cases) };
}

export async function listingOf(name: string): Promise<Listing> {
  const { cases, tables, seeds = [...new Set(cases.map(lastNumber))] } = await contentsOf(name);
  return { command: `npm run benchmark -- ${name}`, seeds, cases, tables };
}

export function resultsPath(name: string): string {
  return fromRoot(`benchmarks/results/${name}.json`);
}

export function readResults(name: string): Results | undefined {
  return existsSync(resultsPath(name)) ? JSON.parse(readFileSync(resultsPath(name), "utf8")) : undefined;
}

/** A case a line, to five digits. */
export function resultsText({ command, seeds, machine, cases }: Results): string {
  const rounded = (_: string, value: unknown): unknown => {
    if (typeof value !== "number" || Number.isInteger(value)) return value;
    return Number.isFinite(value) ? Number(value.toPrecision(5)) : String(value);
  };
  const lines = Object.entries(cases).map(([name, one]) => `${JSON.stringify(name)}:${JSON.stringify(one, rounded)}`);
  return `${JSON.stringify({ command, seeds, machine }).slice(0, -1)},"cases":{\n${lines.join(",\n")}\n}}\n`;
}

/** The page with the table under each comment `<!-- table: NAME -->` made anew from the results. */
export async function withCurrentTables(page: string): Promise<string> {
  const tables: Record<string, Table> = {};
  for (const name of RESULT_NAMES) {
    const results = readResults(name);
    if (results) Object.assign(tables, (await listingOf(name)).tables(results.cases));
  }
  return page.replace(/^(<!-- table: (\S+) -->\n)(\|.*\n)*/gm, (_, comment: string, name: string) => {
    if (!tables[name]) throw new Error(`No benchmark's results give the table ${name}.`);
    return `${comment}${resultsTable(tables[name])}\n`;
  });
}
