// City-Networks (Liang et al. 2025). The eccentricities beside these files give the label away, and are not read.
import type { ArrayGraph, Column } from "../graph/types.ts";
import { readTensor, type StoredArray } from "../read/pickle/arrays.ts";
import { nodeNumbers, notAsPublished } from "./parts.ts";
import type { Dataset, Materials } from "./types.ts";

const DECILES = Array.from({ length: 10 }, (_, decile) => String(decile));

async function cityGraph(city: string, { open, codec }: Materials): Promise<ArrayGraph> {
  const read = async (stem: string, rows?: number): Promise<StoredArray & { name: string }> => {
    const file = await open(`long-range/${city}/${stem}.pt`);
    const tensor = await readTensor(file, codec);
    if (rows !== undefined && tensor.shape[0] !== rows)
      throw notAsPublished(file.name, `it has ${tensor.shape[0]} rows, not ${rows}`);
    return { ...tensor, name: file.name };
  };
  const vectors = async (stem: string, rows: number): Promise<Column> => {
    const { shape, values } = await read(stem, rows);
    return { type: "vector", matrix: { rows, columns: shape[1] ?? 1, values: new Float32Array(values) } };
  };
  const labels = await read("10-chunk_node_labels");
  if (labels.values.some((label) => !(label in DECILES)))
    throw notAsPublished(labels.name, "a label is not from 0 to 9");
  const nodeCount = labels.values.length;
  const pairs = await read("edge_indices", 2);
  const ends = nodeNumbers(pairs.name, pairs.values, nodeCount);
  const edgeCount = ends.length / 2;
  return {
    nodeCount,
    sources: ends.subarray(0, edgeCount),
    targets: ends.subarray(edgeCount),
    directed: true,
    nodeAttributes: new Map([
      ["features", await vectors("node_features_augmented", nodeCount)],
      ["label", { type: "category", codes: new Int32Array(labels.values), categories: DECILES }],
    ]),
    edgeAttributes: new Map([["features", await vectors("edge_features", edgeCount)]]),
    roles: { target: "label", level: "node", task: "classification", metric: "accuracy" },
  };
}

export const CITY_SETS: readonly Dataset[] = ["Huangpu", "Pasadena"].map((city) => ({
  name: city.toLowerCase(),
  description: `Junctions of ${city}, by decile of 16-hop eccentricity`,
  level: "node",
  credit: "OpenStreetMap contributors; Liang et al. 2025",
  licence: "Not stated; derived from OpenStreetMap (ODbL)",
  restricted: true,
  build: (materials) => cityGraph(city.toLowerCase(), materials),
}));
