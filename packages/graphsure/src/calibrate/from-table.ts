// Which columns of a table are read, and how.
import { type ColumnReading, InputError, type PlainRows, quote, quoteList, type RowsPlan } from "@graphsure/core";
import { findLayout, namesIn, namesOutputs } from "./layout.ts";
import { DEFAULT_SPLIT } from "./parts.ts";
import type { Wanted } from "./source.ts";

/** A table that was read by `tablePlan`. The class tells it from a user's object of arrays. */
export class OutputTable {
  readonly rows: PlainRows;

  constructor(rows: PlainRows) {
    this.rows = rows;
  }
}

/** Words that `group` also takes, where no column has them for a name. */
const GROUP_WORDS = ["class", "community", "louvain", "none"];

function requireColumn(names: readonly string[], name: string): void {
  if (names.includes(name)) return;
  const alike = names.find((other) => other.toLowerCase() === name.trim().toLowerCase());
  throw new InputError(
    `There is no column ${quote(name)}. The columns are ${quoteList(names.filter(Boolean), 20)}. ${alike ? `Did you mean ${quote(alike)}?` : "Check the name."}`,
  );
}

export function tablePlan({ task, target, isApplying, others }: Wanted): RowsPlan {
  return {
    isHeader: namesOutputs,
    columns(names) {
      if (target !== undefined && !isApplying) requireColumn(names, target);
      const layout = findLayout(names, { task, reserved: [target] });
      for (const name of others) if (!GROUP_WORDS.includes(name)) requireColumn(names, name);
      const readings = new Map<string, ColumnReading>(others.map((name) => [name, "any"]));
      for (const name of names) if (!isApplying && DEFAULT_SPLIT.test(name)) readings.set(name, "verbatim");
      const isPacked = layout.kind === "classes" && !layout.classes;
      for (const name of namesIn(layout)) readings.set(name, isPacked ? "any" : "number");
      if (target !== undefined) readings.set(target, layout.kind === "values" ? "number" : "verbatim");
      return readings;
    },
  };
}
