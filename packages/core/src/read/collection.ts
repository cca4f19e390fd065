// Many graphs from one set of arrays. Each graph holds views of them, so a collection costs little more than its values.
import { InputError, quote } from "../errors.ts";
import type {
  ArrayGraph,
  BooleanColumn,
  CategoryColumn,
  Column,
  DenseMatrix,
  GraphRoles,
  NumberColumn,
} from "../graph/types.ts";

/** A column that can be cut between any two rows without a copy. */
export type FlatColumn = NumberColumn | BooleanColumn | CategoryColumn | { type: "vector"; matrix: DenseMatrix };

/** Graph g has the nodes from nodeOffsets[g] to nodeOffsets[g + 1], and its edges likewise. */
export interface JoinedGraphs {
  readonly nodeOffsets: Int32Array;
  readonly edgeOffsets: Int32Array;
  /** Numbered from 0 within each graph. */
  readonly sources: Int32Array;
  readonly targets: Int32Array;
  readonly directed: boolean;
  readonly nodeAttributes: ReadonlyMap<string, FlatColumn>;
  readonly edgeAttributes: ReadonlyMap<string, FlatColumn>;
}

/** One value for each graph, by the attribute's name. Undefined is missing. */
export type GraphValues = ReadonlyMap<string, (graph: number) => unknown>;

/** The numbers of the graphs, from 0, in each part of a public split. */
export type Fold = Readonly<Record<"train" | "validation" | "test", ArrayLike<number>>>;

function rowsOf(column: FlatColumn, start: number, end: number): Column {
  if (column.type === "category") return { ...column, codes: column.codes.subarray(start, end) };
  if (column.type !== "vector") return { type: column.type, values: column.values.subarray(start, end) } as Column;
  const { columns, values } = column.matrix;
  return {
    type: "vector",
    matrix: { rows: end - start, columns, values: values.subarray(start * columns, end * columns) },
  };
}

export function separateGraphs(joined: JoinedGraphs, values: GraphValues, ownRoles: GraphRoles): ArrayGraph[] {
  const { nodeOffsets, edgeOffsets, directed } = joined;
  const roles: GraphRoles = { ...ownRoles, level: "graph" };
  return Array.from({ length: nodeOffsets.length - 1 }, (_, graph) => {
    const cut = (columns: ReadonlyMap<string, FlatColumn>, offsets: Int32Array): Map<string, Column> =>
      new Map([...columns].map(([name, column]) => [name, rowsOf(column, offsets[graph], offsets[graph + 1])]));
    const attributes = new Map<string, unknown>();
    for (const [name, valueAt] of values) {
      const value = valueAt(graph);
      if (value !== undefined) attributes.set(name, value);
    }
    return {
      nodeCount: nodeOffsets[graph + 1] - nodeOffsets[graph],
      sources: joined.sources.subarray(edgeOffsets[graph], edgeOffsets[graph + 1]),
      targets: joined.targets.subarray(edgeOffsets[graph], edgeOffsets[graph + 1]),
      directed,
      nodeAttributes: cut(joined.nodeAttributes, nodeOffsets),
      edgeAttributes: cut(joined.edgeAttributes, edgeOffsets),
      attributes,
      roles,
    };
  });
}

/** The graphs with the attributes split_0, split_1, … `file` is where the folds come from. */
export function withFolds(graphs: readonly ArrayGraph[], folds: readonly Fold[], file: string): ArrayGraph[] {
  const attributes = graphs.map((graph) => new Map(graph.attributes));
  const splits = folds.map((fold, at) => {
    const name = `split_${at}`;
    for (const [part, members] of Object.entries(fold)) {
      for (const graph of Array.from(members)) {
        const own = Number.isInteger(graph) ? attributes[graph] : undefined;
        if (!own || own.has(name)) {
          throw new InputError(
            `${file}: split ${at} lists the graph ${quote(graph)}${own ? " twice" : ""}. List each of 0 to ${graphs.length - 1} once at most.`,
          );
        }
        own.set(name, part);
      }
    }
    return name;
  });
  const roles = { ...graphs[0].roles, splits };
  return graphs.map((graph, at) => ({ ...graph, attributes: attributes[at], roles }));
}
