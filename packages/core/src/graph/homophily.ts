import type { Csr } from "./types.ts";

export interface Homophily {
  /** The entries of the adjacency matrix that were counted: two for an undirected edge. */
  readonly ends: number;
  /** The share of edges that join one class. */
  readonly edge?: number;
  /** The same, corrected for chance (Platonov et al. 2023): 1 if they always do, and 0 if no more often than chance. */
  readonly adjusted?: number;
}

/** Over the edges between two different nodes that have a class; -1 is none. */
export function homophily({ rows, offsets, indices }: Csr, classOf: Int32Array): Homophily {
  const endsByClass = new Map<number, number>();
  let [ends, agreeing] = [0, 0];
  for (let node = 0; node < rows; node++) {
    const before = ends;
    for (let entry = offsets[node]; classOf[node] >= 0 && entry < offsets[node + 1]; entry++) {
      if (indices[entry] === node || classOf[indices[entry]] < 0) continue;
      ends++;
      if (classOf[indices[entry]] === classOf[node]) agreeing++;
    }
    endsByClass.set(classOf[node], (endsByClass.get(classOf[node]) ?? 0) + ends - before);
  }
  if (ends === 0) return { ends };
  const chance = [...endsByClass.values()].reduce((sum, count) => sum + (count / ends) ** 2, 0);
  const edge = agreeing / ends;
  return { ends, edge, adjusted: chance < 1 ? (edge - chance) / (1 - chance) : undefined };
}
