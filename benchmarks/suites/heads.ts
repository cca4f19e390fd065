// The heads for numbers, conformalised, on the regression graphs and on generated data with known noise.
import type { NumberColumn } from "@graphsure/core";
import { type FitOptions, readGraph } from "graphsure";
import { qpi } from "graphsure/gnn";
import { fieldOf, type Measurement, mean, quiet, range, type Suite, spread, type Table } from "../suite.ts";
import { columnOf, withColumn } from "../uncertainty/columns.ts";
import { noisyGraph, widthsOf } from "../uncertainty/widths.ts";

type Results = Readonly<Record<string, Measurement>>;

const RUNS = 5;
const SHARES = "60/10/10/20";

/** QpiGNN's widths with its tuned lambda. */
const PUBLISHED: Record<string, number> = {
  anaheim: 0.4,
  chicago: 0.36,
  "county-education": 0.59,
  "county-election": 0.77,
  "county-income": 0.44,
  "county-unemployment": 0.73,
  "twitch-ptbr": 0.36,
  "wikipedia-chameleon": 0.23,
  "wikipedia-squirrel": 0.18,
};
const GRAPHS = Object.keys(PUBLISHED);

const HEADS: Record<string, FitOptions> = {
  quantile: { head: "quantile" },
  qpi: { head: "qpi" },
  paper: { head: qpi({ centreCost: 0 }) },
  sqr: { head: "sqr" },
  rqr: { head: "rqr" },
  gaussian: { head: "gaussian" },
  natpn: { head: "natpn" },
};
const SHIFTS = ["degree", "community"];
const RIVALS = ["quantile", "qpi"];

async function onGraph(data: string, split: string, head: string, seed: number): Promise<Measurement> {
  const graph = await readGraph(data, { form: "arrays", onWarning: quiet.onWarning });
  return widthsOf(graph, { ...HEADS[head], seed, split: split === "random" ? SHARES : `${split}:${SHARES}` });
}

/** Their data sets hold the logarithm of the traffic, and the paper does not say whether it takes that. */
const UNLOGGED = ["wikipedia-chameleon", "wikipedia-squirrel"];

async function onTraffic(data: string, head: string, seed: number): Promise<Measurement> {
  const graph = await readGraph(data, { form: "arrays", onWarning: quiet.onWarning });
  const values = columnOf<NumberColumn>(graph).values.map(Math.exp);
  return widthsOf(withColumn(graph, "log_traffic", { type: "number", values }), {
    ...HEADS[head],
    seed,
    split: SHARES,
  });
}

async function onNoise(head: string, seed: number): Promise<Measurement> {
  const { graph, idealWidth } = noisyGraph(seed);
  const { coverage, width, span } = await widthsOf(graph, { ...HEADS[head], seed, split: SHARES });
  return { coverage, ofIdeal: (Number(width) * Number(span)) / idealWidth };
}

/** The mean over the graphs of a head's width over CQR's. */
function ofCqr(results: Results, split: string, head: string, field: string): string {
  const width = (data: string, name: string): number => mean(fieldOf(results, `${data} ${split} ${name}`, field));
  return mean(GRAPHS.map((data) => width(data, head) / width(data, "quantile"))).toFixed(3);
}

function coverage(results: Results, split: string, head: string): string {
  return (100 * mean(GRAPHS.flatMap((data) => fieldOf(results, `${data} ${split} ${head}`, "coverage")))).toFixed(1);
}

function randomTable(results: Results): Table {
  const heads = Object.keys(HEADS);
  const row = (title: string, cell: (head: string) => string, published = ""): string[] => [
    title,
    published,
    ...heads.map(cell),
  ];
  return [
    ["Graph", "Published", "CQR", "qpi", "Its paper's loss", ...heads.slice(3)],
    ...GRAPHS.map((data) =>
      row(data, (head) => spread(fieldOf(results, `${data} random ${head}`, "width"), 3), PUBLISHED[data].toFixed(2)),
    ),
    row("Coverage, %", (head) => coverage(results, "random", head)),
    row("Over CQR", (head) => ofCqr(results, "random", head, "width")),
    row("Over CQR, at exactly 90%", (head) => ofCqr(results, "random", head, "equal")),
    ...UNLOGGED.map((data) =>
      row(
        `${data}, no logarithm`,
        (head) => spread(fieldOf(results, `${data} traffic ${head}`, "width"), 3),
        PUBLISHED[data].toFixed(2),
      ),
    ),
    row("Generated, over the ideal", (head) => spread(fieldOf(results, `noise ${head}`, "ofIdeal"), 2)),
  ];
}

function shiftTable(results: Results): Table {
  const columns = SHIFTS.flatMap((split) => RIVALS.map((head) => [split, head]));
  const cell = (name: string): string =>
    `${spread(fieldOf(results, name, "coverage"), 0, 100)}; ${mean(fieldOf(results, name, "equal")).toFixed(3)}`;
  return [
    ["Graph", ...columns.map(([split, head]) => `By ${split}, ${head === "qpi" ? head : "CQR"}`)],
    ...GRAPHS.map((data) => [data, ...columns.map(([split, head]) => cell(`${data} ${split} ${head}`))]),
    ["Over CQR", ...columns.map(([split, head]) => ofCqr(results, split, head, "equal"))],
  ];
}

const SETTINGS = [
  ...Object.keys(HEADS).map((head) => ["random", head]),
  ...SHIFTS.flatMap((split) => RIVALS.map((head) => [split, head])),
];

export const suite: Suite = {
  cases: Object.fromEntries(
    range(RUNS).flatMap((seed) => [
      ...Object.keys(HEADS).map((head) => [`noise ${head} ${seed}`, () => onNoise(head, seed)]),
      ...UNLOGGED.flatMap((data) =>
        RIVALS.map((head) => [`${data} traffic ${head} ${seed}`, () => onTraffic(data, head, seed)]),
      ),
      ...GRAPHS.flatMap((data) =>
        SETTINGS.map(([split, head]) => [`${data} ${split} ${head} ${seed}`, () => onGraph(data, split, head, seed)]),
      ),
    ]),
  ),
  tables: (results) => ({ heads: randomTable(results), "heads-shift": shiftTable(results) }),
};
