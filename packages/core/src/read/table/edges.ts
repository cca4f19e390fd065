import { InputError, quote } from "../../errors.ts";
import type { ArrayGraph, Column } from "../../graph/types.ts";
import type { ReadSettings } from "../options.ts";
import { EdgeEnds } from "./edge-ends.ts";
import { EdgeIds } from "./edge-ids.ts";
import { directionInComments, edgeListAttributes } from "./edge-list.ts";
import { findColumn, findEndColumns } from "./headers.ts";
import { type NodeTable, warnOfDoubtfulKeys } from "./nodes.ts";
import type { RowScanner } from "./scanner.ts";
import type { Table } from "./table.ts";

function chooseEndColumns(table: Table, { warn }: ReadSettings): [number, number] {
  const named = findEndColumns(table.names);
  if (named) return named;
  const [source, target] = [...table.names.keys()].filter((column) => table.names[column] !== "");
  const place = table.headerPlace;
  const first = table.names[source] ?? "";
  if (target === undefined) {
    throw new InputError(
      `${place}: an edge table needs the columns "source" and "target", but this one has only ${quote(first)}. Separate cells by commas, semicolons, tabs or spaces.`,
    );
  }
  // The guess is safe because every end must then be a key of the node table.
  warn(
    `${place} is taken as the header; no columns are named "source" and "target", so ${quote(first)} and ${quote(table.names[target])} are taken.`,
  );
  return [source, target];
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

function directionNote(set: boolean | undefined, stated: boolean | Uint8Array | undefined, inColumn: boolean): string {
  const directed = set ?? stated;
  if (directed === undefined) return "no direction is stated, so edges are undirected; --directed changes that";
  const kind = directed === true ? "directed" : directed === false ? "undirected" : "of both kinds";
  return `edges are ${kind}, as ${set !== undefined ? "was asked" : inColumn ? 'the column "Type" says' : "a comment says"}`;
}

/** The graph of an edge table. Without a node table, the nodes are those that it names, in order of first mention. */
export function readEdgeTable(table: Table, nodes: NodeTable | undefined, settings: ReadSettings): ArrayGraph {
  const [sourceColumn, targetColumn] = chooseEndColumns(table, settings);
  const weightColumn = findColumn(table.names, "weight");
  const typeColumn = table.names.findIndex((name) => name.toLowerCase() === "type");
  const ids = new EdgeIds(table, [sourceColumn, targetColumn]);
  const ends = new EdgeEnds(table, sourceColumn, targetColumn, nodes);
  const columns = table.readRows({
    keyColumns: [sourceColumn, targetColumn, ids.column],
    declared: new Map([[weightColumn, "number"]]),
    visit(scanner: RowScanner, row: number): void {
      ends.add(scanner);
      if (ids.column >= 0) ids.add(scanner, row);
    },
  });
  const { sources, targets, keys } = ends.finish();
  if (table.rowCount === 0) {
    const problem = `${table.name} has no rows below the header on ${table.lineName(table.headerLine)}`;
    if (!nodes) throw new InputError(`${problem}. Export it again with its edges.`);
    settings.warn(`${problem}, so the graph has no edges.`);
  }

  const firstMention = (node: number): { place: string; line: string } => {
    const row = sources.findIndex((source, edge) => source === node || targets[edge] === node);
    return {
      place: table.placeOf(row, sources[row] === node ? sourceColumn : targetColumn),
      line: table.lineName(table.lineOf(row)),
    };
  };
  if (!nodes) warnOfDoubtfulKeys(keys, firstMention, settings.warn);

  const inColumn = directionsIn(table, typeColumn, columns.get(typeColumn));
  if (inColumn !== undefined) columns.delete(typeColumn);
  const stated = inColumn ?? directionInComments(table, settings.warn);
  const edgeKeys = ids.finish(columns, settings);
  const named = new Map(
    [...columns].map(([column, values]) => [column === weightColumn ? "weight" : table.names[column], values]),
  );
  const edgeAttributes = table.hasHeader ? named : edgeListAttributes(table, named, settings.warn);
  const [from, to] = [sourceColumn, targetColumn].map((at) => (table.hasHeader ? quote(table.names[at]) : at + 1));
  const weighted = edgeAttributes.has("weight")
    ? `, with weights in ${quote(table.names[weightColumn] ?? "weight")}`
    : "";
  settings.note?.(`${table.name}: edges run from column ${from} to column ${to}${weighted}.`);
  settings.note?.(`${table.name}: ${directionNote(settings.directed, stated, inColumn !== undefined)}.`);
  return {
    nodeCount: keys.length,
    keys,
    sources,
    targets,
    directed: settings.directed ?? stated ?? false,
    nodeAttributes: nodes?.attributes ?? new Map(),
    edgeAttributes,
    ...(edgeKeys && { edgeKeys }),
    ...(nodes?.roles && { roles: nodes.roles }),
  };
}
