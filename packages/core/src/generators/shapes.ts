// Small connected graphs, as lists of neighbours.
import type { Random } from "../random.ts";

export type Neighbours = readonly (readonly number[])[];

export function ring(nodes: number): Neighbours {
  return Array.from({ length: nodes }, (_, node) => [(node + nodes - 1) % nodes, (node + 1) % nodes]);
}

/**
 * Each node joins one of the `reach` nodes before it, and now and then a second one. The reach is log-uniform from 1
 * to `nodes`, so shapes run from paths through ladders to bushy trees, and diameters vary widely.
 */
export function randomShape(nodes: number, random: Random): Neighbours {
  const reach = Math.floor(nodes ** random());
  const cycleShare = random() / 3;
  const neighbours: number[][] = Array.from({ length: nodes }, () => []);
  for (let node = 1; node < nodes; node++) {
    const earlier = (): number => node - 1 - Math.floor(random() * Math.min(node, reach));
    for (const other of new Set(random() < cycleShare ? [earlier(), earlier()] : [earlier()])) {
      neighbours[node].push(other);
      neighbours[other].push(node);
    }
  }
  return neighbours;
}

/** Hops from `source` to each node, by breadth-first search. */
export function distancesFrom(neighbours: Neighbours, source: number): number[] {
  const distances = neighbours.map(() => -1);
  distances[source] = 0;
  const queue = [source];
  for (const node of queue) {
    for (const other of neighbours[node]) {
      if (distances[other] >= 0) continue;
      distances[other] = distances[node] + 1;
      queue.push(other);
    }
  }
  return distances;
}

export function eccentricities(neighbours: Neighbours): number[] {
  return neighbours.map((_, node) => Math.max(...distancesFrom(neighbours, node)));
}
