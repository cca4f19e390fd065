// What the two constructions of nested sets share.
import type { Answers, Scene, Score } from "@graphsure/conformal";
import { type DenseMatrix, InputError, type Task } from "@graphsure/core";
import type { HeadSettings } from "@graphsure/gnn";
import type { DenseLayer } from "../descent-types.ts";
import type { Stage } from "../policy.ts";

export interface NestingJob {
  readonly task: Task;
  readonly alpha: number;
  readonly score: Score;
  /** Its rows are the units. */
  readonly scene: Scene;
  readonly neverEmpty?: boolean;
}

export interface ExitHeads {
  /** Each exit's last layer, from `states` to `raw`. */
  readonly layers: readonly DenseLayer[];
  readonly settings: HeadSettings;
}

export interface Narrowing {
  /** Call it once for each exit, in order. Only the answers of the stage's rows change. */
  narrow(exit: number, stage: Stage): void;
  /** Current, for all units; later calls change it in place. At first it rules nothing out. */
  readonly answers: Answers;
}

/** The places, in a list of units, of those that reached the stage. */
export function placesReaching({ rows, outputs }: Stage, units: Int32Array): Int32Array {
  const reached = new Uint8Array(outputs.rows);
  for (const row of rows) reached[row] = 1;
  return units.map((_, place) => place).filter((place) => reached[units[place]] === 1);
}

/** A part that a stage has only where it was asked for. It is finite in the stage's rows. */
export function partOf(stage: Stage, name: "states" | "raw", { items }: Scene): DenseMatrix {
  const part = stage[name];
  if (!part) throw new Error(`These nested sets need the ${name} of each stage.`);
  const { columns, values } = part;
  for (const row of stage.rows)
    for (let at = row * columns; at < (row + 1) * columns; at++)
      if (!Number.isFinite(values[at]))
        throw new InputError(`The network gave ${values[at]} for ${items.describe(row)}. Check its features.`);
  return part;
}

/** A nesting may come from a file. */
export function checkWidth(what: string, fitted: number, found: number): void {
  if (fitted === found) return;
  throw new InputError(
    `The nested sets were fitted for ${fitted} ${what}, but the network gives ${found}. Train the model again.`,
  );
}
