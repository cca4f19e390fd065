// TCUQ's evaluation: a drop is an accuracy at or below the clean stream's mean less three deviations.
import { averagePrecision, type Random } from "@graphsure/core";
import {
  createMonitor,
  fitRiskWeights,
  type Monitor,
  type MonitorOptions,
  type RiskWeights,
  restoreMonitor,
} from "../../packages/graphsure/src/index.ts";
import { auroc } from "../../packages/graphsure/src/node/suites/protocols/detection.ts";
import { riskCoverageOf } from "../../packages/graphsure/src/uncertainty/abstain.ts";
import { type Measurement, mean } from "../suite.ts";
import { labelsOf, outputsOf, RELABELLED, type Recording, type Stretch, singleItems } from "./record.ts";

export interface StreamKind {
  /** For single items: the chance that the node is that of the step before. */
  readonly held?: number;
  readonly warmUp: number;
  readonly alarmWindow?: number;
  /** The steps that accuracy is taken over. */
  readonly window: number;
  readonly repeats: number;
}

export const STREAMS: Record<string, StreamKind> = {
  snapshots: { warmUp: 64, window: 1, repeats: 1 },
  "unrelated items": { held: 0, warmUp: 500, window: 100, repeats: 3 },
  "held items": { held: 0.9, warmUp: 500, alarmWindow: 100, window: 100, repeats: 3 },
};

const [CLEAN_ITEMS, CORRUPTED_ITEMS] = [3500, 300];
export const IN_TIME = 50;

export function streamOf(recording: Recording, { held }: StreamKind, random: Random): Recording {
  if (held === undefined) return recording;
  const corrupted = Object.entries(recording.corrupted).map(([name, stretch]) => [
    name,
    singleItems(stretch, CORRUPTED_ITEMS, held, random),
  ]);
  return { clean: singleItems(recording.clean, CLEAN_ITEMS, held, random), corrupted: Object.fromEntries(corrupted) };
}

/** On as many clean steps as corrupted ones. */
export function weightsFor({ clean, corrupted }: Recording, { held }: StreamKind): Promise<RiskWeights> {
  const steps = Object.entries(corrupted).flatMap(([name, stretch]) =>
    name === RELABELLED ? [] : stretch.slice(0, held === undefined ? 10 : undefined),
  );
  const mixed = [...clean.slice(0, steps.length), ...steps];
  return fitRiskWeights(mixed.map((step) => ({ input: outputsOf(step), labels: labelsOf(step) })));
}

interface Judged {
  readonly risk: number;
  readonly wrong: boolean;
  readonly high: boolean;
  readonly abstained: boolean;
}

interface Step {
  readonly alarm: boolean;
  readonly drift: number;
  readonly accuracy: number;
  readonly rows: readonly Judged[];
}

function replay(monitor: Monitor, stretch: Stretch): Step[] {
  return stretch.map((step) => {
    const { alarm, drift, decisions } = monitor.observe(outputsOf(step));
    const rows = [...decisions.values()].map(({ label, risk, high, abstained }, at) => ({
      risk,
      high,
      abstained,
      wrong: label !== step[at].truth,
    }));
    return { alarm, drift, rows, accuracy: mean(rows.map(({ wrong }) => Number(!wrong))) };
  });
}

/** For each step from `first`. */
function slidingAccuracy(steps: readonly Step[], first: number, window: number): number[] {
  const own = steps.map(({ accuracy }) => accuracy);
  return own.slice(first).map((_, at) => mean(own.slice(first + at + 1 - window, first + at + 1)));
}

function ranking(rows: readonly Judged[]): Measurement {
  const [right, wrong] = [false, true].map((kind) => rows.filter((row) => row.wrong === kind).map(({ risk }) => risk));
  const errors = Float64Array.from(rows, (row) => Number(row.wrong));
  const risks = Float64Array.from(rows, ({ risk }) => risk);
  return { AUROC: auroc(right, wrong), area: riskCoverageOf(risks, errors).area };
}

/** Each corruption goes on from the saved state at the end of the clean stretch. */
export async function measureAlarms(
  stream: Recording,
  kind: StreamKind,
  options: MonitorOptions,
): Promise<Measurement> {
  const { warmUp, alarmWindow, window } = kind;
  const monitor = await createMonitor({ ...options, warmUp, alarmWindow });
  const all = replay(monitor, stream.clean);
  const [clean, usual, saved] = [all.slice(warmUp), slidingAccuracy(all, warmUp, window), monitor.toJSON()];
  const centre = mean(usual);
  const limit = centre - 3 * Math.sqrt(mean(usual.map((accuracy) => (accuracy - centre) ** 2)));
  const cleanRows = clean.flatMap(({ rows }) => rows);
  const measured: Record<string, number | undefined> = {
    accuracy: centre,
    cleanSteps: clean.length,
    inAlarm: clean.filter(({ alarm }) => alarm).length,
    high: mean(cleanRows.map(({ high }) => Number(high))),
    abstained: mean(cleanRows.map(({ abstained }) => Number(abstained))),
  };
  const ranked: Judged[] = [];
  for (const [name, stretch] of Object.entries(stream.corrupted)) {
    const steps = replay(await restoreMonitor(saved), stretch);
    const accuracies = slidingAccuracy([...all, ...steps], all.length, window);
    const [dropAt, alarmAt] = [accuracies.findIndex((one) => one <= limit), steps.findIndex(({ alarm }) => alarm)];
    const values = Float64Array.from([...clean.slice(-steps.length), ...steps], ({ drift }) => drift);
    const drops = Float64Array.from([...usual.slice(-steps.length), ...accuracies], (one) => Number(one <= limit));
    measured[`${name}: accuracy`] = mean(steps.map(({ accuracy }) => accuracy));
    if (name !== RELABELLED)
      ranked.push(...steps.slice(0, kind.held === undefined ? 10 : undefined).flatMap(({ rows }) => rows));
    if (dropAt < 0) continue;
    measured[`${name}: found`] = Number(alarmAt >= 0 && alarmAt <= dropAt + IN_TIME);
    measured[`${name}: delay`] = alarmAt >= 0 ? alarmAt - dropAt : undefined;
    measured[`${name}: AUPRC`] = averagePrecision({ rows: values.length, columns: 1, values }, drops);
  }
  const mixed = [...cleanRows.slice(0, ranked.length), ...ranked];
  return { ...measured, ...ranking(mixed) };
}
