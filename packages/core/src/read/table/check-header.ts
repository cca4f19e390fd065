import { InputError, quote } from "../../errors.ts";
import type { ReadSettings } from "../options.ts";
import { findLookalikes } from "./spellings.ts";
import type { Table } from "./table.ts";

const SEPARATOR_NAMES = new Map([
  [",", "commas"],
  [";", "semicolons"],
  ["\t", "tabs"],
  [" ", "spaces or tabs"],
]);

function describeLayout(table: Table, { warn, note }: ReadSettings): void {
  const { separator, skipped, comments } = table.layout;
  const line = table.lineName(table.headerLine);
  const kind = table.sheet
    ? "a sheet of an Excel workbook"
    : `a table separated by ${SEPARATOR_NAMES.get(separator) ?? quote(separator)}`;
  const header = table.hasHeader ? `with its header on ${line}` : "without a header";
  note?.(`${table.name} is read as ${kind}, ${header}.`);
  if (comments.length > 0) note?.(`${table.name}: lines that start with # or % are comments.`);
  if (skipped.length === 0) return;
  const title = quote(skipped[0].cells.find(Boolean) ?? "");
  const role = table.hasHeader ? "header" : "first row";
  warn(`${table.name}: ${line} is taken as the ${role}; ${title} and all else above it is skipped.`);
}

/** Says how the table is laid out, and refuses names that repeat. */
export function checkHeader(table: Table, settings: ReadSettings): void {
  describeLayout(table, settings);
  const seen = new Map<string, number>();
  for (const [column, name] of table.names.entries()) {
    const earlier = seen.get(name);
    if (earlier !== undefined) {
      throw new InputError(
        `${table.headerPlace}: columns ${earlier + 1} and ${column + 1} are both named ${quote(name)}. Rename or delete one.`,
      );
    }
    if (name) seen.set(name, column);
  }
  const named = [...seen.keys()];
  const pair = findLookalikes(named)?.map((at) => quote(named[at]));
  if (pair)
    settings.warn(`${table.headerPlace}: the columns ${pair.join(" and ")} have nearly the same name; both are read.`);
}
