import {
  type AnyGraph,
  type Column,
  columnFromValues,
  describeNode,
  type GraphRoles,
  isGraphology,
  ROLES_ATTRIBUTE,
} from "@graphsure/core";
import type { Prediction } from "./predictions.ts";

export interface AssignOptions {
  /** Put before each attribute's name. By default nothing, or "predicted_" if that would overwrite the graph's own data. */
  readonly prefix?: string;
}

function attributeNames(graph: AnyGraph): Set<string> {
  if (!isGraphology(graph)) return new Set(graph.nodeAttributes.keys());
  const names = new Set<string>();
  graph.forEachNode((_, attributes) => {
    for (const name of Object.keys(attributes)) names.add(name);
  });
  return names;
}

/** Writes predictions to the nodes and returns the names written. The graph's roles record them as predictions. */
export function assignPredictions(
  graph: AnyGraph,
  predictions: Map<string, Prediction>,
  fields: readonly (keyof Prediction)[],
  options: AssignOptions,
): string[] {
  const before: GraphRoles = (isGraphology(graph) ? graph.getAttribute(ROLES_ATTRIBUTE) : graph.roles) ?? {};
  const own = attributeNames(graph);
  for (const name of before.predictions ?? []) own.delete(name);
  let prefix = options.prefix ?? "";
  while (options.prefix === undefined && fields.some((field) => own.has(prefix + field))) prefix += "predicted_";
  const names = fields.map((field) => prefix + field);
  const roles = { ...before, predictions: [...new Set([...(before.predictions ?? []), ...names])] };

  if (isGraphology(graph)) {
    for (const [key, prediction] of predictions) {
      graph.mergeNodeAttributes(key, Object.fromEntries(fields.map((field, at) => [names[at], prediction[field]])));
    }
    graph.setAttribute(ROLES_ATTRIBUTE, roles);
    return names;
  }
  for (const [at, field] of fields.entries()) {
    const values = Array.from(predictions.values(), (prediction) => prediction[field]);
    // Sets of numbered classes must not be taken for vectors.
    const column: Column =
      field === "set"
        ? { type: "other", values, reason: "it holds prediction sets" }
        : columnFromValues(values, (node) => describeNode(graph, node));
    (graph.nodeAttributes as Map<string, Column>).set(names[at], column);
  }
  Object.assign(graph, { roles });
  return names;
}
