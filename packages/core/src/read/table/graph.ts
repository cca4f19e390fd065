import { InputError } from "../../errors.ts";
import type { ArrayGraph } from "../../graph/types.ts";
import type { Codec } from "../compression.ts";
import type { NamedBytes, ReadSettings } from "../options.ts";
import { readEdgeTable } from "./edges.ts";
import { edgeTableOrList, loneTableOrList, nodeTableOrList } from "./headerless.ts";
import { findEndColumns, findKeyColumn } from "./headers.ts";
import { readNodeTable } from "./nodes.ts";
import { Table, warnOfOtherSheets } from "./table.ts";

const namesEnds = (names: readonly string[]): boolean => findEndColumns(names) !== undefined;
const namesKeys = (names: readonly string[]): boolean => findKeyColumn(names) >= 0;

/** The sheet of each kind: by its title, or else by its header. */
function chooseSheets(tables: readonly Table[]): { nodes?: Table; edges?: Table } {
  const titled = (pattern: RegExp): Table | undefined => tables.find(({ sheet }) => pattern.test(sheet?.trim() ?? ""));
  const nodes = titled(/^(nodes?|vertices)( ?(list|table))?$/i);
  const edges =
    titled(/^(edges?|links|relationships)( ?(list|table))?$/i) ??
    tables.find((table) => table !== nodes && namesEnds(table.names));
  const isNodes = (table: Table): boolean => table !== edges && namesKeys(table.names) && !namesEnds(table.names);
  return { nodes: nodes ?? tables.find(isNodes), edges };
}

function readPair(nodeTable: Table, edgeTable: Table, settings: ReadSettings): ArrayGraph {
  if (namesEnds(nodeTable.names) && !(namesKeys(nodeTable.names) && namesEnds(edgeTable.names))) {
    throw new InputError(
      `${nodeTable.name} has the columns of an edge table. Give the node table first, and the edge table as edges (--edges).`,
    );
  }
  const nodes = readNodeTable(nodeTableOrList(nodeTable, edgeTable, settings.warn), true, settings);
  return readEdgeTable(edgeTableOrList(edgeTable, nodes.keys, settings.warn), nodes, settings);
}

function readAlone(opened: Table, settings: ReadSettings): ArrayGraph {
  const { warn, awaitsHyperedges = false } = settings;
  const table = awaitsHyperedges ? nodeTableOrList(opened, undefined, warn) : loneTableOrList(opened, warn);
  if (namesEnds(table.names)) return readEdgeTable(table, undefined, settings);
  const { keys, attributes, roles } = readNodeTable(table, awaitsHyperedges, settings);
  if (!awaitsHyperedges)
    warn(
      `${table.name} is read as a node table, so the graph has no edges. Give an edge table as edges (--edges); if this is one, name its columns "source" and "target". Groups of nodes go in hyperedges (--hyperedges).`,
    );
  return {
    nodeCount: keys.length,
    keys,
    sources: new Int32Array(0),
    targets: new Int32Array(0),
    directed: settings.directed ?? false,
    nodeAttributes: attributes,
    edgeAttributes: new Map(),
    ...(roles && { roles }),
  };
}

/** Reads a node table with its edge table, from two files or two sheets, or either kind alone. */
export async function readTableGraph(
  main: NamedBytes,
  edges: NamedBytes | undefined,
  settings: ReadSettings,
  codec: Codec,
): Promise<ArrayGraph> {
  const tables = await Table.openAll(main, (names) => namesKeys(names) || namesEnds(names), settings, codec);
  const sheets = tables.length > 1 ? chooseSheets(tables) : {};
  if (edges) {
    const others = edges.name === main.name ? tables : await Table.openAll(edges, namesEnds, settings, codec);
    const pair = [sheets.nodes ?? tables[0], chooseSheets(others).edges ?? others[0]] as const;
    warnOfOtherSheets(tables, pair, settings);
    if (others !== tables) warnOfOtherSheets(others, [pair[1]], settings);
    return readPair(...pair, settings);
  }
  const used = [sheets.nodes, sheets.edges].filter((table) => table !== undefined);
  if (used.length === 0) used.push(tables[0]);
  warnOfOtherSheets(tables, used, settings);
  return used.length === 2 ? readPair(used[0], used[1], settings) : readAlone(used[0], settings);
}
