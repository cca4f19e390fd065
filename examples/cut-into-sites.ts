import louvain from "graphology-communities-louvain";
import type { AbstractGraph } from "graphology-types";

/** Deals a graph's communities out to sites of about one size, and drops the edges between sites. Their classes differ. */
export function cutIntoSites(graph: AbstractGraph, count: number, seed: number): AbstractGraph[] {
  let state = 1 + 7919 * seed;
  const rng = (): number => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
  const communities: string[][] = [];
  for (const [node, community] of Object.entries(louvain(graph, { rng, getEdgeWeight: null }))) {
    communities[community] ??= [];
    communities[community].push(node);
  }
  const sites = Array.from({ length: count }, () => graph.nullCopy());
  for (const nodes of communities.sort((a, b) => b.length - a.length)) {
    const [smallest] = sites.toSorted((a, b) => a.order - b.order);
    for (const node of nodes) smallest.addNode(node, graph.getNodeAttributes(node));
  }
  graph.forEachEdge((_edge, attributes, source, target) => {
    sites.find((site) => site.hasNode(source) && site.hasNode(target))?.addEdge(source, target, attributes);
  });
  // The seed also says which site comes first.
  return sites.map((_, at) => sites[(at + seed) % count]);
}
