// graphsure/core: the two forms of a graph, and conversion between them.
export { type CsrOptions, toCsr } from "./graph/adjacency.ts";
export { fromBipartite } from "./graph/bipartite.ts";
export { toArrayGraph, toGraphology } from "./graph/graphology.ts";
export type { AnyGraph, ArrayGraph, Column, Csr, DenseMatrix, GraphRoles, SparseVector } from "./graph/types.ts";
