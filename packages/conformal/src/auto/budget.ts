// Work is counted and not timed, so that the same seed makes the same choice on any machine.

export interface NetworkShape {
  readonly rows: number;
  /** Entries of the adjacency matrix, and of the features. */
  readonly links: number;
  readonly featureEntries: number;
  readonly depth: number;
  readonly width: number;
}

/** A sparse multiplication costs about this many dense ones. */
const SPARSE_COST = 4;
/** What an epoch costs on the smallest graph. */
const OVERHEAD = 1e7;

/** Roughly the dense multiplications of one pass. */
export function epochWork({ rows, links, featureEntries, depth, width }: NetworkShape): number {
  return OVERHEAD + width * (SPARSE_COST * (featureEntries + depth * links) + depth * rows * width);
}
