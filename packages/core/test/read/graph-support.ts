import { isDirectedEdge, keyOf } from "../../src/graph/array-graph.ts";
import { pairsOf, valuesOf } from "./support.ts";

/** All that a graph says, in a form that `toEqual` compares whatever the order of attributes and categories. */
export function contentOf(graph) {
  const columns = (all = new Map()) =>
    new Map(
      [...all]
        .map(([name, column]) => [name, { type: column.type, values: valuesOf(column) }])
        .filter(([, { values }]) => values.some((value) => value !== undefined)),
    );
  return {
    keys: Array.from({ length: graph.nodeCount }, (_, node) => keyOf(graph, node)),
    pairs: pairsOf(graph),
    directed: Array.from(graph.sources, (_, edge) => isDirectedEdge(graph, edge)),
    edgeKeys: graph.edgeKeys,
    node: columns(graph.nodeAttributes),
    edge: columns(graph.edgeAttributes),
    attributes: graph.attributes ?? new Map(),
    roles: graph.roles,
  };
}

/** The values of each attribute, by name. */
export function tableOf(columns) {
  return Object.fromEntries([...columns].map(([name, column]) => [name, valuesOf(column)]));
}
