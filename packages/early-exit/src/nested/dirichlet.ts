// EENN-AVCS for classes. At each exit, the logits a_k that reach a cutoff are a Dirichlet's concentrations, and R[k] is
// multiplied by (a_k / sum a) / pi_k, for a draw pi from it. A class is out once it misses a cutoff or R[k] > 1 / alpha.
import type { Scene } from "@graphsure/conformal";
import type { DenseMatrix, Labels } from "@graphsure/core";
import type { Stage } from "../policy.ts";
import { drawGamma, randomFor } from "./draws.ts";
import { checkWidth, type Narrowing, type NestingJob, partOf, placesReaching } from "./job.ts";
import { fullSets, shrinkSets } from "./shrink.ts";

export const LEAST_CUTOFF = 1;

export interface DirichletExits {
  /** The number of classes. One without a logit is in no set. */
  readonly columns: number;
  /** tau for each exit. An exit past the last of these narrows nothing. */
  readonly cutoffs: readonly number[];
}

/** pi is the masses of the classes that reach the cutoff, over their sum. So one draw serves every cutoff. */
export interface Draw {
  readonly logits: ArrayLike<number>;
  readonly masses: ArrayLike<number>;
}

function drawAt(scene: Scene, exit: number, { columns, values }: DenseMatrix, row: number): Draw {
  const random = randomFor(scene, exit, row);
  const logits = values.subarray(row * columns, (row + 1) * columns);
  const masses = new Float64Array(columns);
  for (let at = 0; at < columns; at++) if (logits[at] >= LEAST_CUTOFF) masses[at] = drawGamma(logits[at], random);
  return { logits, masses };
}

const logFactor = ({ logits, masses }: Draw, label: number, allLogits: number, allMass: number): number =>
  Math.log(logits[label] / allLogits / (masses[label] / allMass));

/** What one exit adds to ln R, for each of `columns` classes. */
export function logFactors(draw: Draw, cutoff: number, columns: number): Float64Array {
  const { logits, masses } = draw;
  let allLogits = 0;
  let allMass = 0;
  for (let at = 0; at < logits.length; at++) {
    if (logits[at] < cutoff) continue;
    allLogits += logits[at];
    allMass += masses[at];
  }
  const factors = new Float64Array(columns).fill(Number.POSITIVE_INFINITY);
  for (let at = 0; at < logits.length; at++)
    if (logits[at] >= cutoff) factors[at] = logFactor(draw, at, allLogits, allMass);
  return factors;
}

/** As the cutoff falls to `cutoff`, one truth enters its set (1) or leaves it (-1). */
interface Crossing {
  readonly cutoff: number;
  readonly change: number;
}

/** `room` is the most that the truth's ln R may still grow. */
function crossingsOf(draw: Draw, truth: number, room: number): Crossing[] {
  const { logits, masses } = draw;
  const order = Array.from(logits, (_, label) => label)
    .filter((label) => logits[label] >= LEAST_CUTOFF)
    .sort((a, b) => logits[b] - logits[a]);
  const crossings: Crossing[] = [];
  let [allLogits, allMass, wasInside] = [0, 0, false];
  for (const label of order) {
    allLogits += logits[label];
    allMass += masses[label];
    const isInside = logits[truth] >= logits[label] && logFactor(draw, truth, allLogits, allMass) <= room;
    if (isInside !== wasInside) crossings.push({ cutoff: logits[label], change: isInside ? 1 : -1 });
    wasInside = isInside;
  }
  return crossings;
}

/** The largest cutoff that keeps `needed` truths inside, or else the least cutoff. */
function largestCutoff(crossings: Crossing[], needed: number): number {
  crossings.sort((a, b) => b.cutoff - a.cutoff);
  let inside = 0;
  for (const [at, { cutoff, change }] of crossings.entries()) {
    inside += change;
    if (inside >= needed && crossings[at + 1]?.cutoff !== cutoff) return cutoff;
  }
  return LEAST_CUTOFF;
}

/**
 * Each cutoff is the largest at which the running sets still hold 1 - alpha of the labels: tuned alone, each exit would
 * lose an alpha of its own. `coverage` is the share that the last sets hold.
 */
export function fitCutoffs(
  { alpha, scene }: NestingJob,
  stages: readonly Stage[],
  { rows, values }: Labels<"validation">,
): { cutoffs: number[]; coverage: number } {
  const rooms = new Float64Array(rows.length).fill(-Math.log(alpha));
  let inside = rows.length;
  const needed = rows.length - Math.floor(rows.length * (alpha + Number.EPSILON));
  const cutoffs = stages.map((stage, exit) => {
    const raw = partOf(stage, "raw", scene);
    const places = Array.from(placesReaching(stage, rows)).filter((place) => rooms[place] >= 0);
    const draws = places.map((place) => drawAt(scene, exit, raw, rows[place]));
    const crossings = places.flatMap((place, at) => crossingsOf(draws[at], values[place], rooms[place]));
    const cutoff = largestCutoff(crossings, needed - (inside - places.length));
    for (const [at, place] of places.entries()) {
      rooms[place] -= logFactors(draws[at], cutoff, stage.outputs.columns)[values[place]];
      if (rooms[place] < 0) inside--;
    }
    return cutoff;
  });
  return { cutoffs, coverage: inside / rows.length };
}

export function narrowByDirichlets({ columns, cutoffs }: DirichletExits, job: NestingJob): Narrowing {
  const { alpha, scene, neverEmpty } = job;
  const answers = fullSets(scene.items.count, columns);
  // -ln(alpha R), for each unit and class.
  const rooms = new Float64Array(answers.members.length).fill(-Math.log(alpha));
  return {
    answers,
    narrow(exit, stage) {
      if (exit >= cutoffs.length) return;
      checkWidth("outputs", columns, stage.outputs.columns);
      const raw = partOf(stage, "raw", scene);
      const allowed = new Uint8Array(stage.rows.length * columns);
      for (const [place, row] of stage.rows.entries()) {
        const factors = logFactors(drawAt(scene, exit, raw, row), cutoffs[exit], columns);
        for (let label = 0; label < columns; label++) {
          rooms[row * columns + label] -= factors[label];
          allowed[place * columns + label] = +(rooms[row * columns + label] >= 0);
        }
      }
      shrinkSets(answers, stage, allowed, neverEmpty);
    },
  };
}
