import { InputError } from "../../errors.ts";
import type { ArrayGraph } from "../../graph/types.ts";
import type { Codec } from "../compression.ts";
import type { NamedBytes, ReadSettings } from "../options.ts";
import { readEdgeTable } from "./edges.ts";
import { findEndColumns, findKeyColumn } from "./headers.ts";
import { readNodeTable } from "./nodes.ts";
import { Table } from "./table.ts";

const namesEnds = (names: readonly string[]): boolean => findEndColumns(names) !== undefined;
const namesKeys = (names: readonly string[]): boolean => findKeyColumn(names) >= 0;

/** Reads a node table with its edge table, or either kind alone. */
export async function readTableGraph(
  main: NamedBytes,
  edges: NamedBytes | undefined,
  settings: ReadSettings,
  _codec: Codec,
): Promise<ArrayGraph> {
  const table = await Table.open(main, (names) => namesKeys(names) || namesEnds(names), settings);
  if (edges) {
    const edgeTable = await Table.open(edges, namesEnds, settings);
    if (namesEnds(table.names) && !(namesKeys(table.names) && namesEnds(edgeTable.names))) {
      throw new InputError(
        `${main.name} has the columns of an edge table. Give the node table first, and the edge table as edges (--edges).`,
      );
    }
    return readEdgeTable(edgeTable, readNodeTable(table, true, settings.warn), settings);
  }
  if (namesEnds(table.names)) return readEdgeTable(table, undefined, settings);
  const { keys, attributes } = readNodeTable(table, false, settings.warn);
  settings.warn(
    `${main.name} is read as a node table, so the graph has no edges. Give an edge table as edges (--edges); if this is one, name its columns "source" and "target".`,
  );
  return {
    nodeCount: keys.length,
    keys,
    sources: new Int32Array(0),
    targets: new Int32Array(0),
    directed: settings.directed ?? false,
    nodeAttributes: attributes,
    edgeAttributes: new Map(),
  };
}
