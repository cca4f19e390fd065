// The checked-in results, and the tables in the docs that are made from them.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { fromRoot } from "../scripts/paths.ts";
import type { Measurement, Suite, Table } from "./suite.ts";

export interface Results {
  readonly command: string;
  readonly machine: string;
  readonly cases: Record<string, Measurement>;
}

export const SUITE_NAMES: readonly string[] = readdirSync(fromRoot("benchmarks/suites")).map((file) =>
  file.replace(/\.ts$/, ""),
);

export async function loadSuite(name: string): Promise<Suite> {
  return (await import(`./suites/${name}.ts`)).suite;
}

export function readResults(path: string): Results | undefined {
  return existsSync(path) ? JSON.parse(readFileSync(path, "utf8")) : undefined;
}

export function resultsPath(name: string): string {
  return fromRoot(`benchmarks/results/${name}.json`);
}

function markdown([header, ...rows]: Table): string {
  const line = (cells: readonly string[]): string => `| ${cells.join(" | ")} |`;
  const isNumeric = (column: number): boolean => rows.every((row) => /^([-+]?\d|$)/.test(row[column]));
  const rule = `|${header.map((_, column) => (isNumeric(column) ? "--:" : "---")).join("|")}|`;
  return [line(header), rule, ...rows.map(line)].join("\n");
}

/** The page with the table under each comment `<!-- table: NAME -->` made anew from the results. */
export async function withCurrentTables(page: string): Promise<string> {
  const tables: Record<string, Table> = {};
  for (const name of SUITE_NAMES) {
    const results = readResults(resultsPath(name));
    if (results) Object.assign(tables, (await loadSuite(name)).tables(results.cases));
  }
  return page.replace(/^(<!-- table: (\S+) -->\n)(\|.*\n)*/gm, (_, comment: string, name: string) => {
    if (!tables[name]) throw new Error(`No benchmark's results give the table ${name}.`);
    return `${comment}${markdown(tables[name])}\n`;
  });
}
