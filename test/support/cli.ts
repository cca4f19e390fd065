import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { repositoryRoot } from "./shared-data.ts";

export const CLI = join(repositoryRoot, "dist/cli.js");

/** Runs the built command in a folder. Arguments are split at spaces. */
export function graphsure(folder, line) {
  const args = line.split(" ").filter(Boolean);
  const { status, stdout, stderr } = spawnSync(process.execPath, [CLI, ...args], { cwd: folder, encoding: "utf8" });
  return { status, stdout, stderr };
}

/** Writes nodes.csv, with these attributes, and edges.csv. Returns the arguments that name them. */
export function writeTables(folder, graph, attributes = ["topic", "colour", "size", "price"]) {
  const quoted = (cell) => (typeof cell === "string" ? `"${cell.replaceAll('"', '""')}"` : cell);
  const write = (name, rows) =>
    writeFileSync(join(folder, name), rows.map((row) => `${row.map(quoted).join(",")}\n`).join(""));
  const nodes = graph.mapNodes((key, values) => [key, ...attributes.map((name) => values[name])]);
  write("nodes.csv", [["id", ...attributes], ...nodes]);
  write("edges.csv", [["source", "target"], ...graph.mapEdges((_, __, source, target) => [source, target])]);
  return "nodes.csv --edges edges.csv";
}

/** CSV text by RFC 4180, as one object for each row. */
export function parseCsv(text) {
  const rows = [[]];
  for (const [, quoted, plain, end] of text.matchAll(/(?:"((?:[^"]|"")*)"|([^",\n]*))(,|\n)/gy)) {
    rows.at(-1).push(plain ?? quoted.replaceAll('""', '"'));
    if (end === "\n") rows.push([]);
  }
  const [header, ...body] = rows.slice(0, -1);
  return body.map((row) => Object.fromEntries(row.map((cell, at) => [header[at], cell])));
}

/** The bytes of each file in a folder, by name. */
export function filesIn(folder) {
  const files = readdirSync(folder, { withFileTypes: true }).filter((entry) => entry.isFile());
  return Object.fromEntries(files.map(({ name }) => [name, readFileSync(join(folder, name), "latin1")]));
}
