import { getHeapStatistics } from "node:v8";
import type { AbstractGraph } from "graphology-types";
import { InputError, quote, warnOnConsole } from "../errors.ts";
import { toGraphology } from "../graph/graphology.ts";
import type { ArrayGraph } from "../graph/types.ts";
import { parseGraph } from "../read/formats.ts";
import { checkReadOptions, type ReadOptions } from "../read/options.ts";
import { resolveSource } from "./datasets.ts";
import { readNamedBytes } from "./files.ts";
import { zlibCodec } from "./zlib-codec.ts";

/** What graphology needs for each node or edge, without attributes. */
const LEAST_GRAPHOLOGY_BYTES = 230;

/** Reads a graph into typed arrays. `source` is a path, or the name of a data set under GRAPHSURE_DATA. */
export function readGraph(source: string, options: ReadOptions & { readonly form: "arrays" }): Promise<ArrayGraph>;
/** Reads a graphology graph. `source` is a path, or the name of a data set under GRAPHSURE_DATA. */
export function readGraph(
  source: string,
  options?: ReadOptions & { readonly form?: "graphology" },
): Promise<AbstractGraph>;
/** Reads a graph in the form that `options` asks for. */
export function readGraph(source: string, options?: ReadOptions): Promise<AbstractGraph | ArrayGraph>;
export async function readGraph(source: string, options: ReadOptions = {}): Promise<AbstractGraph | ArrayGraph> {
  if (typeof source !== "string" || source === "") {
    throw new InputError(`readGraph needs a path or the name of a data set, but got ${quote(source)}.`);
  }
  checkReadOptions(options);
  const { directed, encoding, decimal, onWarning: warn = warnOnConsole } = options;
  const main = await readNamedBytes(await resolveSource(source));
  const edges = options.edges === undefined ? undefined : await readNamedBytes(options.edges);
  const graph = await parseGraph({ main, edges }, { directed, encoding, decimal, warn }, zlibCodec);
  if (options.form === "arrays") return graph;
  checkFitsInHeap(graph, source);
  return toGraphology(graph);
}

/** Running out of heap ends the process, with no error to catch. */
function checkFitsInHeap({ nodeCount, sources }: ArrayGraph, source: string): void {
  if ((nodeCount + sources.length) * LEAST_GRAPHOLOGY_BYTES <= getHeapStatistics().heap_size_limit) return;
  throw new InputError(
    `${source} has ${nodeCount} nodes and ${sources.length} edges, too many for a graphology graph in Node's heap. Set form to "arrays".`,
  );
}
