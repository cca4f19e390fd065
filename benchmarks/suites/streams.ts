// The monitor's alarms, and the coverage of adaptive sets, as Cora is corrupted.
import { median, seededRandom } from "@graphsure/core";
import { IN_TIME, measureAlarms, STREAMS, streamOf, weightsFor } from "../streams/alarms.ts";
import { measureCoverage } from "../streams/coverage.ts";
import { CORRUPTION_NAMES, record } from "../streams/record.ts";
import { fieldOf, type Measurement, range, type Suite, spread, type Table } from "../suite.ts";

const SEEDS = 5;
/** With "lac" the risk is LAC's score of the top class, and the signals play no part. */
const WEIGHTS = ["even", "fitted", "lac"];
const ROWS_PER_STEP = [1, 10];
const DRIFTS = ["none", ...CORRUPTION_NAMES];

type Results = Readonly<Record<string, Measurement>>;
type Recorded = Awaited<ReturnType<typeof record>>;

/** The cases of one seed follow each other, so only its recording is held. */
let latest: { readonly seed: number; readonly recorded: Recorded } | undefined;

async function recordingFor(seed: number): Promise<Recorded> {
  if (latest?.seed !== seed) latest = { seed, recorded: await record(seed) };
  return latest.recorded;
}

async function alarms(stream: string, weights: string, seed: number, repeat: number): Promise<Measurement> {
  const [{ validation, test }, kind] = [await recordingFor(seed), STREAMS[stream]];
  const [toFit, toWatch] = [validation, test].map((part, at) =>
    streamOf(part, kind, seededRandom(seed, `${repeat} ${at}`)),
  );
  if (weights === "fitted") return measureAlarms(toWatch, kind, { weights: await weightsFor(toFit, kind) });
  return measureAlarms(toWatch, kind, weights === "lac" ? { blend: 0 } : {});
}

async function coverage(drift: string, rows: number, seed: number): Promise<Measurement> {
  const { calibration, test } = await recordingFor(seed);
  return measureCoverage(calibration, test.corrupted[drift] ?? test.clean, rows, seededRandom(seed, drift));
}

function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

function alarmTable(results: Results): Table {
  const rows = Object.keys(STREAMS).flatMap((stream) =>
    CORRUPTION_NAMES.map((name) => {
      const field = (weights: string, what: string): number[] =>
        fieldOf(results, `${stream} ${weights}`, `${name}: ${what}`);
      const delays = field("even", "delay");
      return [
        stream,
        name,
        spread(field("even", "accuracy"), 0, 100),
        ...WEIGHTS.map((weights) => `${sum(field(weights, "found"))} of ${field(weights, "found").length}`),
        delays.length > 0 ? String(median(delays)) : "",
        spread(field("even", "AUPRC"), 2),
      ];
    }),
  );
  const found = [`Drops found within ${IN_TIME} steps`, "With fitted weights", "By LAC alone"];
  return [["Stream", "Corruption", "Accuracy, %", ...found, "Median delay", "AUPRC"], ...rows];
}

const SHARES = {
  accuracy: "Clean accuracy, %",
  high: "High, %",
  abstained: "Abstained, %",
  AUROC: "AUROC for errors, %",
  area: "Risk-coverage area, %",
};

function monitorTable(results: Results): Table {
  const rows = Object.keys(STREAMS).flatMap((stream) =>
    WEIGHTS.map((weights) => {
      const field = (name: string): number[] => fieldOf(results, `${stream} ${weights}`, name);
      const falseAlarms = `${sum(field("inAlarm"))} of ${sum(field("cleanSteps"))}`;
      return [stream, weights, falseAlarms, ...Object.keys(SHARES).map((name) => spread(field(name), 1, 100))];
    }),
  );
  return [["Stream", "Risk", "Clean steps in alarm", ...Object.values(SHARES)], ...rows];
}

function coverageTable(results: Results): Table {
  const cells = (drift: string, rows: number, method: string): string[] => [
    spread(fieldOf(results, `sets ${drift} ${rows}`, `${method} coverage`), 1, 100),
    spread(fieldOf(results, `sets ${drift} ${rows}`, `${method} size`), 2),
  ];
  return [
    ["Corruption", "Plain LAC", "Size", ...ROWS_PER_STEP.flatMap((rows) => [`Adaptive, ${rows} a step`, "Size"])],
    ...DRIFTS.map((drift) => [
      drift,
      ...cells(drift, Math.max(...ROWS_PER_STEP), "plain"),
      ...ROWS_PER_STEP.flatMap((rows) => cells(drift, rows, "adaptive")),
    ]),
  ];
}

export const suite: Suite = {
  seeds: range(SEEDS),
  cases: Object.fromEntries(
    range(SEEDS).flatMap((seed) => [
      ...Object.entries(STREAMS).flatMap(([stream, { repeats }]) =>
        WEIGHTS.flatMap((weights) =>
          range(repeats).map((repeat) => [
            `${stream} ${weights} ${seed} ${repeat}`,
            () => alarms(stream, weights, seed, repeat),
          ]),
        ),
      ),
      ...DRIFTS.flatMap((drift) =>
        ROWS_PER_STEP.map((rows) => [`sets ${drift} ${rows} ${seed}`, () => coverage(drift, rows, seed)]),
      ),
    ]),
  ),
  tables: (results) => ({
    "streams-alarms": alarmTable(results),
    "streams-monitor": monitorTable(results),
    "streams-coverage": coverageTable(results),
  }),
};
