import { InputError } from "../errors.ts";
import { toBipartite } from "../graph/bipartite.ts";
import type { AnyGraph, ArrayGraph } from "../graph/types.ts";
import { gexfLines } from "./gexf.ts";
import { graphmlLines } from "./graphml.ts";
import { graphologyJsonLines } from "./graphology-json.ts";
import { arraysWithSets } from "./predictions.ts";
import { inPieces } from "./text.ts";

const WRITERS = new Map<string, (graph: ArrayGraph) => Iterable<string>>([
  ["gexf", gexfLines],
  ["graphml", graphmlLines],
  ["json", graphologyJsonLines],
]);

function* naming(name: string, pieces: Iterable<string>): Generator<string> {
  try {
    yield* pieces;
  } catch (error) {
    throw error instanceof InputError ? new InputError(`Cannot write ${name}: ${error.message}`) : error;
  }
}

/** The text of a graph, in pieces, in the format that the file's name asks for. */
export function graphText(name: string, graph: AnyGraph): Iterable<string> {
  const lines = WRITERS.get(/\.([a-z]+)$/.exec(name.toLowerCase())?.[1] ?? "");
  if (!lines) throw new InputError(`Cannot write ${name}: the name must end in .gexf, .graphml or .json.`);
  return naming(name, inPieces(lines(toBipartite(arraysWithSets(graph)))));
}
