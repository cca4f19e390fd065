// Features for a graph whose nodes have none: what a node's surroundings look like, and where in the graph it lies.
import { keyOf } from "../graph/array-graph.ts";
import { rowSums } from "../graph/csr.ts";
import type { ArrayGraph, Csr, VectorColumn } from "../graph/types.ts";
import { hashText, mixBits } from "../random.ts";

const POSITION_WIDTH = 60;
const POSITION_STEPS = 6;
const PAGERANK_STEPS = 30;
const PAGERANK_DAMPING = 0.85;

/** Log degree, the neighbours' mean log degree, clustering coefficient, log PageRank, then the position if it is wanted. */
export function structuralFeatures(graph: ArrayGraph, adjacency: Csr, positioned = true): VectorColumn {
  const { rows } = adjacency;
  const logDegrees = Float32Array.from(rowSums(adjacency), Math.log1p);
  const shape = [
    logDegrees,
    neighbourMeans(adjacency, logDegrees, 1),
    clustering(adjacency),
    pageRank(adjacency).map(Math.log),
  ];
  const position = positioned ? positions(graph, adjacency) : new Float32Array();
  const columns = shape.length + (positioned ? POSITION_WIDTH : 0);
  const values = new Float32Array(rows * columns);
  for (let node = 0; node < rows; node++) {
    for (const [column, feature] of shape.entries()) values[node * columns + column] = feature[node];
    values.set(position.subarray(node * POSITION_WIDTH, (node + 1) * POSITION_WIDTH), node * columns + shape.length);
  }
  return { type: "vector", matrix: { rows, columns, values } };
}

function neighbourMeans({ rows, offsets, indices, values }: Csr, x: Float32Array, width: number): Float32Array {
  const means = new Float32Array(x.length);
  const sum = new Float64Array(width);
  for (let node = 0; node < rows; node++) {
    let total = 0;
    sum.fill(0);
    for (let entry = offsets[node]; entry < offsets[node + 1]; entry++) {
      const [weight, first] = [values[entry], indices[entry] * width];
      total += weight;
      for (let column = 0; column < width; column++) sum[column] += weight * x[first + column];
    }
    for (let column = 0; column < width && total > 0; column++) means[node * width + column] = sum[column] / total;
  }
  return means;
}

/** Each triangle is found from its corner of lowest degree, which keeps a hub from costing its degree squared. */
function clustering({ rows, offsets, indices }: Csr): Float32Array {
  const degree = (node: number): number => offsets[node + 1] - offsets[node];
  const higher = Array.from({ length: rows }, (_, node) =>
    indices
      .subarray(offsets[node], offsets[node + 1])
      .filter((other) => (degree(other) - degree(node) || other - node) > 0),
  );
  const triangles = new Float64Array(rows);
  const markedBy = new Int32Array(rows).fill(-1);
  for (let node = 0; node < rows; node++) {
    for (const other of higher[node]) markedBy[other] = node;
    for (const second of higher[node]) {
      for (const third of higher[second]) {
        if (markedBy[third] !== node) continue;
        triangles[node]++;
        triangles[second]++;
        triangles[third]++;
      }
    }
  }
  return Float32Array.from(triangles, (count, node) => {
    const others = degree(node) - Number(indices.subarray(offsets[node], offsets[node + 1]).includes(node));
    return others < 2 ? 0 : (2 * count) / (others * (others - 1));
  });
}

/** Scaled so that a typical node has rank 1, whatever the graph's size. */
function pageRank(adjacency: Csr): Float32Array {
  const { rows, offsets, indices, values } = adjacency;
  const strengths = rowSums(adjacency);
  let ranks = new Float64Array(rows).fill(1);
  for (let step = 0; step < PAGERANK_STEPS; step++) {
    const shares = ranks.map((rank, node) => rank / strengths[node]);
    ranks = ranks.map((_, node) => {
      let received = 0;
      for (let entry = offsets[node]; entry < offsets[node + 1]; entry++)
        received += values[entry] * shares[indices[entry]];
      return 1 - PAGERANK_DAMPING + PAGERANK_DAMPING * received;
    });
  }
  return Float32Array.from(ranks);
}

/** Random signs drawn from each node's key and smoothed over the graph, so that nodes near each other look alike. */
function positions(graph: ArrayGraph, adjacency: Csr): Float32Array {
  let position = new Float32Array(graph.nodeCount * POSITION_WIDTH);
  for (let node = 0; node < graph.nodeCount; node++) {
    const hash = hashText(keyOf(graph, node));
    for (let column = 0; column < POSITION_WIDTH; column++) {
      position[node * POSITION_WIDTH + column] = mixBits(hash + Math.imul(column, 0x9e3779b9)) & 1 ? 1 : -1;
    }
  }
  for (let step = 0; step < POSITION_STEPS; step++) {
    const means = neighbourMeans(adjacency, position, POSITION_WIDTH);
    position = position.map((own, at) => 0.25 * own + 0.75 * means[at]);
  }
  for (let node = 0; node < graph.nodeCount; node++) {
    const row = position.subarray(node * POSITION_WIDTH, (node + 1) * POSITION_WIDTH);
    const length = Math.hypot(...row) || 1;
    for (let column = 0; column < POSITION_WIDTH; column++) row[column] /= length;
  }
  return position;
}
