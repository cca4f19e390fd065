// The values that a study gives to fit's options, and their combinations.
import { checkOption, InputError, optionName, refuseOption, seededRandom } from "@graphsure/core";
import { FIT_RULES, type FitOptions } from "../../options.ts";

export type Value = string | number | boolean | null | readonly (string | number)[];

export interface Span {
  readonly least: number;
  readonly most: number;
}

export type Space = ReadonlyMap<keyof FitOptions, readonly Value[] | Span>;

/** The most trials, or runs, of one command. */
export const MOST_JOBS = 10_000;

/** A span whose ends differ by this factor is drawn from on a log scale. */
const WIDE_FACTOR = 10;
/** Draws for each wanted trial, after which a small space is taken to be used up. */
const DRAWS_PER_TRIAL = 50;

function isSpan(values: readonly Value[] | Span): values is Span {
  return "least" in values;
}

export function checkSpace(space: Space, fixed: FitOptions): void {
  for (const [name, values] of space) {
    if (fixed[name] !== undefined) refuseOption(name, "is both set and varied. Leave one out");
    for (const value of isSpan(values) ? [values.least, values.most] : values)
      checkOption(name, value, FIT_RULES[name]);
    if (isSpan(values) && !(values.least < values.most))
      refuseOption(name, `is varied from ${values.least} to ${values.most}. Give the lower end first`);
  }
}

export function checkCount(count: number, noun: string): void {
  if (count > MOST_JOBS)
    throw new InputError(`That makes ${count} ${noun}, above the limit of ${MOST_JOBS}. Vary less.`);
}

/** Every combination; the last option changes fastest. */
export function grid(space: Space): FitOptions[] {
  let points: FitOptions[] = [{}];
  for (const [name, values] of space) {
    if (isSpan(values))
      throw new InputError(
        `${optionName(name)} is varied over a range, which needs random trials. List its values, or give tune --trials.`,
      );
    checkCount(points.length * values.length, "combinations");
    points = points.flatMap((point) => values.map((value) => ({ ...point, [name]: value })));
  }
  return points;
}

function drawFrom({ least, most }: Span, isWhole: boolean, share: number): number {
  const end = isWhole ? most + 1 : most;
  const isWide = least > 0 && most >= WIDE_FACTOR * least * (1 - 1e-9);
  const value = isWide ? least * (end / least) ** share : least + (end - least) * share;
  return Math.max(least, Math.min(most, isWhole ? Math.floor(value) : Number(value.toPrecision(3))));
}

/** Up to `count` distinct points (Bergstra and Bengio 2012). A higher count with the same seed only adds to them. */
export function randomPoints(space: Space, count: number, seed: number): FitOptions[] {
  const random = seededRandom(seed, "trials");
  const draw = (name: keyof FitOptions, values: readonly Value[] | Span): Value => {
    if (!isSpan(values)) return values[Math.floor(random() * values.length)];
    const isWhole = !FIT_RULES[name].accepts(values.least + Math.min(0.5, (values.most - values.least) / 2));
    return drawFrom(values, isWhole, random());
  };
  const points = new Map<string, FitOptions>();
  for (let draws = 0; points.size < count && draws < DRAWS_PER_TRIAL * count; draws++) {
    const point = Object.fromEntries(Array.from(space, ([name, values]) => [name, draw(name, values)]));
    points.set(JSON.stringify(point), point);
  }
  return [...points.values()];
}
