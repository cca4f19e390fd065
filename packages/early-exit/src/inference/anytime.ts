// Nested sets or intervals, exit by exit; and stopping each unit once its own is small enough.
import { type Answers, areSets } from "@graphsure/conformal";
import { type Nesting, type NestingJob, startNarrowing } from "../nested/nesting.ts";
import { type Answered, type Course, stagesOf } from "./run.ts";

export interface Progress extends Answered {
  readonly answers: Answers;
  /** The depth of this exit, and the number of units that reached it. */
  readonly depth: number;
  readonly running: number;
}

function sizeOf(answers: Answers, row: number): number {
  if (!areSets(answers)) return answers.upper[row] - answers.lower[row];
  let size = 0;
  for (let at = row * answers.columns; at < (row + 1) * answers.columns; at++) size += answers.members[at];
  return size;
}

/**
 * What it gives is changed in place by the next exit. With `setSize`, a unit's answer is final once it is that small.
 * A graph then stops. A node goes on for its neighbours: freezing it would make their scores depend on the threshold.
 */
export function* narrowing(course: Course, nesting: Nesting, job: NestingJob, setSize?: number): Generator<Progress> {
  const { open, count } = course;
  const sets = startNarrowing(nesting, job);
  const [depths, done] = [new Int32Array(count), new Uint8Array(count)];
  const { width } = open.reader;
  const raw = new Float32Array(count * width);
  const canStop = setSize !== undefined && open.ladder.readout.level === "graph" && open.ladder.members.length === 1;
  let [exit, values] = [0, undefined as Float64Array | undefined];
  for (const stage of stagesOf(course, nesting.kind === "avcs", canStop ? (row) => done[row] === 1 : undefined)) {
    const rows = setSize === undefined ? stage.rows : stage.rows.filter((row) => done[row] === 0);
    const [depth, { columns }] = [open.depths[exit], stage.outputs];
    sets.narrow(exit++, { ...stage, rows });
    values ??= new Float64Array(count * columns);
    let left = rows.length;
    for (const row of rows) {
      depths[row] = depth;
      for (let at = row * columns; at < (row + 1) * columns; at++) values[at] = stage.outputs.values[at];
      for (let at = row * width; at < (row + 1) * width; at++) raw[at] = stage.raw.values[at];
      if (setSize === undefined || sizeOf(sets.answers, row) > setSize) continue;
      done[row] = 1;
      left--;
    }
    yield {
      outputs: { rows: count, columns, values },
      raw,
      depths,
      answers: sets.answers,
      depth,
      running: rows.length,
    };
    if (left === 0) return;
  }
}
