// The graphs and models that jobs name, as plain data and checked on arrival.
import { type ArrayGraph, type Column, type Graphs, InputError, isMany, quote, toArrayGraph } from "@graphsure/core";
import { z } from "zod";
import type { ModelFiles } from "../../store/model-files.ts";

export function checked<T>(schema: z.ZodType<T>, value: unknown, what: string): T {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const [{ path, message }] = result.error.issues;
  const place = path.length > 0 ? ` at ${quote(path.join("."))}` : "";
  throw new InputError(`${what} is not valid${place}: ${message.replace(/\p{Cc}/gu, " ").slice(0, 200)}.`);
}

export const COUNT: z.ZodType<number> = z.int().nonnegative();

const [int32s, float32s, flags] = [z.instanceof(Int32Array), z.instanceof(Float32Array), z.instanceof(Uint8Array)];
const texts = z.array(z.string());
const dense = z.strictObject({ rows: COUNT, columns: COUNT, values: float32s });
const sparse = dense.extend({ offsets: int32s, indices: int32s });

const columns = z.map(
  z.string(),
  z.discriminatedUnion("type", [
    z.object({ type: z.literal("number"), values: z.instanceof(Float64Array) }),
    z.object({ type: z.literal("boolean"), values: z.instanceof(Int8Array) }),
    z.object({ type: z.literal("category"), codes: int32s, categories: texts }),
    z.object({
      type: z.literal("vector"),
      matrix: z.union([dense, sparse]),
      missing: flags.optional(),
    }),
    z.object({ type: z.literal("other"), values: z.array(z.unknown()), reason: z.string() }),
  ]),
);

/** That the arrays fit together is checked where any graph is. */
const graph = z.object({
  nodeCount: COUNT,
  keys: texts.optional(),
  sources: int32s,
  targets: int32s,
  directed: z.union([z.boolean(), flags]),
  nodeAttributes: columns,
  edgeAttributes: columns.optional(),
  edgeKeys: texts.optional(),
  hyperedges: sparse.optional(),
  attributes: z.map(z.string(), z.unknown()).optional(),
  roles: z
    .object({
      target: z.string(),
      level: z.enum(["node", "edge", "graph"]),
      task: z.enum(["classification", "regression", "multilabel"]),
      metric: z.enum(["accuracy", "auc", "averagePrecision", "rmse", "r2"]),
      labels: texts,
      splits: texts,
      predictions: texts,
    })
    .partial()
    .optional(),
});

export function checkedGraphs(value: unknown): Graphs {
  return checked<Graphs>(Array.isArray(value) ? z.array(graph) : graph, value, "The job's graph");
}

export function checkedModel(value: unknown): ModelFiles {
  return checked(z.object({ description: z.string(), weights: flags }), value, "The job's model");
}

/** A model reads nothing deeper than a sparse vector's lists. The rest, which may be code or a cycle, stays behind. */
function plain(value: unknown, depth = 2): unknown {
  if (typeof value === "function" || typeof value === "symbol" || typeof value === "bigint") return {};
  if (typeof value !== "object" || value === null) return value;
  if (depth === 0) return {};
  if (ArrayBuffer.isView(value) || Array.isArray(value))
    return Array.from(value as unknown[], (item) => plain(item, depth - 1));
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, plain(item, depth - 1)]));
}

function mapValues<T>(map: ReadonlyMap<string, T>, change: (value: T) => T): Map<string, T> {
  return new Map(Array.from(map, ([name, value]) => [name, change(value)]));
}

function plainColumn(column: Column): Column {
  return column.type === "other" ? { ...column, values: column.values.map((value) => plain(value)) } : column;
}

function plainGraph(graph: ArrayGraph): ArrayGraph {
  const { nodeCount, keys, sources, targets, directed, edgeKeys, hyperedges, roles, edgeAttributes, attributes } =
    graph;
  return {
    ...{ nodeCount, keys, sources, targets, directed, edgeKeys, hyperedges, roles },
    nodeAttributes: mapValues(graph.nodeAttributes, plainColumn),
    edgeAttributes: edgeAttributes && mapValues(edgeAttributes, plainColumn),
    attributes: attributes && mapValues(attributes, (value) => plain(value)),
  };
}

export function plainGraphs(input: Graphs): ArrayGraph | ArrayGraph[] {
  return isMany(input) ? input.map((one) => plainGraph(toArrayGraph(one))) : plainGraph(toArrayGraph(input));
}
