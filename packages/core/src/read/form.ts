import type { AbstractGraph } from "graphology-types";
import { InputError } from "../errors.ts";
import { toGraphology } from "../graph/graphology.ts";
import type { AnyGraph, ArrayGraph } from "../graph/types.ts";
import type { GraphForm, ReadOptions } from "./options.ts";

/** The options that decide the type of a result. */
export interface FormOptions<Form extends GraphForm, Many extends boolean> {
  readonly form?: Form;
  readonly many?: Many;
}

/** What the options `form` and `many` ask for. */
export type GraphsInForm<Form extends GraphForm, Many extends boolean> = Many extends true
  ? (Form extends "arrays" ? ArrayGraph : AbstractGraph)[]
  : Form extends "arrays"
    ? ArrayGraph
    : AbstractGraph;

/** The most memory that JavaScript's objects may take. */
export interface Heap {
  readonly owner: string;
  readonly bytes: number;
}

/** What graphology needs for each node or edge, without attributes. */
const LEAST_GRAPHOLOGY_BYTES = 230;
/** The same in a collection, whose small graphs have attributes and tables of their own. */
const COLLECTION_BYTES = 500;

/** Running out of heap ends the process, with no error to catch. */
function checkFitsInHeap(graphs: readonly ArrayGraph[], source: string, heap: Heap): void {
  const nodes = graphs.reduce((sum, graph) => sum + graph.nodeCount, 0);
  const edges = graphs.reduce((sum, graph) => sum + graph.sources.length, 0);
  const bytes = (nodes + edges) * (graphs.length > 1 ? COLLECTION_BYTES : LEAST_GRAPHOLOGY_BYTES);
  if (bytes <= heap.bytes) return;
  throw new InputError(
    `${source} has ${nodes} nodes and ${edges} edges, too many for graphology in ${heap.owner}'s heap. Set form to "arrays".`,
  );
}

export function inForm(
  held: ArrayGraph | ArrayGraph[],
  source: string,
  { form, many }: Pick<ReadOptions, "form" | "many">,
  heap: Heap,
): AnyGraph | AnyGraph[] {
  if (Array.isArray(held) && many === false) {
    throw new InputError(`${source} holds a collection of ${held.length} graphs, not one graph. Set many to true.`);
  }
  const arrays = Array.isArray(held) ? held : [held];
  if (form !== "arrays") checkFitsInHeap(arrays, source, heap);
  const graphs = form === "arrays" ? arrays : arrays.map(toGraphology);
  return many || Array.isArray(held) ? graphs : graphs[0];
}
