import { columnFromValues, valueAt } from "../graph/columns.ts";
import { isGraphology, toArrayGraph } from "../graph/graphology.ts";
import type { AnyGraph, ArrayGraph, Column } from "../graph/types.ts";
import { isRecord } from "../read/records/roles.ts";
import { rowsOf } from "./rows.ts";
import { setText } from "./text.ts";

/** The array form, in which sets of numbered or boolean classes have not become vectors. */
export function arraysWithSets(input: AnyGraph): ArrayGraph {
  const graph = toArrayGraph(input);
  if (!isGraphology(input)) return graph;
  for (const name of graph.roles?.predictions ?? []) {
    for (const columns of [graph.nodeAttributes, graph.edgeAttributes] as Map<string, Column>[]) {
      if (columns.get(name)?.type !== "vector") continue;
      const pick = (_key: string, attributes: Record<string, unknown>): unknown => attributes[name];
      const values = columns === graph.nodeAttributes ? input.mapNodes(pick) : input.mapEdges(pick);
      if (values.some(Array.isArray)) columns.set(name, { type: "other", values, reason: "it holds prediction sets" });
    }
  }
  return graph;
}

const columnOf = (values: readonly unknown[]): Column => columnFromValues(values, String);

/** The plain columns that stand for a column of predictions, or undefined if it can stay as it is. */
function flattened(name: string, column: Column): [string, Column][] | undefined {
  // Gephi takes an attribute of this name for the text that it shows.
  const plainName = name.toLowerCase() === "label" ? `predicted_${name}` : name;
  const present = column.type === "other" ? column.values.filter((value) => value !== undefined) : [];
  if (column.type !== "other" || present.length === 0) return plainName === name ? undefined : [[plainName, column]];
  const values = column.values;
  if (present.every(Array.isArray))
    return [[plainName, columnOf(values.map((set) => set && setText(set as string[])))]];
  const field = ["probabilities", "uncertainty"].find((ending) => name.endsWith(ending));
  if (!field || !present.every(isRecord)) return [[plainName, column]];
  const keys = new Set<string>();
  for (const record of present) for (const key of Object.keys(record)) keys.add(key);
  const prefix = name.slice(0, -field.length);
  return Array.from(keys, (key) => {
    const numbers = values.map((_, row) => {
      const record = valueAt(column, row) as Record<string, unknown> | undefined;
      return record && Object.hasOwn(record, key) ? record[key] : undefined;
    });
    return [prefix + (field === "probabilities" ? `p_${key}` : key === "total" ? field : key), columnOf(numbers)];
  });
}

/** The graph with its predictions as columns of text and numbers, by which Gephi can colour and filter. */
export function withFlatPredictions(graph: ArrayGraph): ArrayGraph {
  const predicted = new Set(graph.roles?.predictions);
  if (predicted.size === 0) return graph;
  const [nodes, edges] = [rowsOf(graph, "node").columns, rowsOf(graph, "edge").columns];
  const names = new Set<string>();
  for (const name of predicted) {
    // Nodes and edges may share a name, of which only one is predicted.
    const columns = (graph.roles?.level === "edge" ? [edges, nodes] : [nodes, edges]).find((own) => own.has(name));
    const parts = columns && flattened(name, columns.get(name) as Column);
    if (!columns || !parts) {
      names.add(name);
      continue;
    }
    columns.delete(name);
    for (let [free, column] of parts) {
      // Earlier predictions are replaced; the graph's own data is not.
      while (columns.has(free) && !predicted.has(free)) free = `predicted_${free}`;
      columns.set(free, column);
      names.add(free);
    }
  }
  return { ...graph, nodeAttributes: nodes, edgeAttributes: edges, roles: { ...graph.roles, predictions: [...names] } };
}
