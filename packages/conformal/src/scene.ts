// All that a conformal method may know about the rows besides a model's outputs. It holds no label.
import {
  type Csr,
  type DenseMatrix,
  emptyCsr,
  findCommunities,
  hashText,
  type Items,
  lineGraph,
  mixBits,
  once,
  withoutLoops,
} from "@graphsure/core";

/** What a score may read. A row is a node, an edge or a graph; each part is made on first use. */
export interface ScoreContext {
  /** [rows, rows], without loops: row i lists its neighbours. Edges are neighbours if they share a node; graphs have none. */
  neighbours(): Csr;
  /** [rows, width]. The width is 0 where the rows have no features. */
  features(): Csr | DenseMatrix;
  /** One number from [0, 1) for each row, fixed by the seed and the row's key. */
  uniforms(): Float64Array;
}

export interface Scene extends ScoreContext {
  readonly items: Items;
  readonly seed: number;
  /** Whether `neighbours` is known to be its own transpose. */
  readonly isSymmetric?: boolean;
  /** The name by which a saved model knows a row again. */
  identity(row: number): string;
  /** The row of each identity, or -1. */
  locate(identities: readonly string[]): Int32Array;
  /** The Louvain community of each node of the graph. */
  communities(): Int32Array;
}

export interface SceneSources {
  readonly items: Items;
  readonly seed: number;
  /** Among the graph's nodes. */
  adjacency(): Csr;
  readonly isSymmetric?: boolean;
  /** Of the rows. */
  features(): Csr | DenseMatrix;
  identity?(row: number): string;
}

/** What a message calls one row. Without edges, as in a table, it is no node to the user. */
export function rowNoun({ level, graph }: Items): string {
  return level === "node" && graph.sources.length === 0 ? "row" : level;
}

function neighboursOf({ items, adjacency }: SceneSources): Csr {
  if (items.level === "graph") return emptyCsr(items.count, items.count);
  return items.level === "node" ? withoutLoops(adjacency()) : lineGraph(items.graph);
}

function locator(count: number, identity: Scene["identity"]): Scene["locate"] {
  const rowOf = once(() => new Map(Array.from({ length: count }, (_, row) => [identity(row), row])));
  return (identities) => Int32Array.from(identities, (one) => rowOf().get(one) ?? -1);
}

export function sceneOf(sources: SceneSources): Scene {
  const { items, seed, identity = items.key } = sources;
  const salt = hashText(`${seed}:uniforms`);
  return {
    items,
    seed,
    isSymmetric: items.level === "node" && sources.isSymmetric,
    identity,
    locate: locator(items.count, identity),
    neighbours: once(() => neighboursOf(sources)),
    features: once(sources.features),
    uniforms: once(() =>
      new Float64Array(items.count).map((_, row) => mixBits(hashText(identity(row), salt)) / 2 ** 32),
    ),
    communities: once(() => findCommunities(items.graph, seed)),
  };
}
