import {
  type AnyGraph,
  type ArrayGraph,
  type Column,
  columnFromValues,
  type GraphRoles,
  type Graphs,
  isGraphology,
  isMany,
  type Level,
  ROLES_ATTRIBUTE,
} from "@graphsure/core";
import type { ModelPrediction, Prediction } from "./predictions.ts";

export interface AssignOptions {
  /** Put before each attribute's name. By default nothing, or "predicted_" if that would overwrite the graph's own data. */
  readonly prefix?: string;
}

const FIELDS = [
  "label",
  "set",
  "probabilities",
  "value",
  "lower",
  "upper",
  "depth",
  "uncertainty",
  "familiarity",
  "unfamiliar",
  "abstained",
] as const;

/** The attributes of a graph's nodes, of its edges, or its own, in either form. */
interface Attributes {
  readonly names: Iterable<string>;
  set(name: string, values: readonly unknown[], areSets: boolean): void;
}

function arrayAttributes(graph: ArrayGraph, level: Level): Attributes {
  const field = ({ node: "nodeAttributes", edge: "edgeAttributes", graph: "attributes" } as const)[level];
  return {
    names: graph[field]?.keys() ?? [],
    set(name, values, areSets) {
      // Sets of numbered classes must not be taken for vectors.
      const column: Column = areSets
        ? { type: "other", values, reason: "it holds prediction sets" }
        : columnFromValues(values, (row) => `${level} ${row}`);
      // A new Map, since graphs may share one.
      Object.assign(graph, {
        [field]: new Map<string, unknown>(graph[field]).set(name, level === "graph" ? values[0] : column),
      });
    },
  };
}

function attributesOf(graph: AnyGraph, level: Level): Attributes {
  if (!isGraphology(graph)) return arrayAttributes(graph, level);
  if (level === "graph")
    return { names: Object.keys(graph.getAttributes()), set: (name, [value]) => graph.setAttribute(name, value) };
  const isNode = level === "node";
  const keys = isNode ? graph.nodes() : graph.edges();
  return {
    names: new Set(
      keys.flatMap((key) => Object.keys(isNode ? graph.getNodeAttributes(key) : graph.getEdgeAttributes(key))),
    ),
    set(name, values) {
      for (const [at, key] of keys.entries())
        graph[isNode ? "setNodeAttribute" : "setEdgeAttribute"](key, name, values[at]);
    },
  };
}

function rolesOf(graph: AnyGraph): GraphRoles {
  return (isGraphology(graph) ? graph.getAttribute(ROLES_ATTRIBUTE) : graph.roles) ?? {};
}

/** Writes predictions, in their order, and returns the names written. The graphs' roles record them as predictions. */
export function assignPredictions(
  input: Graphs,
  level: Level,
  predictions: readonly Prediction[],
  options: AssignOptions,
): string[] {
  const fields = FIELDS.filter((field) => field in (predictions[0] ?? {}));
  const holders = (isMany(input) ? input : [input]).map((graph) => ({ graph, attributes: attributesOf(graph, level) }));
  const own = new Set(
    holders.flatMap(({ graph, attributes }) =>
      [...attributes.names].filter((name) => !rolesOf(graph).predictions?.includes(name)),
    ),
  );
  let prefix = options.prefix ?? "";
  while (options.prefix === undefined && fields.some((field) => own.has(prefix + field))) prefix += "predicted_";
  const names = fields.map((field) => prefix + field);

  for (const [at, { graph, attributes }] of holders.entries()) {
    const rows = level === "graph" ? [predictions[at]] : predictions;
    for (const field of fields)
      attributes.set(
        prefix + field,
        rows.map((prediction) => (prediction as ModelPrediction)[field]),
        field === "set",
      );
    const before = rolesOf(graph);
    const roles = { ...before, predictions: [...new Set([...(before.predictions ?? []), ...names])] };
    if (isGraphology(graph)) graph.setAttribute(ROLES_ATTRIBUTE, roles);
    else Object.assign(graph, { roles });
  }
  return names;
}
