// A table with a column of SMILES: one graph for each row.
import { InputError, quote, type Warn } from "../../errors.ts";
import { valueAt } from "../../graph/columns.ts";
import type { ArrayGraph } from "../../graph/types.ts";
import { LIMITS } from "../../limits.ts";
import { separateGraphs } from "../collection.ts";
import type { NamedBytes, ReadSettings } from "../options.ts";
import { findEndColumns, findKeyColumn } from "../table/headers.ts";
import type { RowScanner } from "../table/scanner.ts";
import { Table } from "../table/table.ts";
import { unpackMolecules } from "./graphs.ts";
import { type ParseSmiles, parseSmiles, syntaxFault } from "./smiles.ts";

/** Names of the column, the likeliest first. The last kind counts only if most of its cells are SMILES. */
const SMILES_NAMES = [/^smiles?(:string)?$/i, /smiles/i, /^(smi|mol|molecule|structure|drug)$/i];
const MENTIONS_SMILES = /smile|\b(smi|mol|molecule|structure|drug)\b/i;
const COMPOUND_KEYS = /^(cid|(mol|molecule|compound|cmpd|drug)?[\s_]*(chembl)?[\s_]*(id|name))$/i;
const OPENING_BYTES = 1 << 16;

function findSmilesColumn(names: readonly string[]): number {
  return SMILES_NAMES.map((pattern) => names.findIndex((name) => pattern.test(name))).find((at) => at >= 0) ?? -1;
}

/** A quick look that spares other files, however large, from being opened twice. */
function mayHoldSmiles({ name, bytes }: NamedBytes): boolean {
  if (/\.xlsx(\.gz)?$/i.test(name)) return true;
  // Without its zero bytes, UTF-16 reads as ASCII.
  const opening = new TextDecoder().decode(bytes.subarray(0, OPENING_BYTES).filter((byte) => byte > 0 && byte < 0x80));
  return !/^\s*[<{[]/.test(opening) && MENTIONS_SMILES.test(opening);
}

/** The column that names the molecules, or -1. */
function findIdColumn(names: readonly string[]): number {
  const columns = [findKeyColumn(names), names.findIndex((name) => COMPOUND_KEYS.test(name)), names[0] === "" ? 0 : -1];
  return columns.find((column) => column >= 0) ?? -1;
}

/** Whether every row has a key of its own. Names may repeat, but a column "id" must not. */
function areDistinct(table: Table, column: number, keys: readonly string[], warn: Warn): boolean {
  const rowOf = new Map<string, number>();
  for (const [row, key] of keys.entries()) {
    const earlier = rowOf.get(key);
    rowOf.set(key, row);
    if (key !== "" && earlier === undefined) continue;
    const cause =
      earlier === undefined ? "the key is empty" : `the key ${quote(key)} is already on line ${table.lineOf(earlier)}`;
    const problem = `${table.placeOf(row, column)}: ${cause}`;
    if (/^id$/i.test(table.names[column]))
      throw new InputError(`${problem}. Give each molecule its own, or rename the column.`);
    warn(`${problem}, so the molecules are numbered from 0 instead.`);
    return false;
  }
  return true;
}

/** The molecules of an unpacked table, or undefined if the file is something else. */
export async function readMoleculeTable(
  file: NamedBytes,
  settings: ReadSettings,
  parse: ParseSmiles = parseSmiles,
): Promise<ArrayGraph[] | undefined> {
  if (!mayHoldSmiles(file)) return undefined;
  // Warnings wait, since another reader would repeat them.
  const warnings: string[] = [];
  const warn: Warn = (message) => void warnings.push(message);
  const isHeader = (names: readonly string[]): boolean => findSmilesColumn(names) >= 0;
  const table = await Table.open(file, isHeader, { ...settings, warn }).catch((error: unknown) => {
    if (!(error instanceof InputError)) throw error;
  });
  if (!table || !isHeader(table.names) || findEndColumns(table.names)) return undefined;
  const smilesColumn = findSmilesColumn(table.names);
  const idColumn = findIdColumn(table.names);
  const [texts, keys]: string[][] = [[], []];
  const visit = (scanner: RowScanner, row: number): void => {
    if (row >= LIMITS.graphs)
      throw new InputError(`${file.name} has more than the limit of ${LIMITS.graphs} molecules. Use a part of it.`);
    texts.push(scanner.text(smilesColumn).trim());
    if (idColumn >= 0) keys.push(scanner.text(idColumn));
  };
  const columns = table.readRows({ keyColumns: [smilesColumn, idColumn], visit });
  // CXSMILES adds coordinates and the like between bars.
  const smiles = texts.map((text) => text.replace(/\s\|[^|]*\|$/, ""));
  const smilesName = table.names[smilesColumn];
  if (!/smile/i.test(smilesName) && smiles.filter((text) => !syntaxFault(text)).length <= smiles.length / 2)
    return undefined;
  for (const message of warnings) settings.warn(message);
  if (table.rowCount === 0) {
    throw new InputError(
      `${file.name} has no rows below the header on line ${table.headerLine}. Export it again with its molecules.`,
    );
  }
  const rival = table.names.find((name, column) => column !== smilesColumn && /smiles/i.test(name));
  if (rival)
    settings.warn(
      `${file.name}: the molecules are read from ${quote(smilesName)}, not ${quote(rival)}. Name the column to read "smiles".`,
    );

  const keyed = idColumn >= 0 && areDistinct(table, idColumn, keys, settings.warn);
  const keying = keyed
    ? `with its key in ${table.names[idColumn] ? quote(table.names[idColumn]) : "the first column"}`
    : "numbered from 0";
  settings.note?.(`${file.name}: each row is a molecule, read as SMILES from ${quote(smilesName)}, ${keying}.`);
  const values = new Map<string, (row: number) => unknown>([
    ["id", String],
    [smilesName, (row) => texts[row]],
  ]);
  if (!keyed && table.names[idColumn]) values.set(table.names[idColumn], (row) => keys[row] || undefined);
  for (const [at, column] of columns) values.set(table.names[at], (row) => valueAt(column, row));
  values.set("id", (row) => (keyed ? keys[row] : String(row)));
  const packed = await parse(smiles, {
    placeOf: (row) => table.placeOf(row, smilesColumn),
    lineOf: (row) => table.lineOf(row),
  });
  return separateGraphs(await unpackMolecules(packed, table.rowCount), values, {});
}
