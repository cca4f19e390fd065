// Tells a first row of data from a header whose names have no role, and names the columns of a list that has none.
import { InputError, quoteList, type Warn } from "../../errors.ts";
import { findEndColumns, findKeyColumn } from "./headers.ts";
import { isMissingValue } from "./spellings.ts";
import type { Table } from "./table.ts";

/** Two ends, a weight and a time. */
const WIDEST_EDGE_LIST = 4;

const isNumeral = (text: string): boolean => /^[-+]?(\d[\d.,]*|\.\d+)(e[-+]?\d+)?$/i.test(text);
const isFilled = (text: string | undefined): text is string => text !== undefined && !isMissingValue(text);

function cellsBelow({ layout }: Table, column: number): string[] {
  return layout.below.map(({ cells }) => cells[column]).filter(isFilled);
}

/** Whether a word stands above a column of numbers, as only a name does. */
function namesNumbers(table: Table): boolean {
  return table.names.some((name, column) => {
    const cells = cellsBelow(table, column);
    return isFilled(name) && !isNumeral(name) && cells.length > 0 && cells.every(isNumeral);
  });
}

/** Whether the supposed header is one by its form: a comment, or the row of an index without a name. */
function isSurelyHeader(table: Table): boolean {
  return table.names[0] === "" || table.layout.comments.some(({ start }) => start.line === table.headerLine);
}

function asList(table: Table, names: readonly string[], leastWidth: number, header: string, warn: Warn): Table {
  // 0, 1, … is also the header that pandas gives to columns without names.
  const mayBeNumbering = table.layout.separator === "," && table.names.every((name, at) => name === String(at));
  if (mayBeNumbering || !isNumeral(table.names[0]) || namesNumbers(table)) {
    warn(
      `${table.headerPlace}: ${quoteList(table.names, 3)} is read as data, not as column names. If it is a header, write "${header}".`,
    );
  }
  return table.withoutHeader(names, leastWidth);
}

function asEdgeList(table: Table, warn: Warn): Table {
  const { header, below, comments } = table.layout;
  if (/^%%MatrixMarket/i.test(comments[0]?.text ?? "")) {
    throw new InputError(
      `${table.name} is a Matrix Market file, whose first row is a size and no edge. Delete that row and the comments above it.`,
    );
  }
  const rows = [header, ...below].map(({ cells }) => cells);
  const thirds = rows.map((cells) => cells[2]).filter(isFilled);
  const nameOf = (column: number): string => {
    if (column === 2 && thirds[0]?.startsWith("{")) return DICTIONARIES;
    const isWeight = column === 2 && 2 * thirds.filter(isNumeral).length >= thirds.length;
    return isWeight ? "weight" : (["source", "target"][column] ?? `column ${column + 1}`);
  };
  // A weight may first come far down the list.
  const width = Math.max(3, ...rows.map((cells) => cells.findLastIndex(Boolean) + 1));
  const names = Array.from({ length: width }, (_, column) => nameOf(column));
  return asList(table, names, 2, "source,target", warn);
}

/** The name of the column in which NetworkX writes an edge's attributes. */
export const DICTIONARIES = "attributes:string";

/** The edge table of a node table, read as a list if its first row is an edge. */
export function edgeTableOrList(table: Table, keys: readonly string[], warn: Warn): Table {
  const ends = table.names.slice(0, 2);
  if (ends.length < 2 || findEndColumns(table.names) || isSurelyHeader(table)) return table;
  return ends.some((end) => isNumeral(end) || keys.includes(end)) ? asEdgeList(table, warn) : table;
}

/** A node table, read as a list if its first row is a node. */
export function nodeTableOrList(table: Table, edges: Table | undefined, warn: Warn): Table {
  const { names } = table;
  if (findKeyColumn(names) >= 0 || isSurelyHeader(table)) return table;
  const recurs = (name: string, column: number): boolean =>
    column > 0 && !isNumeral(name) && cellsBelow(table, column).includes(name);
  const isData = isNumeral(names[0]) || (!namesNumbers(table) && (names.some(recurs) || edges?.mentions([names[0]])));
  if (!isData) return table;
  const rows = [names, ...table.layout.below.map(({ cells }) => cells)];
  const last = Math.max(...rows.map((cells) => cells.findLastIndex(Boolean)));
  const endsInLabel = last === 1 || !cellsBelow(table, last).every(isNumeral);
  const given = Array.from({ length: last + 1 }, (_, column) =>
    column === 0 ? "id" : column === last && endsInLabel ? "label" : `column ${column + 1}`,
  );
  // In a list of labels, a node may have none.
  return asList(table, given, last === 1 ? 1 : given.length, "id,label", warn);
}

/** A table that is given alone, read as a list of edges or of nodes if its first row is data. */
export function loneTableOrList(table: Table, warn: Warn): Table {
  const { names, layout } = table;
  if (findEndColumns(names) || findKeyColumn(names) >= 0 || isSurelyHeader(table)) return table;
  if (names.length < 2 || names.length > WIDEST_EDGE_LIST) return nodeTableOrList(table, undefined, warn);
  const ends = names.slice(0, 2);
  const isEdge =
    ends.every(isNumeral) ||
    (!namesNumbers(table) &&
      (layout.separator === " " ||
        (ends.every((end) => !isNumeral(end)) && isNumeral(names[2] ?? "")) ||
        table.mentions(ends.filter((end) => !isNumeral(end)))));
  return isEdge ? asEdgeList(table, warn) : nodeTableOrList(table, undefined, warn);
}
