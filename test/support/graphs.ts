import { seededRandom } from "@graphsure/core";
import Graph from "graphology";

export const TOPICS = ["art", "law", "ml"];

/** Nodes in three communities, with a noisy hint of theirs, a category, and a `price` that is linear in `size`. */
export function communityGraph({ nodes = 240, seed = 0, agreement = 0.85 } = {}) {
  const random = seededRandom(seed, "graph");
  const graph = new Graph({ type: "undirected" });
  for (let node = 0; node < nodes; node++) {
    const size = 10 * random();
    graph.addNode(`n${node}`, {
      topic: TOPICS[node % 3],
      hint: TOPICS.map((_, at) => Number(at === node % 3) + 2 * random()),
      colour: random() < 0.5 ? "red" : "blue",
      size,
      price: 5000 + 300 * size + 200 * (random() - 0.5),
    });
  }
  for (let node = 0; node < nodes; node++) {
    for (let edge = 0; edge < 3; edge++) {
      const community = random() < agreement ? node % 3 : Math.floor(3 * random());
      const other = 3 * Math.floor((random() * nodes) / 3) + community;
      if (other !== node && other < nodes) graph.mergeEdge(`n${node}`, `n${other}`);
    }
  }
  return graph;
}

/** A graph from "a-b" (undirected) and "a>b" (directed) edges, each with an optional weight, and nodes' attributes. */
export function smallGraph(edges, nodes = {}) {
  const graph = new Graph({ multi: true });
  for (const [key, attributes] of Object.entries(nodes)) graph.addNode(key, attributes);
  for (const edge of edges) {
    const [text, weight] = [edge].flat();
    const [source, target] = text.split(/[->]/);
    const attributes = weight === undefined ? {} : { weight };
    for (const key of [source, target]) graph.mergeNode(key);
    graph[text.includes(">") ? "addDirectedEdge" : "addUndirectedEdge"](source, target, attributes);
  }
  return graph;
}

/** Either kind of matrix as rows of numbers. */
export function denseRows(matrix) {
  return Array.from({ length: matrix.rows }, (_, row) => {
    if (!matrix.offsets) return [...matrix.values.subarray(row * matrix.columns, (row + 1) * matrix.columns)];
    const values = new Array(matrix.columns).fill(0);
    for (let entry = matrix.offsets[row]; entry < matrix.offsets[row + 1]; entry++)
      values[matrix.indices[entry]] += matrix.values[entry];
    return values;
  });
}

/** Edges with a `length`, a `weight` that follows from it and from their ends, a `kind` and `tags`. */
export function edgeTaskGraph(nodes = 150) {
  const [graph, random] = [communityGraph({ nodes, agreement: 0.3 }), seededRandom(2)];
  graph.updateEachEdgeAttributes((_edge, _attributes, _source, _target, a, b) => {
    const length = random();
    const kind = a.topic === b.topic ? "within" : "across";
    return {
      length,
      weight: a.size + b.size + 10 * length + random(),
      kind,
      tags: length > 0.5 ? [kind, "long"] : [kind],
    };
  });
  return graph;
}

/** Small graphs with a `shape`, a `mass` that is about the sum of their edges' lengths, and `tags`. */
export function ringsAndPaths(count = 200) {
  const random = seededRandom(3);
  return Array.from({ length: count }, (_, at) => {
    const [graph, nodes, shape] = [
      new Graph({ type: "undirected" }),
      4 + Math.floor(6 * random()),
      at % 2 ? "ring" : "path",
    ];
    for (let node = 0; node < nodes; node++) graph.addNode(node, { colour: random() < 0.5 ? "red" : "blue" });
    for (let node = 0; node < nodes - Number(shape === "path"); node++)
      graph.addEdge(node, (node + 1) % nodes, { length: 1 + random() });
    const mass = graph.reduceEdges((sum, _edge, { length }) => sum + length, 0.2 * random());
    return graph.replaceAttributes({ id: `g${at}`, shape, mass, tags: nodes > 6 ? [shape, "large"] : [shape] });
  });
}
