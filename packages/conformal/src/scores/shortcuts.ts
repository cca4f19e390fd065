// Making the matrix of all scores costs more than the rest of split calibration together. A built-in score may know
// how to do without it, with results that are the same to the bit.
import type { Outputs } from "@graphsure/core";
import type { ScoreContext } from "../scene.ts";
import type { ClassScore, Score } from "./score.ts";

export interface Shortcuts {
  /** The score of one class for each of some rows. */
  ofClasses(probabilities: Outputs, context: ScoreContext, rows: Int32Array, classes: Float64Array): Float64Array;
  /** [rows, columns]: 1 where the score is at most the threshold. */
  within(probabilities: Outputs, context: ScoreContext, threshold: number): Uint8Array;
}

const known = new WeakMap<Score, Shortcuts>();

export function withShortcuts(score: ClassScore, shortcuts: Shortcuts): ClassScore {
  known.set(score, shortcuts);
  return score;
}

export function shortcutsOf(score: Score): Shortcuts | undefined {
  return known.get(score);
}
