import { InputError, quote, quoteList, type Warn } from "../errors.ts";
import type { ArrayGraph, Column } from "../graph/types.ts";

export interface FeatureChoice {
  readonly used: readonly string[];
  readonly leftOut: readonly { readonly name: string; readonly reason: string }[];
}

const IDENTIFIER_NAME = /(^|[^a-z])(id|key|index|uuid)$/i;
const CAMEL_CASE_IDENTIFIER = /[a-z]I[dD]$/;

/** The graph's column of that name; the error for a missing one says what it was wanted for. */
export function requireAttribute(graph: ArrayGraph, name: string, role: string, remedy = "Check the name."): Column {
  const column = graph.nodeAttributes.get(name);
  if (column) return column;
  const names = [...graph.nodeAttributes.keys()];
  const alike = names.find((other) => other.trim().toLowerCase() === name.trim().toLowerCase());
  const hint = alike === undefined ? remedy : `Did you mean ${quote(alike)}?`;
  throw new InputError(
    `No node has the attribute ${quote(name)}, ${role}. The nodes' attributes are: ${quoteList(names, 20)}. ${hint}`,
  );
}

/** Why a column would teach a model nothing, if it would not. */
function uselessness(name: string, column: Column): string | undefined {
  if (column.type === "other") return column.reason;
  if (column.type === "vector") return column.matrix.columns === 0 ? "its vectors are empty" : undefined;
  const all = column.type === "category" ? column.codes : column.values;
  const present = all.filter((value) => (column.type === "number" ? !Number.isNaN(value) : value >= 0));
  if (present.length === 0) return "it has no values";
  if (present.length === all.length && present.every((value) => value === present[0]))
    return "it is the same for every node";
  if (column.type === "category") {
    const distinct = new Set(present).size;
    const mostlyDistinct = distinct === present.length || (distinct > 20 && distinct > present.length / 2);
    return mostlyDistinct && distinct > 1 ? "it looks like an identifier or free text" : undefined;
  }
  const named = IDENTIFIER_NAME.test(name) || CAMEL_CASE_IDENTIFIER.test(name);
  const identifies = named && present.every(Number.isInteger) && new Set(present).size === present.length;
  return identifies ? "it looks like an identifier" : undefined;
}

/** The attributes named in `wanted`, or else all that can be of use. Reads no value of the target. */
export function chooseFeatures(
  graph: ArrayGraph,
  target: string,
  wanted: readonly string[] | undefined,
  warn: Warn,
): FeatureChoice {
  if (wanted) {
    if (wanted.includes(target))
      throw new InputError(
        `The target ${quote(target)} cannot also be a feature. Remove it from features (--features).`,
      );
    for (const name of wanted) requireAttribute(graph, name, "which was named as a feature");
    return { used: [...new Set(wanted)], leftOut: [] };
  }
  const used: string[] = [];
  const leftOut: { name: string; reason: string }[] = [];
  // By name, so that the order in which attributes happen to be met changes no weight.
  for (const name of [...graph.nodeAttributes.keys()].sort()) {
    if (name === target || graph.roles?.splits?.includes(name)) continue;
    const column = graph.nodeAttributes.get(name) as Column;
    const reason = graph.roles?.predictions?.includes(name)
      ? "it holds a model's predictions"
      : uselessness(name, column);
    if (reason === undefined) used.push(name);
    else leftOut.push({ name, reason });
    if (column.type === "other" && reason === column.reason)
      warn(`The attribute ${quote(name)} is not used as a feature: ${reason}.`);
  }
  return { used, leftOut };
}
