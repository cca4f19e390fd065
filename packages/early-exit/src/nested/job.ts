// What the two constructions of nested sets share.
import type { Answers, Scene, Score } from "@graphsure/conformal";
import { InputError, type Task } from "@graphsure/core";
import type { Stage } from "../policy.ts";

export interface NestingJob {
  readonly task: Task;
  readonly alpha: number;
  readonly score: Score;
  /** Its rows are the units. */
  readonly scene: Scene;
  readonly neverEmpty?: boolean;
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

/** A nesting may come from a file. */
export function checkWidth(what: string, fitted: number, found: number): void {
  if (fitted === found) return;
  throw new InputError(
    `The nested sets were fitted for ${fitted} ${what}, but the network gives ${found}. Train the model again.`,
  );
}
