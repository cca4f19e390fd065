// A step of any model's outputs, checked. Classes are scored by LAC, and numbers by CQR or the absolute residual.
import { cqr, type Frame, lac, type ScoreContext, type Scored, sketchOf, softmaxRows } from "@graphsure/conformal";
import { InputError, type Label, LIMITS, numberRule, quote, quoteList, type Rule } from "@graphsure/core";
import type { Layout, Row, StepReading } from "./types.ts";

/** One row's outputs: `probabilities`, `logits`, a `value`, or `lower` and `upper`. What `predict` gives will do. */
export interface StreamOutput {
  /** By class, or in the order of the classes. */
  readonly probabilities?: Readonly<Record<string, number>> | ArrayLike<number>;
  readonly logits?: Readonly<Record<string, number>> | ArrayLike<number>;
  readonly value?: number;
  readonly lower?: number;
  readonly upper?: number;
  /** For the monitor: a hidden state, such as the input of the last layer. */
  readonly hidden?: ArrayLike<number>;
}

/** Differences and ratios of such numbers stay finite. */
export const NUMBER_RULE: Rule = numberRule("a number from -1e100 to 1e100", (value) => Math.abs(value) <= 1e100);

const SUM_TOLERANCE = 0.02;

type Refuse = (cause: string) => never;

function isList(value: unknown): value is ArrayLike<number> {
  return Array.isArray(value) || ArrayBuffer.isView(value);
}

function checkNumbers(name: string, list: ArrayLike<unknown>, refuse: Refuse): void {
  for (let at = 0; at < list.length; at++)
    if (!NUMBER_RULE.accepts(list[at])) refuse(`has ${quote(list[at])} in ${name}. Give ${NUMBER_RULE.expected}`);
}

function classesOf({ probabilities, logits }: StreamOutput, refuse: Refuse): Label[] {
  const given = probabilities ?? logits;
  if (given === undefined) return [];
  const classes = isList(given) ? Array.from(given, (_, at) => at) : Object.keys(Object(given)).sort();
  if (classes.length < 2 || classes.length > LIMITS.classes)
    refuse(`has ${classes.length} classes. Give a number for each of 2 to ${LIMITS.classes}`);
  return classes;
}

function probabilitiesOf({ probabilities, logits }: StreamOutput, classes: readonly Label[], refuse: Refuse): number[] {
  const given =
    probabilities ?? logits ?? refuse("has no probabilities or logits, but this stream is of classes. Give them");
  const values = isList(given) ? Array.from(given) : classes.map((label) => given[String(label)]);
  if ((isList(given) ? given : Object.keys(given)).length !== classes.length || values.some((one) => one === undefined))
    refuse(`does not have the stream's classes. Give one number for each of ${quoteList(classes)}`);
  checkNumbers(probabilities ? "probabilities" : "logits", values, refuse);
  if (!probabilities) return Array.from(softmaxRows(Float64Array.from(values), values.length).values);
  const sum = values.reduce((total, value) => total + value, 0);
  if (Math.abs(sum - 1) > SUM_TOLERANCE || values.some((value) => value < 0 || value > 1))
    refuse("has probabilities that are not from 0 to 1 with a sum of 1. If they are logits, give them as logits");
  return values;
}

/** Crossed ends are sorted. */
function bandOf({ value, lower, upper }: StreamOutput, refuse: Refuse): number[] {
  const ends = (lower === undefined && upper === undefined ? [value, value] : [lower, upper]) as number[];
  if (ends.some((end) => end === undefined))
    refuse("is incomplete. Give a value, or lower and upper; or, in a stream of classes, probabilities or logits");
  checkNumbers("value, lower or upper", [value ?? 0, ...ends], refuse);
  return [value ?? (ends[0] + ends[1]) / 2, Math.min(...ends), Math.max(...ends)];
}

function hiddenOf({ hidden }: StreamOutput, width: number | undefined, refuse: Refuse): Frame["hidden"] {
  if (hidden === undefined) return undefined;
  if (!isList(hidden) || !hidden.length) refuse(`has ${quote(hidden)} as its hidden state. Give a list of numbers`);
  if (hidden.length !== width)
    refuse(`has a hidden state of ${hidden.length} numbers, where earlier ones had ${width}. Give the same layer`);
  checkNumbers("hidden", hidden, refuse);
  return sketchOf(hidden);
}

function scoredRows(rows: readonly Row[], { classes }: Layout): Scored {
  const columns = rows[0].outputs.length;
  const estimates = { rows: rows.length, columns, values: new Float64Array(rows.length * columns) };
  for (const { outputs, place } of rows) estimates.values.set(outputs, place * columns);
  // Neither score reads its context.
  const context = {} as ScoreContext;
  return classes.length > 0
    ? { estimates, scores: lac().scores(estimates, context) }
    : { estimates, bands: cqr().bands(estimates, context) };
}

export function readPlainOutputs(input: unknown, known: Layout | undefined): StepReading {
  if (!(input instanceof Map))
    throw new InputError(
      `A step must be a Map from each key to its outputs, but is ${quote(input)}. To give graphs, set the option model.`,
    );
  const [seen, rows] = [new Set<string>(), [] as Row[]];
  let layout = known;
  for (const [given, output] of input as Map<unknown, StreamOutput>) {
    const key = String(given);
    const refuse: Refuse = (cause) => {
      throw new InputError(`The output${key && ` of ${quote(key)}`} ${cause}.`);
    };
    if (typeof given !== "string" && typeof given !== "number")
      refuse(`has ${quote(given)} as its key. Use a string or a number`);
    if (seen.has(key)) refuse("is given twice. Give each key once in a step");
    if (typeof output !== "object" || output === null || isList(output))
      refuse(`is ${quote(output)}. Give an object, such as { probabilities } or { value }`);
    layout ??= { classes: classesOf(output, refuse) };
    if (output.hidden && !layout.hiddenWidth) layout = { ...layout, hiddenWidth: output.hidden.length };
    const { classes, hiddenWidth } = layout;
    const outputs = classes.length > 0 ? probabilitiesOf(output, classes, refuse) : bandOf(output, refuse);
    rows.push({ key, identity: key, place: rows.length, outputs, hidden: hiddenOf(output, hiddenWidth, refuse) });
    seen.add(key);
  }
  return { rows, layout, scored: layout && rows.length > 0 ? scoredRows(rows, layout) : undefined };
}
