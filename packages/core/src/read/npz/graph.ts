import { InputError, quoteList } from "../../errors.ts";
import type { ArrayGraph, Column } from "../../graph/types.ts";
import type { Codec } from "../compression.ts";
import type { NamedBytes, ReadSettings } from "../options.ts";
import { NpzArchive } from "./archive.ts";
import { structureFromCsr, structureFromPairs } from "./edges.ts";
import { denseColumn, labelColumn, nodeKeys, sparseFeatures, splitColumns } from "./node-columns.ts";

/** Arrays of the public data sets that only describe the others, so leaving them out needs no warning. */
const DESCRIPTIVE_KEYS = /^(attr_names|attr_text|class_names|idx_to_\w+|metadata|_is_array)$/;

/** Reads either layout: pairs in `edges` with dense features, or CSR matrices. */
export async function readNpzGraph(file: NamedBytes, settings: ReadSettings, codec: Codec): Promise<ArrayGraph> {
  const archive = new NpzArchive(file, codec, settings.warn);
  const prefix = ["adj_", ""].find((start) => archive.has(`${start}indptr`));
  if (prefix === undefined && !archive.has("edges")) {
    throw new InputError(
      `${file.name} holds no graph: its arrays are ${quoteList(archive.unusedKeys())}. Save node pairs as "edges", or a CSR matrix as "adj_data", "adj_indices", "adj_indptr" and "adj_shape".`,
    );
  }
  const dense = (await archive.optional("node_features")) ?? (await archive.optional("attr_matrix"));
  const labels = (await archive.optional("node_labels")) ?? (await archive.optional("labels"));
  const structure =
    prefix === undefined
      ? structureFromPairs(await archive.required("edges"), (dense ?? labels)?.shape[0], settings.directed)
      : await structureFromCsr(archive, prefix, settings.directed);
  const { nodeCount } = structure;
  if (nodeCount === 0) throw new InputError(`${file.name} holds a graph without nodes. Save it again with its data.`);

  const nodeAttributes = new Map<string, Column>();
  if (dense) nodeAttributes.set("features", denseColumn(dense, nodeCount));
  else if (archive.has("attr_indptr")) nodeAttributes.set("features", await sparseFeatures(archive, nodeCount));
  if (labels) nodeAttributes.set("label", await labelColumn(archive, labels, nodeCount));
  const splits: string[] = [];
  for (const [split, column] of (await splitColumns(archive, nodeCount)).entries()) {
    splits.push(`split_${split}`);
    nodeAttributes.set(splits[split], column);
  }
  const keys = await nodeKeys(archive, nodeCount);

  const unused = archive.unusedKeys().filter((key) => !DESCRIPTIVE_KEYS.test(key));
  if (unused.length > 0) archive.warn(`left out ${quoteList(unused)}. docs/files.md names the arrays that are read.`);
  const layout = prefix === undefined ? "pairs of nodes" : "a CSR matrix";
  settings.note?.(`${file.name} is read as a NumPy archive, with its edges as ${layout}.`);
  const byDefault =
    prefix === undefined ? "pairs state no direction" : `the matrix is ${structure.directed ? "not " : ""}symmetric`;
  if (settings.directed === undefined)
    settings.note?.(`${file.name}: ${byDefault}, so edges are ${structure.directed ? "" : "un"}directed.`);
  const roles = { ...(labels && { target: "label" }), ...(splits.length > 0 && { splits }) };
  return { ...structure, ...(keys && { keys }), nodeAttributes, roles };
}
