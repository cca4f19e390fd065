// What the scores share that walk down a row's classes from the most likely.
import type { Outputs } from "@graphsure/core";
import type { ScoreContext } from "../scene.ts";
import { builtInScore, type ClassScore } from "./score.ts";
import { withShortcuts } from "./shortcuts.ts";

/**
 * The score of a class with the probability `own`, of which `ahead` others come first: their probabilities add up to
 * `above`, and the row's largest is `top`. It must not fall along the row, and no `own` may give less than the least one above 0.
 */
export type RankedScore = (own: number, ahead: number, above: number, top: number, u: number) => number;

type Uniforms = Float64Array | null;

/** Up to here, comparing all pairs without a branch beats insertion. */
const FEWEST_CLASSES = 16;
/** Up to here, insertion beats the built-in sort. */
const FEW_CLASSES = 48;
/** Adding it to a sum of probabilities changes nothing. */
const LEAST_POSITIVE = 1e-200;

/** Fills `order` with the positions of the `count` values from `start`, the most likely first. Tied classes keep their order. */
function rankClasses(values: Float64Array, start: number, count: number, order: Int32Array): void {
  if (count > FEW_CLASSES) {
    for (let at = 0; at < count; at++) order[at] = at;
    order.subarray(0, count).sort((a, b) => values[start + b] - values[start + a] || a - b);
    return;
  }
  if (count <= FEWEST_CLASSES) {
    const end = start + count;
    for (let own = start; own < end; own++) {
      const value = values[own];
      let rank = 0;
      for (let other = start; other < own; other++) rank += +(values[other] >= value);
      for (let other = own + 1; other < end; other++) rank += +(values[other] > value);
      order[rank] = own - start;
    }
    return;
  }
  for (let next = 0; next < count; next++) {
    const value = values[start + next];
    let at = next;
    for (; at > 0 && values[start + order[at - 1]] < value; at--) order[at] = order[at - 1];
    order[at] = next;
  }
}

function allScores({ rows, columns, values }: Outputs, uniforms: Uniforms, score: RankedScore): Outputs {
  const scores = new Float64Array(values.length);
  const order = new Int32Array(columns);
  for (let row = 0; row < rows; row++) {
    const start = row * columns;
    rankClasses(values, start, columns, order);
    const top = values[start + order[0]];
    for (let ahead = 0, above = 0; ahead < columns; ahead++) {
      const at = start + order[ahead];
      scores[at] = score(values[at], ahead, above, top, uniforms ? uniforms[row] : 1);
      above += values[at];
    }
  }
  return { rows, columns, values: scores };
}

/** A set seldom reaches the unlikely classes, so they are ranked only in a second round, if the first cannot rule them out. */
function membersWithin(
  { rows, columns, values }: Outputs,
  uniforms: Uniforms,
  score: RankedScore,
  threshold: number,
): Uint8Array {
  const members = new Uint8Array(values.length);
  const [order, places, likely] = [new Int32Array(columns), new Int32Array(columns), new Float64Array(columns)];
  const isSettled = (row: number, least: number): boolean => {
    let count = 0;
    for (let at = row * columns; at < (row + 1) * columns; at++) {
      places[count] = at;
      likely[count] = values[at];
      count += +(values[at] >= least);
    }
    rankClasses(likely, 0, count, order);
    const u = uniforms ? uniforms[row] : 1;
    let above = 0;
    for (let ahead = 0; ahead < count; ahead++) {
      const own = likely[order[ahead]];
      if (score(own, ahead, above, likely[order[0]], u) > threshold) return true;
      members[places[order[ahead]]] = 1;
      above += own;
    }
    return count > 0 && score(LEAST_POSITIVE, count, above, likely[order[0]], u) > threshold;
  };
  const unlikely = 0.25 / columns;
  for (let row = 0; row < rows; row++) if (!isSettled(row, unlikely)) isSettled(row, 0);
  return members;
}

/** Only the classes ahead are put in order, and they are usually few. They are added in the order of `allScores`. */
function scoresOfClasses(
  { columns, values }: Outputs,
  uniforms: Uniforms,
  score: RankedScore,
  rows: Int32Array,
  classes: Float64Array,
): Float64Array {
  const scores = new Float64Array(rows.length);
  const likelier = new Float64Array(columns);
  for (let place = 0; place < rows.length; place++) {
    const start = rows[place] * columns;
    const position = start + (classes[place] | 0);
    const own = values[position];
    let ahead = 0;
    for (let at = start; at < start + columns; at++) {
      likelier[ahead] = values[at];
      ahead += +(values[at] > own) | (+(values[at] === own) & +(at < position));
    }
    sortAscending(likelier, ahead);
    let above = 0;
    for (let at = ahead - 1; at >= 0; at--) above += likelier[at];
    scores[place] = score(
      own,
      ahead,
      above,
      ahead > 0 ? likelier[ahead - 1] : own,
      uniforms ? uniforms[rows[place]] : 1,
    );
  }
  return scores;
}

function sortAscending(values: Float64Array, count: number): void {
  if (count > FEW_CLASSES) values.subarray(0, count).sort();
  for (let next = 1; next < count; next++) {
    const value = values[next];
    let at = next;
    for (; at > 0 && values[at - 1] > value; at--) values[at] = values[at - 1];
    values[at] = value;
  }
}

export function rankedScore(name: string, options: { readonly randomised: boolean }, score: RankedScore): ClassScore {
  const uniformsOf = (context: ScoreContext): Uniforms => (options.randomised ? context.uniforms() : null);
  const whole = builtInScore<ClassScore>({
    name,
    options: Object.freeze(options),
    scores: (probabilities, context) => allScores(probabilities, uniformsOf(context), score),
  });
  return withShortcuts(whole, {
    ofClasses: (probabilities, context, rows, classes) =>
      scoresOfClasses(probabilities, uniformsOf(context), score, rows, classes),
    within: (probabilities, context, threshold) => membersWithin(probabilities, uniformsOf(context), score, threshold),
  });
}
