// Types the columns of one table together, since they share a decimal mark and their warnings.
import { quoteList } from "../../errors.ts";
import type { Column } from "../../graph/types.ts";
import type { DecimalMark, ReadSettings } from "../options.ts";
import type { CellCollector } from "./collector.ts";
import { type ColumnContext, type DeclaredType, typedColumn } from "./column-types.ts";
import { evidentMark, readNumbers } from "./numbers.ts";
import type { Table } from "./table.ts";

/** `fractional` is given for a sheet: the columns whose number cells were written out with a decimal mark. */
export function typeColumns(
  table: Table,
  collectors: readonly CellCollector[],
  declaredOf: (column: number) => DeclaredType | undefined,
  settings: ReadSettings,
  fractional: ReadonlySet<number> | undefined,
): Map<number, Column> {
  const marks = new Set<DecimalMark | undefined>();
  const gathered = collectors.map((collector) => {
    const cells = collector.textCells(collector.numbers ? 0 : table.rowCount);
    const readings = readNumbers(declaredOf(collector.column) === "text" ? [] : cells.texts);
    const mark = evidentMark(readings);
    // A number or two among words says nothing about the table.
    const telling = mark && readings[mark].filter((value) => value !== undefined).length > cells.texts.length / 2;
    if ((telling || collector.sawPoint) && !fractional?.has(collector.column)) marks.add(mark ?? "point");
    return { collector, cells, readings };
  });
  const warnings = new Map<string, { message: string; names: string[] }>();
  const notes = new Map<string, string[]>();
  const columns = new Map<number, Column>();
  for (const { collector, cells, readings } of gathered) {
    const { column, numbers } = collector;
    const name = table.names[column];
    const context: ColumnContext = {
      declared: declaredOf(column),
      separator: table.layout.separator,
      decimal: settings.decimal ?? (fractional?.has(column) ? "point" : undefined),
      tableDecimal: marks.size === 1 ? [...marks][0] : undefined,
      lineOf: (row) => table.lineName(table.lineOf(row)),
      placeOf: (row) => table.placeOf(row, column),
      warn: (topic, message) => {
        if (warnings.has(topic)) warnings.get(topic)?.names.push(name);
        else warnings.set(topic, { message, names: [] });
      },
      note: (reading) => {
        if (notes.has(reading)) notes.get(reading)?.push(name);
        else notes.set(reading, [name]);
      },
    };
    const values = numbers?.subarray(0, table.rowCount);
    if (settings.note && !fractional && values?.some((value) => Math.abs(value % 1) > 0))
      context.note("the decimal mark is a point");
    columns.set(column, values ? { type: "number", values } : typedColumn(cells, readings, context));
  }
  for (const { message, names } of warnings.values()) {
    settings.warn(names.length === 0 ? message : `${message} Likewise in ${quoteList(names)}.`);
  }
  for (const [reading, names] of notes) settings.note?.(`${table.name}: in ${quoteList(names)}, ${reading}.`);
  return columns;
}
