import { InputError, quote, type Warn } from "../../errors.ts";
import type { Column, GraphRoles } from "../../graph/types.ts";
import { LIMITS } from "../../limits.ts";
import type { ReadSettings } from "../options.ts";
import { findKeyColumn } from "./headers.ts";
import { labelListAttributes } from "./label-list.ts";
import type { RowScanner } from "./scanner.ts";
import { findLookalikes, isMissingText } from "./spellings.ts";
import type { Table } from "./table.ts";
import { TextPool } from "./text-pool.ts";

export interface NodeTable {
  /** The code of each key is its node's number. */
  readonly pool: TextPool;
  readonly keys: readonly string[];
  /** Where the keys come from, for messages. */
  readonly origin: string;
  /** The name of the key column, which may be a node whose row was taken for the header. */
  readonly keyName: string | undefined;
  readonly attributes: Map<string, Column>;
  readonly roles?: GraphRoles;
}

/** A pool for the node keys of a table. Keys that are numbers are seldom far above the count of rows. */
export function keyPool({ capacity }: Table): TextPool {
  return new TextPool(Math.min(4 * capacity, 2 * LIMITS.nodes));
}

export function emptyKey(place: string): InputError {
  return new InputError(`${place}: the node key is empty. Fill it in or delete the row.`);
}

export function tooManyNodes(place: string): InputError {
  return new InputError(`${place}: the limit of ${LIMITS.nodes} nodes is passed. Use a part of the graph.`);
}

/** `mention` tells where a node first appears. */
export function warnOfDoubtfulKeys(
  keys: readonly string[],
  mention: (node: number) => { place: string; line: string },
  warn: Warn,
): void {
  const absent = keys.findIndex(isMissingText);
  if (absent >= 0) {
    warn(
      `${mention(absent).place}: ${quote(keys[absent])} is read as a node key. If it means missing, delete its rows.`,
    );
  }
  const [first, second] = findLookalikes(keys) ?? [];
  if (first === undefined || second === undefined) return;
  warn(
    `${mention(second).place}: ${quote(keys[second])} differs only in case, spacing or spelling from ${quote(keys[first])} on ${mention(first).line}. They are two nodes; if they are meant as one, write them alike.`,
  );
}

/** -1 where the nodes are numbered by their rows. */
function chooseKeyColumn(table: Table, hasEdges: boolean, warn: Warn): number {
  const { names } = table;
  const named = findKeyColumn(names);
  if (named >= 0) return named;
  // R and pandas leave the index without a name.
  if (names[0] === "") return 0;
  const instead = hasEdges ? `${quote(names[0])} is taken as the node keys` : "the nodes are numbered from 0";
  warn(`${table.headerPlace} is taken as the header; no column is named "id", so ${instead}.`);
  return hasEdges ? 0 : -1;
}

/** A spreadsheet's row of totals would pass as a node, and as an outlier in every column. */
function checkForTotals(table: Table, key: string, keyColumn: number, columns: Iterable<Column>, warn: Warn): void {
  if (!/^((grand )?totals?|sum|summe|gesamt):?$/i.test(key)) return;
  const last = table.rowCount - 1;
  const addsUp = (column: Column): boolean => {
    if (column.type !== "number" || !column.values[last]) return false;
    const sum = column.values.subarray(0, last).reduce((total, value) => total + (value || 0), 0);
    return Math.abs(sum / column.values[last] - 1) < 1e-3;
  };
  const place = `${table.placeOf(last, keyColumn)}: ${quote(key)}`;
  if ([...columns].some(addsUp)) throw new InputError(`${place} is a row of totals, not a node. Delete the row.`);
  warn(`${place} is read as a node. If it is a row of totals, delete it.`);
}

export function readNodeTable(table: Table, hasEdges: boolean, { warn, note }: ReadSettings): NodeTable {
  const keyColumn = chooseKeyColumn(table, hasEdges, warn);
  const pool = keyPool(table);
  const visit = (scanner: RowScanner, row: number): void => {
    if (row >= LIMITS.nodes) throw tooManyNodes(table.placeOf(row, Math.max(0, keyColumn)));
    if (keyColumn >= 0 && scanner.isEmpty(keyColumn)) throw emptyKey(table.placeOf(row, keyColumn));
    const node = keyColumn < 0 ? pool.addText(String(row)) : pool.addCell(scanner, keyColumn);
    if (node === row) return;
    throw new InputError(
      `${table.placeOf(row, keyColumn)}: the key ${quote(pool.text(node))} is already on ${table.lineName(table.lineOf(node))}. Give each node one row, with its key in a column named "id".`,
    );
  };
  const columns = table.readRows({ keyColumns: [keyColumn], visit });
  if (table.rowCount === 0) {
    throw new InputError(
      `${table.name} has no rows below the header on ${table.lineName(table.headerLine)}. Export it again with its nodes.`,
    );
  }
  const keys = pool.texts();
  checkForTotals(table, keys[keys.length - 1], keyColumn, columns.values(), warn);
  warnOfDoubtfulKeys(
    keys,
    (node) => ({ place: table.placeOf(node, keyColumn), line: table.lineName(table.lineOf(node)) }),
    warn,
  );
  const keyName = table.names[keyColumn];
  const origin = `column ${keyName ? quote(keyName) : keyColumn + 1} of ${table.name}`;
  if (keyColumn >= 0) note?.(`The node keys are in ${table.hasHeader ? origin : `column 1 of ${table.name}`}.`);
  const attributes = new Map([...columns].map(([column, values]) => [table.names[column], values]));
  return { pool, keys, origin, keyName, ...(table.hasHeader ? { attributes } : labelListAttributes(attributes)) };
}
