// What edge lists say beside their edges: SNAP's and KONECT's comments, and NetworkX's dictionaries.
import { InputError, quote, type Warn } from "../../errors.ts";
import { columnFromValues } from "../../graph/columns.ts";
import type { CategoryColumn, Column } from "../../graph/types.ts";
import { LIMITS } from "../../limits.ts";
import { DICTIONARIES } from "./headerless.ts";
import type { Table } from "./table.ts";

const ENTRY = /\s*'([^'\\]*)':\s*(?:'([^'\\]*)'|"([^"\\]*)"|(True|False|None)|(-?[\d.]+(?:e[-+]?\d+)?))\s*(?:,|$)/gy;

/** Whether the opening comments call the graph directed. Warns of what else in them bears on the reading. */
export function directionInComments(table: Table, warn: Warn): boolean | undefined {
  let directed: boolean | undefined;
  for (const { text, start } of table.layout.comments) {
    const place = `${table.name}, line ${start.line}`;
    const [, word] = /^\s*[#%]+\s*((?:un)?directed(?=\s*$| graph| network)|a?sym\b|bip\b)/i.exec(text) ?? [];
    if (word) directed ??= /^(directed|asym)$/i.test(word);
    if (word === "bip")
      warn(`${place}: the graph is bipartite, but a key in both columns is read as one node. Give each side a prefix.`);
    const stated = Number(/\bEdges: (\d+)/.exec(text)?.[1]);
    if (stated > table.rowCount)
      warn(`${place} states ${stated} edges, but there are ${table.rowCount}. Check that the file is not cut off.`);
  }
  return directed;
}

/** The entries of a flat Python dictionary, or undefined if the text is anything else. */
function parseDictionary(text: string): Map<string, unknown> | undefined {
  const inside = /^\{(.*)\}$/.exec(text)?.[1];
  const matches = [...(inside ?? "").matchAll(ENTRY)];
  if (matches.reduce((length, [entry]) => length + entry.length, 0) !== inside?.length) return undefined;
  const entries = matches.map(([, name, single, double, word, number]): [string, unknown] => {
    if (word) return [name, word === "None" ? undefined : word === "True"];
    return [name, single ?? double ?? Number(number)];
  });
  return entries.some(([, value]) => Number.isNaN(value)) ? undefined : new Map(entries);
}

function dictionaryColumns(table: Table, { codes, categories }: CategoryColumn): Map<string, Column> {
  const dictionaries = categories.map((text, code) => {
    const dictionary = parseDictionary(text);
    if (dictionary) return dictionary;
    throw new InputError(
      `${table.name}, line ${table.lineOf(codes.indexOf(code))}, column 3: ${quote(text)} is not a dictionary of numbers, booleans and plain text. Save the graph as GraphML.`,
    );
  });
  const names = new Set(dictionaries.flatMap((dictionary) => [...dictionary.keys()]));
  if (names.size * codes.length > LIMITS.tableCells)
    throw new InputError(`${table.name} has more than the limit of ${LIMITS.tableCells} cells. Use a part of it.`);
  const columnOf = (name: string): Column =>
    columnFromValues(
      Array.from(codes, (code) => dictionaries[code]?.get(name)),
      (row) => `line ${table.lineOf(row)}`,
    );
  return new Map([...names].map((name) => [name, columnOf(name)]));
}

/** The attributes of a list without a header, whose third column is optional. */
export function edgeListAttributes(table: Table, columns: Map<string, Column>, warn: Warn): Map<string, Column> {
  const dictionaries = columns.get(DICTIONARIES);
  if (dictionaries?.type === "category") return dictionaryColumns(table, dictionaries);
  const weights = columns.get("weight");
  if (weights?.type !== "number") return columns;
  const { values } = weights;
  let [absent, firstAbsent] = [0, 0];
  for (let row = 0; row < values.length; row++) if (Number.isNaN(values[row]) && absent++ === 0) firstAbsent = row;
  if (absent === values.length) columns.delete("weight");
  else if (absent > 0)
    warn(`${table.placeOf(firstAbsent, 2)}: the edge has no weight, unlike others, and counts as 1.`);
  return columns;
}
