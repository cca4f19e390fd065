// Where a stream's rows come from: a Model on a graph, or any model's plain outputs.
import { type Graphs, hashText, InputError, type Label, quote, quoteList, refuseOption } from "@graphsure/core";
import type { StreamOptions } from "./options.ts";
import { NUMBER_RULE, readPlainOutputs, type StreamOutput } from "./plain-outputs.ts";
import type { Layout, Row, Source, StepReading } from "./types.ts";

/** A graph for a Model; otherwise each key's outputs. */
export type StreamInput = Graphs | ReadonlyMap<string | number, StreamOutput>;

export type StreamLabels = ReadonlyMap<string | number, Label | null | undefined>;

export async function openSource({ model, classes }: StreamOptions, withHidden: boolean): Promise<Source> {
  if (!model) return { layout: classes && { classes: [...classes] }, read: readPlainOutputs };
  if (classes) refuseOption("classes", "is for plain outputs, and a model has its own. Leave it out");
  return (await import("./model-source.ts")).modelSource(model, withHidden);
}

/** An order that depends on the keys and the step alone, and favours no key for long. */
export function inMixedOrder<T extends { readonly key: string }>(entries: readonly T[], step: number): T[] {
  return entries
    .map((entry) => ({ entry, hash: hashText(entry.key, step) }))
    .sort((a, b) => a.hash - b.hash || (a.entry.key < b.entry.key ? -1 : 1))
    .map(({ entry }) => entry);
}

/** The rows that were asked for, if they are no more than the option that `limit` names allows. */
export function chosenRows(
  { rows }: StepReading,
  keys: readonly string[] | undefined,
  [option, most]: readonly [string, number],
): readonly Row[] {
  const wanted = keys && new Set(keys.map(String));
  const chosen = wanted ? rows.filter(({ key }) => wanted.delete(key)) : rows;
  if (wanted?.size) refuseOption("keys", `names rows that this step lacks: ${quoteList([...wanted])}. Leave them out`);
  if (chosen.length > most)
    refuseOption(option, `is ${most}, but this step has ${chosen.length} rows. Raise it, or choose rows with keys`);
  return chosen;
}

/** Each label as its class's place, or as a number. Empty ones are left out. */
export function readLabels(labels: StreamLabels, { classes }: Layout): { key: string; truth: number }[] {
  if (!(labels instanceof Map))
    throw new InputError(`The labels are ${quote(labels)}. Give a Map from each key to its label.`);
  const places = new Map(classes.map((label, at) => [String(label), at]));
  return [...labels].flatMap(([key, label]) => {
    if (label === undefined || label === null) return [];
    const truth = classes.length > 0 ? places.get(String(label)) : label;
    if (NUMBER_RULE.accepts(truth)) return { key: String(key), truth };
    const expected = classes.length > 0 ? `one of the classes, ${quoteList(classes)}` : NUMBER_RULE.expected;
    throw new InputError(
      `The label${key === "" ? "" : ` of ${quote(key)}`} is ${quote(label)}. It must be ${expected}, or empty.`,
    );
  });
}

/** Drops the entries that were set first. */
export function dropOldest<T>(held: Map<string, T>, most: number, onDrop?: (entry: T) => void): void {
  if (held.size <= most) return;
  for (const [key, entry] of held) {
    held.delete(key);
    onDrop?.(entry);
    if (held.size <= most) return;
  }
}
