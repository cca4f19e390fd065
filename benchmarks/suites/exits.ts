// Quality against measured inference time: each exit policy, beside fixed depths that were trained apart.
import { once } from "@graphsure/core";
import { casesOf, ROWS, SETTINGS } from "../exits/cases.ts";
import { type Trial, trial } from "../exits/trials.ts";
import { timeInTurn } from "../in-turn.ts";
import { type Measurement, range, runScript, type Suite, type Table, THREADS } from "../suite.ts";

type Results = Readonly<Record<string, Measurement>>;

/** Qualities this close count as the same. */
const TOLERANCE = 0.003;

const ROUNDS = 41;

/** All cases of a data set are timed together. */
async function timedCases(data: string): Promise<Measurement[]> {
  const trials: Trial[] = [];
  for (const { training, policy } of casesOf(SETTINGS[data])) trials.push(await trial(data, training, policy));
  const times = timeInTurn(
    trials.map(({ run }) => run),
    ROUNDS,
  );
  return trials.map(({ measured }, at) => ({ ...measured, ms: times[at] }));
}

/** In a process of its own, past the epoch at which any gate is switched on. */
function peakMemory(exit: string | undefined): Measurement {
  const options = JSON.stringify({
    model: "sas",
    depth: 100,
    epochs: 8,
    lr: 0.001,
    exit,
    method: "split",
    threads: THREADS,
  });
  return runScript(`import { fit, readGraph } from "graphsure";
    await fit(await readGraph("tolokers", { form: "arrays" }), ${options});
    console.log(JSON.stringify({ megabytes: (process.resourceUsage().maxRSS * 1024) / 1e6 }));`);
}

const LADDER = { model: "sas", depth: 15, epochs: 1000, exit: "set", setSize: 1 } as const;
const TRAININGS = {
  AdaLoss: LADDER,
  "Equal weights": { ...LADDER, exitWeights: "equal" },
  "EANN of 3": { ...LADDER, chain: 3, epochs: 3000 },
} as const;

/** A budget of the first exit's depth sends every node out there. */
async function firstAndLast(name: keyof typeof TRAININGS): Promise<Measurement> {
  const training = TRAININGS[name];
  const last = await trial("minesweeper", training, { exit: "anytime", setSize: undefined, exitEvery: 3 });
  const first =
    "chain" in training
      ? undefined
      : await trial("minesweeper", training, { exit: "confidence", setSize: undefined, budget: 3 });
  return { first: first?.measured.quality, last: last.measured.quality, depth: last.measured.depth };
}

const points = (value: Measurement[string]): string => (value === undefined ? "" : (100 * Number(value)).toFixed(1));

function casesIn(results: Results, prefix: string): (Measurement & { readonly name: string })[] {
  return Object.entries(results).flatMap(([name, one]) => (name.startsWith(`${prefix} `) ? [{ ...one, name }] : []));
}

function curves(results: Results, data: string): Table {
  const columns = ROWS.map((row) => casesIn(results, `${data} ${row}`));
  const cell = (one?: Measurement): string =>
    one ? `${Number(one.depth).toFixed(1)}: ${points(one.quality)} in ${Number(one.ms).toFixed(1)}` : "";
  return [[...ROWS], ...range(columns[0].length).map((at) => columns.map((column) => cell(column[at])))];
}

/** The fastest of each kind that is as good, on validation, as the best fixed depth; or else the kind's best. */
function summaryRow(results: Results, data: string): string[] {
  const all = casesIn(results, data);
  const [fixed, exits] = [true, false].map((wanted) => all.filter(({ name }) => name.includes(" fixed ") === wanted));
  const best = (cases: typeof all): number => Math.max(...cases.map(({ validation }) => Number(validation)));
  const [plain, early] = [fixed, exits].map((cases) => {
    const least = Math.min(best(fixed) - TOLERANCE, best(cases));
    return cases.filter(({ validation }) => Number(validation) >= least).sort((a, b) => Number(a.ms) - Number(b.ms))[0];
  });
  const { depth, metric } = SETTINGS[data];
  const half = Number(results[`${data} gumbel ${depth / 2}`].ms) / Number(results[`${data} fixed ${depth}`].ms);
  const named = ({ name }: (typeof all)[number]): string => name.slice(data.length + 1);
  return [
    `${data}, ${metric}`,
    named(plain),
    points(plain.quality),
    named(early),
    points(early.quality),
    `${(Number(plain.ms) / Number(early.ms)).toFixed(2)}x`,
    half.toFixed(2),
  ];
}

const MEMORY = [undefined, "gumbel", "confidence"];

export const suite: Suite = {
  seeds: [0],
  cases: Object.fromEntries([
    ...Object.entries(SETTINGS).flatMap(([data, setting]) => {
      const timed = once(() => timedCases(data));
      return casesOf(setting).map(({ row, at }, place) => [`${data} ${row} ${at}`, async () => (await timed())[place]]);
    }),
    ...Object.keys(TRAININGS).map((name) => [`training ${name}`, () => firstAndLast(name as keyof typeof TRAININGS)]),
    ...MEMORY.map((exit) => [`memory ${exit ?? "none"}`, async () => peakMemory(exit)]),
  ]),
  tables: (results) => ({
    exits: [
      [
        "Data, quality",
        "Fixed depth",
        "Its quality",
        "Exits, budget",
        "Their quality",
        "Speed-up",
        "Time at half depth",
      ],
      ...Object.keys(SETTINGS).map((data) => summaryRow(results, data)),
    ],
    ...Object.fromEntries(Object.keys(SETTINGS).map((data) => [`exits-${data}`, curves(results, data)])),
    "exit-weights": [
      ["Training", "First exit", "Last exit", "Steps to it"],
      ...casesIn(results, "training").map(({ name, first, last, depth }) => [
        name.slice("training ".length),
        points(first),
        points(last),
        String(depth),
      ]),
    ],
    "exit-memory": [
      ["Exit", "Peak MB"],
      ...casesIn(results, "memory").map(({ name, megabytes }) => [
        name.slice("memory ".length),
        Number(megabytes).toFixed(0),
      ]),
    ],
  }),
};
