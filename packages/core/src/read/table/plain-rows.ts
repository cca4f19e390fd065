// A table that is rows first and a graph second, such as a model's outputs. Only the columns asked for are read, so
// the others can hold anything.
import { InputError, quote } from "../../errors.ts";
import type { ArrayGraph, Column } from "../../graph/types.ts";
import { LIMITS } from "../../limits.ts";
import type { Codec } from "../compression.ts";
import type { NamedBytes, ReadSettings } from "../options.ts";
import { readEdgeTable } from "./edges.ts";
import { edgeTableOrList } from "./headerless.ts";
import { findEndColumns, findKeyColumn } from "./headers.ts";
import type { IsHeader } from "./layout.ts";
import { emptyKey, keyPool, type NodeTable, tooManyNodes } from "./nodes.ts";
import type { RowScanner } from "./scanner.ts";
import { Table } from "./table.ts";
import { TextPool } from "./text-pool.ts";

/** "verbatim" is text in which no spelling means missing; "any" is typed by its cells. */
export type ColumnReading = "number" | "verbatim" | "any";

export interface RowsPlan {
  readonly isHeader: IsHeader;
  /** How to read each column that is wanted, given the names of all. */
  columns(names: readonly string[]): ReadonlyMap<string, ColumnReading>;
}

export interface PlainRows {
  /** Each row is a node. Without a column of keys, it has no `keys`. */
  readonly graph: ArrayGraph;
  /** File and line, and the column if one is named. */
  place(row: number, name?: string): string;
}

const TOTALS = /^((grand )?totals?|sum|summe|gesamt|mean|average):?$/i;

function readKeyedRows(table: Table, wanted: ReadonlyMap<string, ColumnReading>): NodeTable {
  const { names, capacity } = table;
  const named = findKeyColumn(names.map((name) => (wanted.has(name) ? "" : name)));
  // R and pandas leave the index without a name.
  const keyColumn = named < 0 && names[0] === "" ? 0 : named;
  const columnsRead = (...readings: (ColumnReading | undefined)[]): number[] =>
    [...names.keys()].filter((column) => readings.includes(wanted.get(names[column])));
  const pool = keyPool(table);
  const texts = columnsRead("verbatim").map((at) => ({ at, own: new TextPool(), codes: new Int32Array(capacity) }));
  const visit = (scanner: RowScanner, row: number): void => {
    if (row >= LIMITS.nodes) throw tooManyNodes(table.placeOf(row, 0));
    for (const { at, own, codes } of texts) codes[row] = scanner.isEmpty(at) ? -1 : own.addCell(scanner, at);
    if (keyColumn >= 0 && scanner.isEmpty(keyColumn)) throw emptyKey(table.placeOf(row, keyColumn));
    const first = keyColumn < 0 ? pool.addText(String(row)) : pool.addCell(scanner, keyColumn);
    if (first === row) return;
    throw new InputError(
      `${table.placeOf(row, keyColumn)}: the key ${quote(pool.text(first))} is already on ${table.lineName(table.lineOf(first))}. Give each row its own, in a column named "id".`,
    );
  };
  const declared = new Map(columnsRead("number").map((column) => [column, "number" as const]));
  const columns = table.readRows({ keyColumns: columnsRead("verbatim", undefined), visit, declared });
  if (table.rowCount === 0)
    throw new InputError(`${table.headerPlace}: there are no rows below the header. Export the table again.`);
  const attributes = new Map<string, Column>([...columns].map(([column, values]) => [names[column], values]));
  for (const { at, own, codes } of texts)
    attributes.set(names[at], { type: "category", codes: codes.subarray(0, table.rowCount), categories: own.texts() });
  const keyName = names[keyColumn];
  const origin = `${keyColumn < 0 ? "the row numbers, from 0," : `column ${keyName ? quote(keyName) : 1}`} of ${table.name}`;
  return { pool, keys: pool.texts(), origin, keyName, attributes };
}

export async function readPlainRows(
  files: { readonly main: NamedBytes; readonly edges?: NamedBytes },
  plan: RowsPlan,
  settings: ReadSettings,
  codec: Codec,
): Promise<PlainRows> {
  const table = await Table.open(files.main, plan.isHeader, settings, codec);
  const nodes = readKeyedRows(table, plan.columns(table.names));
  const last = nodes.keys.length - 1;
  if (TOTALS.test(nodes.keys[last])) {
    settings.warn(
      `${table.name}, ${table.lineName(table.lineOf(last))}: ${quote(nodes.keys[last])} is read as a row like the others. If it is a row of totals, delete it.`,
    );
  }
  const edges =
    files.edges && (await Table.open(files.edges, (names) => findEndColumns(names) !== undefined, settings, codec));
  const none = new Int32Array(0);
  const graph = edges
    ? readEdgeTable(edgeTableOrList(edges, nodes.keys, settings.warn), nodes, settings)
    : { nodeCount: table.rowCount, sources: none, targets: none, directed: false, nodeAttributes: nodes.attributes };
  return {
    graph: { ...graph, keys: nodes.keyName === undefined ? undefined : nodes.keys },
    place: (row, name) =>
      name === undefined
        ? `${table.name}, ${table.lineName(table.lineOf(row))}`
        : table.placeOf(row, table.names.indexOf(name)),
  };
}
