import { InputError, quote } from "../../errors.ts";
import { columnFromValues } from "../../graph/columns.ts";
import { canonicalCsr } from "../../graph/csr.ts";
import type { CategoryColumn, Column, VectorColumn } from "../../graph/types.ts";
import { LIMITS } from "../../limits.ts";
import type { NpzArchive } from "./archive.ts";
import type { NpyArray } from "./npy.ts";

const SPLIT_PARTS = ["train", "validation", "test"];
const MASK_KEYS = ["train_masks", "val_masks", "test_masks"];

export function denseColumn(array: NpyArray, nodeCount: number): VectorColumn {
  const [rows, columns = 1] = array.shape;
  if (rows !== nodeCount) array.refuseShape(`(${nodeCount}, width), one row for each node`);
  if (columns > LIMITS.featureWidth) array.refuseShape(`(${nodeCount}, at most ${LIMITS.featureWidth})`);
  return { type: "vector", matrix: { rows, columns, values: new Float32Array(array.numbers()) } };
}

export async function sparseFeatures(archive: NpzArchive, nodeCount: number): Promise<VectorColumn> {
  const matrix = await archive.csr("attr_");
  if (matrix.rows !== nodeCount || matrix.columns > LIMITS.featureWidth) {
    throw new InputError(
      `${archive.name}: "attr_shape" is (${matrix.rows}, ${matrix.columns}). Save one row for each of the ${nodeCount} nodes, with at most ${LIMITS.featureWidth} columns.`,
    );
  }
  return { type: "vector", matrix: canonicalCsr(matrix) };
}

export async function labelColumn(archive: NpzArchive, labels: NpyArray, nodeCount: number): Promise<Column> {
  if (labels.shape[0] !== nodeCount) labels.refuseShape(`(${nodeCount}), one label for each node`);
  if (labels.length !== nodeCount) return denseColumn(labels, nodeCount);
  if (labels.isText) return columnFromValues(labels.texts(), (node) => `node ${node}`);
  const values = new Float64Array(labels.numbers());
  if (values.some((value) => !Number.isInteger(value) && !Number.isNaN(value))) return { type: "number", values };
  const classes = [...new Set(values)].filter((value) => value >= 0).sort((a, b) => a - b);
  if (classes.length > LIMITS.classes) {
    archive.warn(`the labels take ${classes.length} values, too many for classes, so they are read as numbers.`);
    return { type: "number", values };
  }
  const unusual = values.findIndex((value) => value < -1);
  if (unusual >= 0) {
    archive.warn(`negative labels, such as ${values[unusual]} of node ${unusual}, are read as missing.`);
  }
  const codeOf = new Map(classes.map((value, code) => [value, code]));
  const codes = new Int32Array(nodeCount).map((_, node) => codeOf.get(values[node]) ?? -1);
  return { type: "category", codes, categories: await classNames(archive, classes) };
}

async function classNames(archive: NpzArchive, classes: readonly number[]): Promise<string[]> {
  const stored = (await archive.optional("class_names"))?.texts();
  if (!stored) return classes.map(String);
  const names = classes.map((value) => stored[value]);
  if (names.every(Boolean) && new Set(names).size === names.length) return names;
  archive.warn('"class_names" does not give each class a name of its own, so the classes keep their numbers.');
  return classes.map(String);
}

export async function nodeKeys(archive: NpzArchive, nodeCount: number): Promise<string[] | undefined> {
  const names = await archive.optional("node_names");
  if (!names) return undefined;
  if (names.length !== nodeCount) names.refuseShape(`(${nodeCount}), one name for each node`);
  const keys = names.texts();
  const seen = new Set<string>();
  const repeated = keys.find((key) => seen.size === seen.add(key).size);
  if (repeated === undefined) return keys;
  archive.warn(`"node_names" repeats ${quote(repeated)}, so the nodes are numbered from 0 instead.`);
  return undefined;
}

/** One column for each split that the masks hold. */
export async function splitColumns(archive: NpzArchive, nodeCount: number): Promise<CategoryColumn[]> {
  if (!MASK_KEYS.some((key) => archive.has(key))) return [];
  let splits: Int32Array[] | undefined;
  for (const [part, key] of MASK_KEYS.entries()) {
    const masks = await archive.required(key);
    const nodesLast = masks.shape.at(-1) === nodeCount;
    const count = masks.length / nodeCount;
    if (!masks.shape.includes(nodeCount) || count > LIMITS.tableColumns) masks.refuseShape(`(splits, ${nodeCount})`);
    splits ??= Array.from({ length: count }, () => new Int32Array(nodeCount).fill(-1));
    if (count !== splits.length) masks.refuseShape(`(${splits.length}, ${nodeCount}), as "train_masks" has`);
    const flags = masks.indices(2);
    for (const [split, codes] of splits.entries()) {
      for (let node = 0; node < nodeCount; node++) {
        if (!flags[nodesLast ? split * nodeCount + node : node * count + split]) continue;
        if (codes[node] >= 0) {
          masks.refuse(
            `in split ${split}, node ${node} is also in ${quote(MASK_KEYS[codes[node]])}`,
            "Put each node in one part at most",
          );
        }
        codes[node] = part;
      }
    }
  }
  return (splits ?? []).map((codes) => ({ type: "category", codes, categories: SPLIT_PARTS }));
}
