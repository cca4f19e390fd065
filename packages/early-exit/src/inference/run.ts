// Three ways to run all units: to their answers, to a record of every exit, and exit by exit.
import { type DenseMatrix, type Outputs, selectRows } from "@graphsure/core";
import type { Batch } from "@graphsure/gnn";
import { sasSettings } from "../ladder.ts";
import type { Stage } from "../policy.ts";
import type { OpenLadder } from "./open-ladder.ts";
import { scatter } from "./scatter.ts";
import { type Arrival, follow, type Route, startWalk } from "./walk.ts";

/** The batches need not hold all `count` units. */
export interface Course extends Route {
  readonly open: OpenLadder;
  readonly count: number;
  batches(): Iterable<Batch>;
}

export interface Answered {
  readonly outputs: Outputs;
  readonly raw: Float32Array;
  readonly depths: Int32Array;
}

/** Each unit's outputs at its own exit. */
export function runExits(course: Course): Answered {
  const { open, count, eagerness } = course;
  const { reader } = open;
  const [raw, depths] = [new Float32Array(count * reader.width), new Int32Array(count)];
  for (const batch of course.batches()) {
    const walk = startWalk(open, batch, eagerness);
    for (let arrival = walk.advance(); arrival; arrival = walk.advance()) follow(walk, arrival, course);
    const finished = walk.finish();
    scatter(raw, batch.rows, finished.raw);
    scatter(depths, batch.rows, finished.depths);
    walk.close();
  }
  return { outputs: reader.read(raw), raw, depths };
}

interface Ledger extends Omit<Stage, "rows"> {
  readonly raw: DenseMatrix;
  /** Returns the units' places among all. */
  add(batch: Batch, arrival: Arrival): Int32Array;
}

function emptyLedger({ open, count }: Course, withStates: boolean): Ledger {
  const { reader } = open;
  const { columns } = reader.read(new Float32Array(reader.width));
  const matrix = (width: number): DenseMatrix => ({
    rows: count,
    columns: width,
    values: new Float32Array(count * width),
  });
  const outputs = { rows: count, columns, values: new Float64Array(count * columns) };
  const [states, raw] = [withStates ? matrix(sasSettings(open.ladder).width) : undefined, matrix(reader.width)];
  return {
    outputs,
    states,
    raw,
    add(batch, arrival) {
      const rows = arrival.rows.map((row) => batch.rows[row]);
      scatter(outputs.values, rows, arrival.outputs().values);
      if (states) scatter(states.values, rows, arrival.states().values);
      scatter(raw.values, rows, arrival.raw());
      return rows;
    },
  };
}

function joined(lists: readonly Int32Array[]): Int32Array {
  return lists.length === 1 ? lists[0] : Int32Array.from(lists.flatMap((list) => Array.from(list)));
}

/** Every exit's stage, one batch at a time. */
export function traceExits(course: Course, withStates: boolean): Stage[] {
  const ledgers = course.open.exits.map(() => ({ ...emptyLedger(course, withStates), lists: [] as Int32Array[] }));
  for (const batch of course.batches()) {
    const walk = startWalk(course.open, batch, course.eagerness);
    for (let arrival = walk.advance(); arrival; arrival = walk.advance()) {
      ledgers[arrival.exit].lists.push(ledgers[arrival.exit].add(batch, arrival));
      follow(walk, arrival, course);
    }
    walk.close();
  }
  return ledgers.map(({ outputs, states, raw, lists }, exit) => {
    const rows = joined(lists);
    if (exit > 0 && rows.length < course.count) {
      const own = selectRows(outputs, rows).values;
      outputs.values.set(ledgers[exit - 1].outputs.values);
      scatter(outputs.values, rows, own);
    }
    return { rows, outputs, states, raw };
  });
}

/** All batches in step, with no work before a stage is asked for. The stages share their arrays. */
export function* stagesOf(
  course: Course,
  withStates: boolean,
  isDone?: (row: number) => boolean,
): Generator<Stage & { readonly raw: DenseMatrix }> {
  const { add, ...shared } = emptyLedger(course, withStates);
  const walks = Array.from(course.batches(), (batch) => ({
    batch,
    walk: startWalk(course.open, batch, course.eagerness),
  }));
  try {
    for (;;) {
      const arrived = walks.flatMap(({ batch, walk }) => {
        const arrival = walk.advance();
        return arrival ? [{ walk, arrival, rows: add(batch, arrival) }] : [];
      });
      if (arrived.length === 0) return;
      yield { ...shared, rows: joined(arrived.map(({ rows }) => rows)) };
      for (const { walk, arrival, rows } of arrived) {
        if (isDone) walk.settle(Uint8Array.from(rows, (row) => Number(isDone(row))));
        else follow(walk, arrival, course);
      }
    }
  } finally {
    for (const { walk } of walks) walk.close();
  }
}
