import { InputError, quote } from "../errors.ts";
import type { AnyGraph } from "../graph/types.ts";
import { graphText } from "../write/formats.ts";
import { writeAtomically } from "./atomic-write.ts";

/**
 * Writes a graph as GEXF, GraphML or graphology JSON, as `path` ends in .gexf, .graphml or .json. The file holds either
 * all of it or what it held before.
 */
export async function writeGraph(path: string, graph: AnyGraph): Promise<void> {
  if (typeof path !== "string") {
    throw new InputError(`writeGraph needs a path and then a graph, but got ${quote(path)} first.`);
  }
  await writeAtomically(path, graphText(path, graph));
}
