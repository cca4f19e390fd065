// The part of a graph that a report draws: all of a small one, connected patches of a large one, or some of many.
import { type ArrayGraph, type Items, type Random, seededRandom, shuffled } from "@graphsure/core";

/** Nodes and edges of the whole graph. */
export interface DrawnPart {
  readonly nodes: readonly number[];
  readonly edges: readonly number[];
  /** For many graphs: the one that each node is in. */
  readonly owners?: readonly number[];
}

const MOST = { nodes: 3500, edges: 10_000, rowEdges: 4000, graphs: 60 };
/** Or a hub's neighbours would be all that is seen. */
const MOST_CHILDREN = 10;
const MOST_EDGE_VISITS = 4e8;

/** Breadth first, by one pass over the edges for each ring, which needs no adjacency. `tree` has the edges followed. */
function patches({ nodeCount, sources, targets }: ArrayGraph, most: number, random: Random): [number[], Set<number>] {
  const [ringOf, children] = [new Int32Array(nodeCount), new Uint8Array(nodeCount)];
  const [nodes, tree] = [[] as number[], new Set<number>()];
  let ring = 1;
  function add(node: number, own: number): void {
    ringOf[node] = own;
    nodes.push(node);
  }
  function follow(edge: number, from: number, to: number): void {
    if (ringOf[to] !== 0 || nodes.length >= most || children[from] >= MOST_CHILDREN) return;
    children[from]++;
    add(to, ring + 1);
    tree.add(edge);
  }
  // A patch that can grow no further is followed by twice as many new ones.
  for (let seeds = 1, done = 0; nodes.length < most && ring * sources.length < MOST_EDGE_VISITS; ring++) {
    if (done === nodes.length) {
      for (let left = seeds; left > 0 && nodes.length < most; left--) {
        let node = sources[Math.floor(random() * sources.length)];
        while (ringOf[node] !== 0) node = (node + 1) % nodeCount;
        add(node, ring);
      }
      seeds *= 2;
    }
    done = nodes.length;
    for (let edge = 0; edge < sources.length; edge++) {
      if (ringOf[sources[edge]] === ring) follow(edge, sources[edge], targets[edge]);
      else if (ringOf[targets[edge]] === ring) follow(edge, targets[edge], sources[edge]);
    }
  }
  return [nodes, tree];
}

/** At most `most` of the edges among the nodes: those of the tree, and a random share of the rest. */
function edgesAmong(
  graph: ArrayGraph,
  nodes: readonly number[],
  tree: Set<number>,
  most: number,
  random: Random,
): number[] {
  const isIn = new Uint8Array(graph.nodeCount);
  for (const node of nodes) isIn[node] = 1;
  const others: number[] = [];
  for (let edge = 0; edge < graph.sources.length; edge++)
    if (isIn[graph.sources[edge]] && isIn[graph.targets[edge]] && !tree.has(edge)) others.push(edge);
  return [...tree, ...shuffled(Int32Array.from(others), random).subarray(0, Math.max(0, most - tree.size))];
}

/** Whole graphs: the first of `preferred` that fit. */
function someGraphs({ graph, starts }: Items, preferred: Iterable<number>, random: Random): DrawnPart {
  const [nodes, owners, taken] = [[] as number[], [] as number[], new Set<number>()];
  for (const row of preferred) {
    if (taken.size === MOST.graphs) break;
    if (taken.has(row) || nodes.length + starts[row + 1] - starts[row] > MOST.nodes) continue;
    taken.add(row);
    for (let node = starts[row]; node < starts[row + 1]; node++) {
      nodes.push(node);
      owners.push(row);
    }
  }
  return { nodes, owners, edges: edgesAmong(graph, nodes, new Set(), MOST.edges, random) };
}

export function drawnPart(items: Items, doubtful: readonly number[], seed: number): DrawnPart {
  const [{ graph, level, count }, random] = [items, seededRandom(seed, "picture")];
  if (level === "graph")
    return someGraphs(
      items,
      [
        ...doubtful,
        ...shuffled(
          Int32Array.from({ length: count }, (_, row) => row),
          random,
        ),
      ],
      random,
    );
  if (graph.sources.length === 0) return { nodes: [], edges: [] };
  const mostEdges = level === "edge" ? MOST.rowEdges : MOST.edges;
  const isWhole = graph.nodeCount <= MOST.nodes && graph.sources.length <= mostEdges;
  const [nodes, tree] = isWhole
    ? [Array.from({ length: graph.nodeCount }, (_, node) => node), new Set<number>()]
    : patches(graph, Math.min(graph.nodeCount, MOST.nodes, mostEdges / 2), random);
  return { nodes, edges: edgesAmong(graph, nodes, tree, mostEdges, random) };
}
