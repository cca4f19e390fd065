// A hypergraph's incidence matrix [hyperedges, nodes], and its form in graphology: lists of node keys.
import { InputError, quote } from "../errors.ts";
import { Growing } from "../read/records/growing.ts";
import { keyOf } from "./array-graph.ts";
import { canonicalCsr } from "./csr.ts";
import type { ArrayGraph, Csr } from "./types.ts";

/** The graph attribute that holds the lists. */
export const HYPEREDGES_ATTRIBUTE = "hyperedges";

/** Takes one hyperedge after another, with its members in any order. A repeated member counts once. */
export class IncidenceBuilder {
  private readonly offsets = new Growing(Int32Array);
  private readonly members = new Growing(Int32Array);

  constructor() {
    this.offsets.push(0);
  }

  get count(): number {
    return this.offsets.length - 1;
  }

  add(node: number): void {
    this.members.push(node);
  }

  endHyperedge(): void {
    this.offsets.push(this.members.length);
  }

  addHyperedge(members: Iterable<number>): void {
    for (const node of members) this.add(node);
    this.endHyperedge();
  }

  finish(nodeCount: number): Csr {
    const [offsets, indices] = [this.offsets.finish(), this.members.finish()];
    const values = new Float32Array(indices.length).fill(1);
    const incidence = canonicalCsr({ rows: this.count, columns: nodeCount, offsets, indices, values });
    incidence.values.fill(1);
    return incidence;
  }
}

export function membersOf({ offsets, indices }: Csr, hyperedge: number): Int32Array {
  return indices.subarray(offsets[hyperedge], offsets[hyperedge + 1]);
}

/** The hyperedges, and then each edge as a hyperedge of its two ends. */
export function incidenceOf({ nodeCount, hyperedges, sources, targets }: ArrayGraph): Csr {
  const builder = new IncidenceBuilder();
  for (let at = 0; hyperedges && at < hyperedges.rows; at++) builder.addHyperedge(membersOf(hyperedges, at));
  for (let edge = 0; edge < sources.length; edge++) builder.addHyperedge([sources[edge], targets[edge]]);
  return builder.finish(nodeCount);
}

export function nodesByKey(graph: Pick<ArrayGraph, "keys" | "nodeCount">): Map<string, number> {
  return new Map(Array.from({ length: graph.nodeCount }, (_, node) => [keyOf(graph, node), node]));
}

export function hyperedgeLists(graph: ArrayGraph, hyperedges: Csr): string[][] {
  return Array.from({ length: hyperedges.rows }, (_, at) =>
    Array.from(membersOf(hyperedges, at), (node) => keyOf(graph, node)),
  );
}

/** The graph with the lists in its attribute "hyperedges" as a matrix. A number or a text of that name is left alone. */
export function withListedHyperedges(graph: ArrayGraph): ArrayGraph {
  const lists = graph.attributes?.get(HYPEREDGES_ATTRIBUTE);
  if (typeof lists !== "object" || lists === null) return graph;
  const refuse = (cause: string): InputError =>
    new InputError(`In the graph's attribute ${quote(HYPEREDGES_ATTRIBUTE)}, ${cause}.`);
  const form = 'Give lists of node keys, such as [["a", "b", "c"], ["c", "d"]]';
  if (!Array.isArray(lists)) throw refuse(`an array is expected, not ${quote(lists)}. ${form}`);
  const [nodeOf, builder] = [nodesByKey(graph), new IncidenceBuilder()];
  for (const [at, list] of lists.entries()) {
    if (!Array.isArray(list) && !(list instanceof Set)) throw refuse(`position ${at} holds ${quote(list)}. ${form}`);
    for (const key of list) {
      const node = typeof key === "string" || typeof key === "number" ? nodeOf.get(String(key)) : undefined;
      if (node === undefined)
        throw refuse(
          `the list at position ${at} holds ${quote(key)}, which is no node's key. Add the node or remove it`,
        );
      builder.add(node);
    }
    builder.endHyperedge();
  }
  const attributes = new Map(graph.attributes);
  attributes.delete(HYPEREDGES_ATTRIBUTE);
  return { ...graph, attributes, hyperedges: builder.finish(graph.nodeCount) };
}
