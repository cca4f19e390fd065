// Places a graph's nodes: each component by pivot MDS (Brandes and Pich 2006) and ForceAtlas2, then all in rows.
import { type Random, seededRandom } from "@graphsure/core";
import Graph from "graphology";
import forceAtlas2 from "graphology-layout-forceatlas2";
import { EigenvalueDecomposition, Matrix } from "ml-matrix";

export type Point = [x: number, y: number];
type Neighbours = readonly (readonly number[])[];

const PIVOTS = 16;
const ITERATIONS = 25;
/** From this many nodes on, Barnes and Hut's approximation is the quicker. */
const APPROXIMATED = 800;
/** Between components, where a node has an area of about 1. */
const GAP = 1.5;
const ASPECT = 1.5;

/** In the order reached. */
function hopsFrom(start: number, neighbours: Neighbours): Map<number, number> {
  const hops = new Map([[start, 0]]);
  for (const [node, own] of hops) for (const next of neighbours[node]) if (!hops.has(next)) hops.set(next, own + 1);
  return hops;
}

/** The two main axes of the doubly centred squared hops to pivots that lie far apart. */
function pivotScaling(nodes: readonly number[], neighbours: Neighbours): Point[] {
  const squares = new Matrix(nodes.length, Math.max(2, Math.min(PIVOTS, nodes.length)));
  const nearest = nodes.map(() => Number.POSITIVE_INFINITY);
  for (let pivot = 0; pivot < squares.columns; pivot++) {
    const hops = hopsFrom(nodes[nearest.indexOf(Math.max(...nearest))], neighbours);
    for (const [at, node] of nodes.entries()) {
      squares.set(at, pivot, (hops.get(node) as number) ** 2);
      nearest[at] = Math.min(nearest[at], squares.get(at, pivot));
    }
  }
  squares.center("row").center("column");
  const { eigenvectorMatrix } = new EigenvalueDecomposition(squares.gram(), { assumeSymmetric: true });
  const axes = eigenvectorMatrix.subMatrixColumn([squares.columns - 1, squares.columns - 2]);
  return squares.mmul(axes).to2DArray() as Point[];
}

/** From the origin on, within a square of that side. */
export function fitted(points: readonly Point[], side: number): Point[] {
  const axes = [0, 1].map((axis) => points.map((point) => point[axis]));
  const least = axes.map((values) => Math.min(...values));
  const span = Math.max(...axes.map((values, axis) => Math.max(...values) - least[axis])) || 1;
  return points.map(([x, y]) => [((x - least[0]) * side) / span, ((y - least[1]) * side) / span]);
}

/** Forces part the nodes that hops alone cannot tell apart. */
function placeComponent(nodes: readonly number[], neighbours: Neighbours, random: Random): Point[] {
  if (nodes.length <= 2) return nodes.map((_, at) => [at, 0]);
  const [graph, side] = [new Graph({ type: "undirected" }), Math.sqrt(nodes.length)];
  for (const [at, [x, y]] of fitted(pivotScaling(nodes, neighbours), 20 * side).entries())
    graph.addNode(nodes[at], { x: x - 10 * side + 4 * random(), y: y - 10 * side + 4 * random() });
  for (const node of nodes) for (const next of neighbours[node]) if (node < next) graph.mergeEdge(node, next);
  const settings = {
    barnesHutOptimize: nodes.length >= APPROXIMATED,
    barnesHutTheta: 1.6,
    scalingRatio: 4,
    gravity: 0.1,
  };
  const places = forceAtlas2(graph, { iterations: ITERATIONS, settings });
  return fitted(
    nodes.map((node): Point => [places[node].x, places[node].y]),
    1.5 * side,
  );
}

export function layOut(count: number, sources: readonly number[], targets: readonly number[]): Point[] {
  const neighbours = Array.from({ length: count }, (): number[] => []);
  for (const [edge, source] of sources.entries()) {
    neighbours[source].push(targets[edge]);
    neighbours[targets[edge]].push(source);
  }
  const [random, seen] = [seededRandom(0, "layout"), new Set<number>()];
  const boxes = neighbours.flatMap((_, start) => {
    if (seen.has(start)) return [];
    const nodes = [...hopsFrom(start, neighbours).keys()];
    for (const node of nodes) seen.add(node);
    const points = placeComponent(nodes, neighbours, random);
    const [width, height] = [0, 1].map((axis) => Math.max(...points.map((point) => point[axis])) + GAP);
    return { nodes, points, width, height };
  });
  const room = Math.sqrt(ASPECT * boxes.reduce((area, { width, height }) => area + width * height, 0));
  const places = new Array<Point>(count);
  let [left, top, bottom] = [0, 0, 0];
  for (const { nodes, points, width, height } of boxes.sort((a, b) => b.height - a.height)) {
    if (left > 0 && left + width > room) [left, top] = [0, bottom];
    for (const [at, [x, y]] of points.entries()) places[nodes[at]] = [left + x, -top - y];
    [left, bottom] = [left + width, Math.max(bottom, top + height)];
  }
  return places;
}
