import { InputError, quote, quoteList, type Warn } from "../errors.ts";
import type { Rows } from "../graph/items.ts";
import type { Column } from "../graph/types.ts";
import { optionName } from "../options.ts";
import { LAYOUT_ATTRIBUTE, LAYOUT_REASON } from "../read/records/layout.ts";

export interface FeatureChoice {
  readonly used: readonly string[];
  readonly leftOut: readonly { readonly name: string; readonly reason: string }[];
}

const IDENTIFIER_NAME = /(^|[^a-z])(id|key|index|uuid)$/i;
const CAMEL_CASE_IDENTIFIER = /[a-z]I[dD]$/;

/** The column of that name; the error for a missing one says what it was wanted for. */
export function requireAttribute(rows: Rows, name: string, role: string, remedy = "Check the name."): Column {
  const column = rows.attributes.get(name);
  if (column) return column;
  const names = [...rows.attributes.keys()];
  const alike = names.find((other) => other.trim().toLowerCase() === name.trim().toLowerCase());
  const hint = alike === undefined ? remedy : `Did you mean ${quote(alike)}?`;
  throw new InputError(
    `No ${rows.level} has the attribute ${quote(name)}, ${role}. The ${rows.level}s' attributes are: ${quoteList(names, 20)}. ${hint}`,
  );
}

/** Why a column would teach a model nothing, if it would not. */
function uselessness({ level }: Rows, name: string, column: Column): string | undefined {
  if (column.type === "other") return name === LAYOUT_ATTRIBUTE ? LAYOUT_REASON : column.reason;
  if (column.type === "vector") return column.matrix.columns === 0 ? "its vectors are empty" : undefined;
  const all = column.type === "category" ? column.codes : column.values;
  const present = all.filter((value) => (column.type === "number" ? !Number.isNaN(value) : value >= 0));
  if (present.length === 0) return "it has no values";
  if (present.length === all.length && present.every((value) => value === present[0]))
    return `it is the same for every ${level}`;
  if (column.type === "category") {
    const distinct = new Set(present).size;
    const mostlyDistinct = distinct === present.length || (distinct > 20 && distinct > present.length / 2);
    return mostlyDistinct && distinct > 1 ? "it looks like an identifier or free text" : undefined;
  }
  const named = IDENTIFIER_NAME.test(name) || CAMEL_CASE_IDENTIFIER.test(name);
  const identifies = named && present.every(Number.isInteger) && new Set(present).size === present.length;
  return identifies ? "it looks like an identifier" : undefined;
}

/** The attributes named in `wanted`, or else all that can be of use. `reserved` are the target and the split, and are not read. */
export function chooseFeatures(
  rows: Rows,
  reserved: readonly string[],
  wanted: readonly string[] | undefined,
  warn: Warn,
): FeatureChoice {
  if (wanted) {
    const taken = wanted.find((name) => reserved.includes(name));
    if (taken !== undefined) {
      const [role, option] = [
        taken === reserved[0] ? "target" : "split",
        rows.level === "edge" ? "edgeFeatures" : "features",
      ];
      throw new InputError(
        `The ${role} ${quote(taken)} cannot also be a feature. Remove it from ${optionName(option)}.`,
      );
    }
    for (const name of wanted) requireAttribute(rows, name, "which was named as a feature");
    return { used: [...new Set(wanted)], leftOut: [] };
  }
  const used: string[] = [];
  const leftOut: { name: string; reason: string }[] = [];
  // By name, so that the order in which attributes happen to be met changes no weight.
  for (const name of [...rows.attributes.keys()].sort()) {
    if (reserved.includes(name) || rows.roles.splits?.includes(name)) continue;
    const column = rows.attributes.get(name) as Column;
    const reason = rows.roles.predictions?.includes(name)
      ? "it holds a model's predictions"
      : uselessness(rows, name, column);
    if (reason === undefined) used.push(name);
    else leftOut.push({ name, reason });
    if (column.type === "other" && reason === column.reason && name !== LAYOUT_ATTRIBUTE)
      warn(`The attribute ${quote(name)} is not used as a feature: ${reason}.`);
  }
  return { used, leftOut };
}
