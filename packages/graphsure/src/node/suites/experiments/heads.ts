// The heads for numbers, conformalised, on the regression graphs and on generated data with known noise.
import type { FitOptions } from "../../../options.ts";
import { type Cells, type Experiment, GENERATED, type Measurements, type Series } from "../experiment.ts";
import { fieldOf, fixed, mean, measured, range, spread } from "../figures.ts";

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

/** "paper" is qpi with the loss of its paper, which has no cost for the centre. */
const HEAD_NAMES = ["quantile", "qpi", "paper", "sqr", "rqr", "gaussian", "natpn"] as const;
const RIVALS = ["quantile", "qpi"] as const;
const SHIFTS = ["degree", "community"];

type HeadName = (typeof HEAD_NAMES)[number];

/** Their data sets hold the logarithm of the traffic, and the paper does not say whether it takes that. */
const UNLOGGED = ["wikipedia-chameleon", "wikipedia-squirrel"];

/** QpiGNN's. */
const BACKBONE: FitOptions = { model: "sage", depth: 2, width: 64 };

function seriesOf(
  prefix: string,
  data: string,
  heads: readonly HeadName[],
  protocol: "widths" | "unlogged-widths" | "noise-widths",
  split: string = SHARES,
): Series[] {
  return heads.map((head) => ({
    name: `${prefix} ${head}`,
    data,
    model: head,
    protocol: { name: protocol, qpi: head === "paper" ? { centreCost: 0 } : undefined },
    options: { ...BACKBONE, head: head === "paper" ? "qpi" : head, method: "split", split },
    seeds: range(5),
  }));
}

/** The mean over the graphs of a head's width over CQR's. */
function ofCqr(results: Measurements, split: string, head: string, field: string): string {
  const width = (data: string, name: string): number => mean(fieldOf(results, `${data} ${split} ${name}`, field));
  const graphs = measured(results, GRAPHS, (data) => `${data} ${split} ${head}`);
  return fixed(mean(graphs.map((data) => width(data, head) / width(data, "quantile"))), 3);
}

function randomTable(results: Measurements): Cells {
  const rowIfAny = (title: string, cell: (head: string) => string, published?: number): string[][] => {
    const cells = HEAD_NAMES.map(cell);
    return cells.some(Boolean) ? [[title, fixed(published, 2), ...cells]] : [];
  };
  const widths = (prefix: string) => (head: string) => spread(fieldOf(results, `${prefix} ${head}`, "width"), 3);
  const coverages = (head: string): number[] =>
    GRAPHS.flatMap((data) => fieldOf(results, `${data} random ${head}`, "coverage"));
  return [
    ["Graph", "Published", "CQR", "qpi", "Its paper's loss", ...HEAD_NAMES.slice(3)],
    ...GRAPHS.flatMap((data) => rowIfAny(data, widths(`${data} random`), PUBLISHED[data])),
    ...rowIfAny("Coverage, %", (head) => fixed(100 * mean(coverages(head)), 1)),
    ...rowIfAny("Over CQR", (head) => ofCqr(results, "random", head, "width")),
    ...rowIfAny("Over CQR, at exactly 90%", (head) => ofCqr(results, "random", head, "equal")),
    ...UNLOGGED.flatMap((data) => rowIfAny(`${data}, no logarithm`, widths(`${data} traffic`), PUBLISHED[data])),
    ...rowIfAny("Generated, over the ideal", (head) => spread(fieldOf(results, `noise ${head}`, "ofIdeal"), 2)),
  ];
}

function shiftTable(results: Measurements): Cells {
  const columns = SHIFTS.flatMap((split) => RIVALS.map((head) => [split, head]));
  const cell = (name: string): string => {
    const coverage = spread(fieldOf(results, name, "coverage"), 0, 100);
    return coverage && `${coverage}; ${fixed(mean(fieldOf(results, name, "equal")), 3)}`;
  };
  return [
    ["Graph", ...columns.map(([split, head]) => `By ${split}, ${head === "qpi" ? head : "CQR"}`)],
    ...measured(results, GRAPHS).map((data) => [
      data,
      ...columns.map(([split, head]) => cell(`${data} ${split} ${head}`)),
    ]),
    ["Over CQR", ...columns.map(([split, head]) => ofCqr(results, split, head, "equal"))],
  ];
}

export const HEADS: Experiment = {
  name: "heads",
  about: "Each head's conformalised widths at alpha 0.1, as shares of the training labels' range.",
  series: [
    ...GRAPHS.flatMap((data) => seriesOf(`${data} random`, data, HEAD_NAMES, "widths")),
    ...UNLOGGED.flatMap((data) => seriesOf(`${data} traffic`, data, RIVALS, "unlogged-widths")),
    ...seriesOf("noise", GENERATED, HEAD_NAMES, "noise-widths"),
  ],
  tables: (results) => ({ heads: randomTable(results) }),
};

export const HEADS_SHIFT: Experiment = {
  name: "heads-shift",
  about:
    'Tested on the highest degrees or on whole communities, where the guarantee does not hold. A cell is "coverage, %; width at exactly 90%".',
  series: GRAPHS.flatMap((data) =>
    SHIFTS.flatMap((shift) => seriesOf(`${data} ${shift}`, data, RIVALS, "widths", `${shift}:${SHARES}`)),
  ),
  tables: (results) => ({ "heads-shift": shiftTable(results) }),
};
