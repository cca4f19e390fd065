// EENN-AVCS for numbers. Each exit multiplies R(y) by N(y; m, v + noise) / N(y; f, noise), where f is a draw from N(m, v).
// So ln(alpha R) is a parabola A y^2 + B y + G, and the interval is where that is at most 0.
import type { DenseMatrix } from "@graphsure/core";
import { drawNormal } from "@graphsure/core";
import { randomFor } from "./draws.ts";
import { checkWidth, type Narrowing, type NestingJob, partOf } from "./job.ts";
import { shrinkIntervals, wholeLines } from "./shrink.ts";

/** The posterior of an exit's weights, with the bias last, for the standardised target. */
export interface BayesHead {
  /** The variance of the target about the true line. */
  readonly noise: number;
  readonly mean: readonly number[];
  /** Its lower triangle, row by row. */
  readonly covariance: readonly number[];
}

export interface GaussianExits {
  /** Of the target. */
  readonly mean: number;
  readonly deviation: number;
  /** An exit past the last of these narrows nothing. */
  readonly heads: readonly BayesHead[];
}

/** m and v: the posterior mean and variance of the line at one unit. */
export interface Belief {
  readonly value: number;
  readonly variance: number;
}

export function beliefAt({ mean, covariance }: BayesHead, { columns, values }: DenseMatrix, row: number): Belief {
  const start = row * columns;
  let value = 0;
  let variance = 0;
  for (let own = 0, at = 0; own <= columns; own++) {
    const feature = own < columns ? values[start + own] : 1;
    let mixed = 0;
    for (let other = 0; other < own; other++) mixed += covariance[at++] * values[start + other];
    variance += feature * (2 * mixed + covariance[at++] * feature);
    value += feature * mean[own];
  }
  return { value, variance: Math.max(0, variance) };
}

/** One unit's ln(alpha R). It measures y from the first exit's m, or B^2 - 4AG would cancel. */
export class LogRatio {
  private a = 0;
  private b = 0;
  private g: number;
  private origin: number | undefined;

  constructor(alpha: number) {
    this.g = Math.log(alpha);
  }

  add({ value, variance }: Belief, noise: number, draw: number): void {
    this.origin ??= value;
    const m = value - this.origin;
    const f = draw - this.origin;
    const total = variance + noise;
    this.a += variance / (2 * noise * total);
    this.b += m / total - f / noise;
    this.g += ((f * f) / noise - (m * m) / total - Math.log1p(variance / noise)) / 2;
  }

  /** Without real roots, the vertex stands for the empty interval. */
  interval(): [number, number] {
    const { a, b, g, origin = 0 } = this;
    if (a === 0) return [Number.NEGATIVE_INFINITY, Number.POSITIVE_INFINITY];
    const root = Math.sqrt(Math.max(0, b * b - 4 * a * g));
    return [origin + (-b - root) / (2 * a), origin + (-b + root) / (2 * a)];
  }
}

export function narrowByGaussians({ mean, deviation, heads }: GaussianExits, { alpha, scene }: NestingJob): Narrowing {
  const answers = wholeLines(scene.items.count);
  const ratios = Array.from({ length: scene.items.count }, () => new LogRatio(alpha));
  return {
    answers,
    narrow(exit, stage) {
      const head = heads[exit];
      if (!head) return;
      const states = partOf(stage, "states", scene);
      checkWidth("hidden values", head.mean.length - 1, states.columns);
      const allowed = wholeLines(stage.rows.length);
      for (const [place, row] of stage.rows.entries()) {
        const belief = beliefAt(head, states, row);
        const draw = belief.value + Math.sqrt(belief.variance) * drawNormal(randomFor(scene, exit, row));
        ratios[row].add(belief, head.noise, draw);
        const [lower, upper] = ratios[row].interval();
        allowed.lower[place] = mean + deviation * lower;
        allowed.upper[place] = mean + deviation * upper;
      }
      shrinkIntervals(answers, stage.rows, allowed);
    },
  };
}
