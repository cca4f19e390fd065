// Node features that are worked out from the graph instead of read from an attribute.
import { isDirectedEdge } from "../graph/array-graph.ts";
import { forEachInRow } from "../graph/csr.ts";
import type { ArrayGraph, Csr, DenseMatrix, VectorColumn } from "../graph/types.ts";
import type { NumericEncoding } from "./encoding.ts";
import { structuralFeatures } from "./structure.ts";
import { returnProbabilities } from "./walks.ts";

export interface Sources {
  readonly graph: ArrayGraph;
  /** The adjacency matrix with edges both ways. */
  undirected(): Csr;
  readonly edgeFeatures?: Csr | DenseMatrix;
}

/** The sums of the features of each node's edges; `apart`, of those coming in and then of those going out. */
function edgeSums(graph: ArrayGraph, features: Csr | DenseMatrix, apart: boolean): VectorColumn {
  const columns = features.columns * (apart ? 2 : 1);
  const values = new Float32Array(graph.nodeCount * columns);
  const outgoing = apart ? features.columns : 0;
  for (let edge = 0; edge < features.rows; edge++) {
    const [source, target] = [graph.sources[edge] * columns, graph.targets[edge] * columns];
    const runsBack = apart && !isDirectedEdge(graph, edge);
    forEachInRow(features, edge, (column, value) => {
      values[target + column] += value;
      values[source + outgoing + column] += value;
      if (!runsBack) return;
      values[source + column] += value;
      values[target + outgoing + column] += value;
    });
  }
  return { type: "vector", matrix: { rows: graph.nodeCount, columns, values } };
}

/** `width` matters only to walks, where it is the number of steps. */
export function deriveColumn(sources: Sources, kind: NumericEncoding["derived"], width: number): VectorColumn {
  if (kind === "walks") return returnProbabilities(sources.undirected(), width);
  if (kind === "edges" || kind === "edgesInOut")
    return edgeSums(sources.graph, sources.edgeFeatures as Csr | DenseMatrix, kind === "edgesInOut");
  return structuralFeatures(sources.graph, sources.undirected(), kind !== "shape");
}
