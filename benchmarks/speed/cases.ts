// The models and data on which speed is measured.
import type { Graphs } from "@graphsure/core";
import { readGraph } from "graphsure";
import type { FitOptions } from "../../packages/graphsure/src/options.ts";
import { kept } from "../kept.ts";
import { quiet } from "../suite.ts";

export interface Case {
  readonly data: string;
  readonly options: FitOptions;
}

/** A turn repeats its work for this long, and at least once. */
export const TURN_MILLISECONDS = 80;

const NODE_SETS: Record<string, string> = {
  "cora-ml": "20/10/35/35",
  "amazon-electronics-photo": "20/10/35/35",
  minesweeper: "public",
  tolokers: "public",
};
const GRAPH_SETS: readonly string[] = ["nci1", "peptides-func"];
const MOST_GRAPHS = 2000;

const STACK = { depth: 2, width: 64 } as const;
const NODE_MODELS: readonly FitOptions[] = [
  { model: "gcn", ...STACK },
  { model: "sage", ...STACK },
  { model: "gat", ...STACK },
  { model: "sas", depth: 20, width: 32 },
];
const GIN: FitOptions = { model: "gin", depth: 4, width: 64, batchSize: 64, split: "64/6/15/15" };

const all: Case[] = [
  ...NODE_MODELS.flatMap((model) =>
    Object.entries(NODE_SETS).map(([data, split]) => ({ data, options: { ...model, split } })),
  ),
  ...GRAPH_SETS.map((data) => ({ data, options: GIN })),
];

export const CASES: Readonly<Record<string, Case>> = Object.fromEntries(
  all.map(({ data, options }) => [
    `${options.model} ${data}`,
    { data, options: { ...quiet, ...options, method: "split", patience: 0 } },
  ]),
);

export function dataOf({ data }: Case): Promise<Graphs> {
  if (!GRAPH_SETS.includes(data)) return readGraph(data, { form: "arrays" });
  return kept(data, { first: MOST_GRAPHS }, async () =>
    (await readGraph(data, { form: "arrays", many: true })).slice(0, MOST_GRAPHS),
  );
}

export function labelOf(name: string): string {
  const [model, data] = name.split(" ");
  return `${model.toUpperCase()}, ${data.replace("amazon-electronics-", "")}`;
}
