import { InputError, quote } from "../../errors.ts";
import type { ArrayGraph, Column } from "../../graph/types.ts";
import type { ReadSettings } from "../options.ts";
import { findColumn, findEndColumns } from "./headers.ts";
import { addKey, looksLikeData, missingHeader, type NodeTable, warnOfDoubtfulKeys } from "./nodes.ts";
import type { RowScanner } from "./scanner.ts";
import { essenceOf } from "./spellings.ts";
import type { Table } from "./table.ts";
import { TextPool } from "./text-pool.ts";

function chooseEndColumns(table: Table, nodes: NodeTable | undefined, { warn }: ReadSettings): [number, number] {
  const named = findEndColumns(table.names);
  if (named) return named;
  const [source, target] = [...table.names.keys()].filter((column) => table.names[column] !== "");
  const place = `${table.name}, line ${table.headerLine}`;
  const first = table.names[source] ?? "";
  if (looksLikeData(first) || nodes?.keys.includes(first)) throw missingHeader(table, "source,target");
  if (target === undefined) {
    throw new InputError(
      `${place}: an edge table needs the columns "source" and "target", but this one has only ${quote(first)}. Separate cells by commas, semicolons or tabs.`,
    );
  }
  // The guess is safe because every end must then be a key of the node table.
  warn(
    `${place}: no columns are named "source" and "target", so ${quote(first)} and ${quote(table.names[target])} are taken.`,
  );
  return [source, target];
}

function unknownNode(place: string, key: string, nodes: NodeTable): InputError {
  const essence = essenceOf(key);
  const near = nodes.keys.find((other) => essenceOf(other) === essence);
  const remedy =
    near === undefined
      ? 'Add the node or delete the edge; if the keys are in another column, name that one "id"'
      : `It has ${quote(near)}: write the two alike`;
  return new InputError(`${place}: the node ${quote(key)} is not in ${nodes.origin}. ${remedy}.`);
}

/** What Gephi's Type column says, or undefined if the column is about something else. */
function directionsIn(table: Table, position: number, column: Column | undefined): boolean | Uint8Array | undefined {
  if (column?.type !== "category") return undefined;
  const words = column.categories.map((category) => category.toLowerCase());
  const isDirection = (word: string): boolean => /^(directed|undirected|mutual)$/.test(word);
  if (!words.some((word) => word.endsWith("directed") && isDirection(word))) return undefined;
  const odd = words.findIndex((word) => !isDirection(word));
  if (odd >= 0) {
    throw new InputError(
      `${table.placeOf(column.codes.indexOf(odd), position)}: ${quote(column.categories[odd])} is not a direction, unlike others in the column. Write "Directed" or "Undirected".`,
    );
  }
  const code = words.map((word) => Number(word === "directed"));
  const flags = new Uint8Array(column.codes.length).map((_, edge) => code[column.codes[edge]] ?? 0);
  return flags.includes(0) && flags.includes(1) ? flags : flags[0] === 1;
}

/** The graph of an edge table. Without a node table, the nodes are those that it names, in order of first mention. */
export function readEdgeTable(table: Table, nodes: NodeTable | undefined, settings: ReadSettings): ArrayGraph {
  const [sourceColumn, targetColumn] = chooseEndColumns(table, nodes, settings);
  const weightColumn = findColumn(table.names, "weight");
  const typeColumn = table.names.findIndex((name) => name.toLowerCase() === "type");
  const pool = nodes?.pool ?? new TextPool();
  const allSources = new Int32Array(table.capacity);
  const allTargets = new Int32Array(table.capacity);
  const nodeIn = (scanner: RowScanner, row: number, column: number): number => {
    const node = addKey(pool, table, scanner, row, column);
    if (nodes && node >= nodes.keys.length) throw unknownNode(table.placeOf(row, column), pool.text(node), nodes);
    return node;
  };
  const columns = table.readRows({
    keyColumns: [sourceColumn, targetColumn],
    declared: new Map([[weightColumn, "number"]]),
    visit(scanner: RowScanner, row: number): void {
      allSources[row] = nodeIn(scanner, row, sourceColumn);
      allTargets[row] = nodeIn(scanner, row, targetColumn);
    },
  });
  const sources = allSources.subarray(0, table.rowCount);
  const targets = allTargets.subarray(0, table.rowCount);
  if (table.rowCount === 0) {
    const problem = `${table.name} has no rows below the header on line ${table.headerLine}`;
    if (!nodes) throw new InputError(`${problem}. Export it again with its edges.`);
    settings.warn(`${problem}, so the graph has no edges.`);
  }

  const keys = nodes?.keys ?? pool.texts();
  const firstMention = (node: number): { place: string; line: number } => {
    const row = sources.findIndex((source, edge) => source === node || targets[edge] === node);
    return { place: table.placeOf(row, sources[row] === node ? sourceColumn : targetColumn), line: table.lineOf(row) };
  };
  if (!nodes) warnOfDoubtfulKeys(keys, firstMention, settings.warn);

  const stated = directionsIn(table, typeColumn, columns.get(typeColumn));
  if (stated !== undefined) columns.delete(typeColumn);
  return {
    nodeCount: keys.length,
    keys,
    sources,
    targets,
    directed: settings.directed ?? stated ?? false,
    nodeAttributes: nodes?.attributes ?? new Map(),
    edgeAttributes: new Map(
      [...columns].map(([column, values]) => [column === weightColumn ? "weight" : table.names[column], values]),
    ),
  };
}
