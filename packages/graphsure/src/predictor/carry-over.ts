// What becomes of the calibration when the graph has grown or changed.
// A network treats all nodes alike, so calibration nodes and the others stay exchangeable on any graph that was changed
// without regard to that split. Their scores change, though, so the threshold must be set again.
import { type Calibration, type CalibrationJob, calibrateRows, testShift } from "@graphsure/conformal";
import { hashText, InputError, type Labels, labelsAt, rowsOutside, type SomeLabels, type Task } from "@graphsure/core";
import { withoutNulls } from "../json.ts";
import type { ConformalState, Reading, Recalibration } from "./state.ts";

/** The share of calibration rows that must still be there. */
const LEAST_PRESENT = 0.5;
/** Where the graph holds their labels, the share that must be as they were. */
const LEAST_SAME_LABELS = 0.98;
/** Where it does not, the share of their marks that must be as they were, beyond chance. */
const LEAST_SAME_MARKS = 0.6;
/** Fewer rows than this cannot show that the keys name other rows. */
const FEWEST_TELLING = 10;

function heldLabels(reading: Reading): SomeLabels | undefined {
  try {
    return reading.labels();
  } catch (error) {
    // Labels that do not fit the model are no reason to refuse a prediction.
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** The stored labels, with any corrections that the graph holds; "differ" if those are many; nothing if it holds too few. */
function byLabels(stored: Labels<"calibration">, held: SomeLabels): Labels<"calibration"> | "differ" | undefined {
  const width = stored.values.length / stored.rows.length;
  const places = new Map(Array.from(held.rows, (row, at) => [row, at]));
  const values = stored.values.slice();
  let [found, same] = [0, 0];
  for (const [at, row] of stored.rows.entries()) {
    const place = places.get(row);
    if (place === undefined) continue;
    const now = held.values.subarray(place * width, (place + 1) * width);
    found++;
    if (now.every((value, column) => Object.is(value + 0, values[at * width + column] + 0))) same++;
    values.set(now, at * width);
  }
  if (found < LEAST_PRESENT * stored.rows.length) return undefined;
  return same >= LEAST_SAME_LABELS * found ? { ...stored, values } : "differ";
}

function marksAgree(before: readonly number[], now: readonly number[]): boolean {
  const counts = new Map<number, number>();
  for (const mark of before) counts.set(mark, (counts.get(mark) ?? 0) + 1);
  const chance = now.reduce((sum, mark) => sum + (counts.get(mark) ?? 0), 0) / now.length ** 2;
  const same = now.filter((mark, at) => mark === before[at]).length / now.length;
  return same - chance > LEAST_SAME_MARKS * (1 - chance);
}

/** Whether the labels that the graph holds for these rows are like the stored ones, beyond chance. */
function labelsAgree(stored: SomeLabels, held: SomeLabels): boolean {
  const marksOf = ({ rows, values }: SomeLabels): Map<number, number> => {
    const width = values.length / rows.length;
    return new Map(
      Array.from(rows, (row, at) => [row, hashText(values.subarray(at * width, (at + 1) * width).join())]),
    );
  };
  const now = marksOf(held);
  const pairs = [...marksOf(stored)].filter(([row]) => now.has(row));
  return marksAgree(
    pairs.map(([, mark]) => mark),
    pairs.map(([row]) => now.get(row) as number),
  );
}

export type Carried =
  | { readonly labels: Labels<"calibration">; readonly obstacle?: undefined; readonly areOthers?: undefined }
  | {
      readonly labels?: undefined;
      /** Why the graph cannot be calibrated again. */
      readonly obstacle: string;
      /** Whether the old keys now name other rows: neither their marks nor their labels are as they were. */
      readonly areOthers?: boolean;
    };

/** The calibration labels on this graph, or why there are none. */
export function carriedLabels({ graph }: ConformalState, reading: Reading): Carried {
  const { scene, markOf } = reading;
  const [{ level }, { recalibration }] = [scene.items, graph];
  if (!recalibration || !markOf) return { obstacle: "its sets cannot be calibrated again" };
  const rows = scene.locate(graph.parts.calibration);
  const present = [...rows.keys()].filter((at) => rows[at] >= 0);
  const tooFew = `it has only ${present.length} of the ${rows.length} calibration ${level}s`;
  if (present.length === 0) return { obstacle: tooFew };
  const values = withoutNulls(recalibration.labels);
  const stored = labelsAt<Labels<"calibration">>({ part: "calibration", rows, values }, present);
  const held = heldLabels(reading);
  const hasOldMarks = (): boolean =>
    marksAgree(
      present.map((at) => recalibration.marks[at]),
      Array.from(stored.rows, (row) => markOf(row)),
    );
  const blockedBy = (obstacle: string): Carried => ({
    obstacle,
    areOthers: present.length >= FEWEST_TELLING && !hasOldMarks() && !(held && labelsAgree(stored, held)),
  });
  if (present.length < LEAST_PRESENT * rows.length) return blockedBy(tooFew);
  const labels = held && byLabels(stored, held);
  if (labels === "differ") return blockedBy(`the calibration ${level}s have other labels in it`);
  if (labels || hasOldMarks()) return { labels: labels ?? stored };
  return blockedBy(`the calibration ${level}s have changed, and it does not hold their labels`);
}

function newRowsNote(state: ConformalState, reading: Reading, calibrationRows: Int32Array, task: Task): string {
  const { scene, estimates } = reading;
  const { level } = scene.items;
  const old = new Set((state.graph.recalibration as Recalibration).unlabelled);
  const labelled = Object.values(state.graph.parts).map(scene.locate);
  const added = rowsOutside(estimates.rows, labelled).filter((row) => !old.has(hashText(scene.identity(row))));
  if (added.length === 0) return "";
  const count = `${added.length} new ${level}${added.length === 1 ? "" : "s"}`;
  const shift = testShift(scene, estimates, calibrationRows, added, task);
  return shift.differs
    ? ` It does not carry over to the ${count}, which differ from the calibration ones in ${shift.on}.`
    : ` It covers the ${count} only if they arose as the old ones did.`;
}

export function recalibrate(
  state: ConformalState,
  reading: Reading,
  job: CalibrationJob,
  labels: Labels<"calibration">,
): Calibration {
  const { scene, warn } = job;
  const { level, count } = scene.items;
  const { train, validation } = state.graph.parts;
  warn(
    `This graph differs from the one that was calibrated on, so it was recalibrated from ${labels.rows.length} stored calibration ${level}s. The coverage guarantee holds for the ${level}s that were there before, if the change took no account of which ones have labels.${newRowsNote(state, reading, labels.rows, job.method.task)}`,
  );
  return calibrateRows(job, labels, () => rowsOutside(count, [train, validation].map(scene.locate)));
}
