import { quote } from "../../errors.ts";
import type { Column } from "../../graph/types.ts";
import { LIMITS } from "../../limits.ts";
import type { ReadSettings } from "../options.ts";
import type { RowScanner } from "./scanner.ts";
import type { Table } from "./table.ts";
import { TextPool } from "./text-pool.ts";

/** Gathers an edge table's column of ids. */
export class EdgeIds {
  /** -1 if there is none, or if there may be more ids than a column's limit. */
  readonly column: number;
  private readonly table: Table;
  private readonly pool = new TextPool();
  private readonly codes: Int32Array;

  constructor(table: Table, ends: readonly number[]) {
    const column = table.names.findIndex((name, at) => /^~?id$/i.test(name) && !ends.includes(at));
    this.table = table;
    this.column = table.capacity > LIMITS.distinctTexts ? -1 : column;
    this.codes = new Int32Array(this.column < 0 ? 0 : table.capacity);
  }

  add(scanner: RowScanner, row: number): void {
    this.codes[row] = scanner.isEmpty(this.column) ? -1 : this.pool.addCell(scanner, this.column);
  }

  /** The ids as keys, if each edge has its own. Otherwise they join the other columns, as text. */
  finish(columns: Map<number, Column>, { warn, note }: ReadSettings): string[] | undefined {
    const { table, pool, column } = this;
    if (pool.size === 0) return undefined;
    if (pool.size === table.rowCount) {
      note?.(`The edge keys are in column ${quote(table.names[column])} of ${table.name}.`);
      return pool.texts();
    }
    const codes = this.codes.subarray(0, table.rowCount);
    const row = codes.findIndex((code, at) => code !== at);
    const fault =
      codes[row] < 0
        ? "the id is empty"
        : `${quote(pool.text(codes[row]))} is already on ${table.lineName(table.lineOf(codes[row]))}`;
    warn(`${table.placeOf(row, column)}: ${fault}, so the column is an attribute and not the edges' keys.`);
    columns.set(column, { type: "category", codes, categories: pool.texts() });
    return undefined;
  }
}
