import type { ArrayGraph, Column } from "@graphsure/core";

/** A node attribute, by default the target. */
export function columnOf<Kind extends Column>(graph: ArrayGraph, name: string = graph.roles?.target ?? ""): Kind {
  return graph.nodeAttributes?.get(name) as Kind;
}

export function withColumn(graph: ArrayGraph, name: string, column: Column): ArrayGraph {
  return { ...graph, nodeAttributes: new Map(graph.nodeAttributes).set(name, column) };
}
