import type { AbstractGraph } from "graphology-types";

/** Compressed sparse rows: row r holds the entries offsets[r] to offsets[r + 1], by ascending column. */
export interface Csr {
  readonly rows: number;
  readonly columns: number;
  readonly offsets: Int32Array;
  readonly indices: Int32Array;
  readonly values: Float32Array;
}

/** A row-major matrix. */
export interface DenseMatrix {
  readonly rows: number;
  readonly columns: number;
  readonly values: Float32Array;
}

/** A long, mostly zero vector as a graphology attribute. */
export interface SparseVector {
  readonly length: number;
  readonly indices: ArrayLike<number>;
  readonly values: ArrayLike<number>;
}

/** NaN is a missing value. */
export interface NumberColumn {
  readonly type: "number";
  readonly values: Float64Array;
}

/** 1 is true, 0 is false and -1 is missing. */
export interface BooleanColumn {
  readonly type: "boolean";
  readonly values: Int8Array;
}

/** Text, as indices into `categories`; -1 is missing. */
export interface CategoryColumn {
  readonly type: "category";
  readonly codes: Int32Array;
  readonly categories: readonly string[];
}

/** One row per node or edge. A NaN entry is missing, and so is a whole row where `missing` holds 1. */
export interface VectorColumn {
  readonly type: "vector";
  readonly matrix: DenseMatrix | Csr;
  readonly missing?: Uint8Array;
}

/** Values that no model can use, kept as they are. `reason` says why, naming an example. */
export interface OtherColumn {
  readonly type: "other";
  readonly values: readonly unknown[];
  readonly reason: string;
}

/** One attribute of all nodes, or of all edges. */
export type Column = NumberColumn | BooleanColumn | CategoryColumn | VectorColumn | OtherColumn;

/** What is predicted: each node, each edge, or each of many graphs. */
export type Level = "node" | "edge" | "graph";

/** One class, one number, or any number of labels for each node, edge or graph. */
export type Task = "classification" | "regression" | "multilabel";

/** What a file or data set says about its own use. On a graphology graph it is the attribute `graphsure`. */
export interface GraphRoles {
  /** The attribute to predict when none is named. */
  readonly target?: string;
  /** Whose attribute the target is. By default the nodes'; for an array of graphs, each graph's own. */
  readonly level?: Level;
  readonly task?: Task;
  /** The measure in which results on this target are published. */
  readonly metric?: "accuracy" | "auc" | "averagePrecision" | "rmse" | "r2";
  /** The name of each entry of a target that is a vector of 0 and 1. */
  readonly labels?: readonly string[];
  /** Attributes, at the target's level, that each hold one public split, as "train", "validation" and "test". */
  readonly splits?: readonly string[];
  /** Attributes that hold a model's predictions. */
  readonly predictions?: readonly string[];
}

/** A graph in typed arrays, for graphs too large for graphology. Nodes and edges keep the order of their source. */
export interface ArrayGraph {
  readonly nodeCount: number;
  /** Distinct node keys; "0", "1", … when left out. */
  readonly keys?: readonly string[];
  /** Edge e runs from node sources[e] to node targets[e]. An undirected edge is listed once. */
  readonly sources: Int32Array;
  readonly targets: Int32Array;
  /** For all edges, or 1 and 0 for each edge of a mixed graph. */
  readonly directed: boolean | Uint8Array;
  readonly nodeAttributes: ReadonlyMap<string, Column>;
  readonly edgeAttributes?: ReadonlyMap<string, Column>;
  /** Distinct edge keys, where the source has them. */
  readonly edgeKeys?: readonly string[];
  /** Makes it a hypergraph: [hyperedges, nodes], with a 1 for each member. In graphology, the attribute `hyperedges` lists their keys. */
  readonly hyperedges?: Csr;
  /** The graph's own attributes, such as a molecule's `id` and target. */
  readonly attributes?: ReadonlyMap<string, unknown>;
  readonly roles?: GraphRoles;
}

/** Either form of a graph. */
export type AnyGraph = ArrayGraph | AbstractGraph;
