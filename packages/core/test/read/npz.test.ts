import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { npy, npyOfBytes, npyOfTexts, npz, pairsOf, read, refusal, valuesOf } from "./support.ts";

const name = "graph.npz";
const edges = npy("<i8", [0, 1, 1, 2], [2, 2]);
const readArrays = (arrays: Record<string, Uint8Array>, directed?: boolean) => read(npz(arrays), { name, directed });

function csr(prefix: string, shape: number[], offsets: number[], indices: number[], values: number[]) {
  return {
    [`${prefix}shape`]: npy("<i8", shape),
    [`${prefix}indptr`]: npy("<i4", offsets),
    [`${prefix}indices`]: npy("<i4", indices),
    [`${prefix}data`]: npy("<f8", values),
  };
}

test.each(["numpy.npz", "zip64.npz"])("%s, as NumPy wrote it, gives the values that were saved", async (file) => {
  const bytes = new Uint8Array(readFileSync(new URL(`fixtures/${file}`, import.meta.url)));
  const { graph, warnings } = await read(bytes, { name });
  const column = (key: string) => valuesOf(graph.nodeAttributes.get(key));
  expect(pairsOf(graph)).toEqual(["9007199254740993>7", "7>-3", "9007199254740993>-3"]);
  expect(graph.directed).toBe(false);
  expect(column("features")).toEqual([
    [0.5, -2],
    [65504, 2 ** -24],
    [Number.NaN, 1],
  ]);
  expect(column("label")).toEqual(["🙂", undefined, "née"]);
  expect(column("split_0")).toEqual(["train", "validation", "test"]);
  expect(column("split_1")).toEqual(["test", undefined, "train"]);
  expect(graph.roles).toEqual({ target: "label", splits: ["split_0", "split_1"] });
  expect(warnings).toEqual([]);
});

test.each(["|i1", "<u2", ">u2", ">i4", "<i8", ">u8", "<f4", ">f8"])("features of type %s are read", async (type) => {
  const { graph } = await readArrays({ edges, node_features: npy(type, [1, 2, 3, 4, 5, 100], [3, 2]) });
  expect(valuesOf(graph.nodeAttributes.get("features"))).toEqual([
    [1, 2],
    [3, 4],
    [5, 100],
  ]);
});

test("edges may be stored as two rows", async () => {
  const { graph } = await readArrays({ edges: npy("<i4", [0, 1, 2, 1, 2, 3], [2, 3]) });
  expect(pairsOf(graph)).toEqual(["0>1", "1>2", "2>3"]);
});

describe("an adjacency matrix", () => {
  const symmetric = csr("adj_", [3, 3], [0, 2, 4, 5], [2, 1, 0, 1, 0], [1, 1, 1, 1, 1]);

  test("that is symmetric gives each edge once, in the stored order", async () => {
    const { graph } = await readArrays(symmetric);
    expect([pairsOf(graph), graph.directed, graph.edgeAttributes?.size]).toEqual([["0>2", "0>1", "1>1"], false, 0]);
  });

  test("gives every entry when it is read as directed", async () => {
    expect(pairsOf((await readArrays(symmetric, true)).graph)).toEqual(["0>2", "0>1", "1>0", "1>1", "2>0"]);
  });

  test("is directed if its weights differ by direction", async () => {
    const { graph } = await readArrays(csr("", [2, 2], [0, 1, 2], [1, 0], [0.1, 2]));
    expect([graph.directed, valuesOf(graph.edgeAttributes?.get("weight"))]).toEqual([true, [0.1, 2]]);
  });

  test("keeps its one-way entries when it is read as undirected", async () => {
    const { graph } = await readArrays(csr("", [3, 3], [0, 1, 2, 3], [1, 0, 0], [1, 1, 1]), false);
    expect(pairsOf(graph)).toEqual(["0>1", "2>0"]);
  });

  test("comes with sparse features in canonical form", async () => {
    const { graph } = await readArrays({
      ...symmetric,
      ...csr("attr_", [3, 9], [0, 3, 3, 4], [8, 2, 8, 1], [1, 5, 2, 0]),
    });
    const [offsets, indices, values] = [Int32Array.of(0, 2, 2, 2), Int32Array.of(2, 8), Float32Array.of(5, 3)];
    const matrix = { rows: 3, columns: 9, offsets, indices, values };
    expect(graph.nodeAttributes.get("features")).toEqual({ type: "vector", matrix });
  });
});

test("whole labels are classes in numeric order, and other labels are numbers", async () => {
  const label = async (labels: Uint8Array) => (await readArrays({ edges, labels })).graph.nodeAttributes.get("label");
  const classes = { type: "category", codes: Int32Array.of(1, 0, -1), categories: ["2", "10"] };
  expect(await label(npy("<i8", [10, 2, -1]))).toEqual(classes);
  expect(await label(npy("<f4", [10, 2, Number.NaN]))).toEqual(classes);
  expect(await label(npy("<f8", [0.1, -2, 3]))).toEqual({ type: "number", values: Float64Array.of(0.1, -2, 3) });
});

test("arrays that cannot be used are left out with a warning", async () => {
  const { graph, warnings } = await readArrays({
    edges,
    labels: npy("<i4", [0, 1, 1]),
    class_names: npyOfBytes("|O", [2], Uint8Array.of(0x80, 4)),
    node_names: npyOfTexts(["a", "b", "a"]),
    extra: edges,
  });
  expect([graph.keys, valuesOf(graph.nodeAttributes.get("label"))]).toEqual([undefined, ["0", "1", "1"]]);
  expect(warnings.join("\n")).toMatch(/"class_names" is skipped.*\n.*repeats "a".*\n.*left out "extra"/);
});

const mask = npy("|b1", [1, 0, 0]);
test.each<[RegExp, Record<string, Uint8Array>]>([
  [/holds no graph: its arrays are "arr_0"/, { arr_0: edges }],
  [/"edges": entry 3 is 2\. Use whole numbers from 0 to 1/, { edges, labels: npy("<i4", [0, 1]) }],
  [/"edges": entry 1 is 0\.5/, { edges: npy("<f8", [0, 0.5], [1, 2]) }],
  [/"edges": entry 1 is 4294967297/, { edges: npy("<i8", [0, 2 ** 32 + 1], [1, 2]) }],
  [/"edges": its shape is \(3\)/, { edges: npy("<i4", [0, 1, 2]) }],
  [/"edges": it has 8 bytes where its shape needs/, { edges: npy("<i4", [0, 1], [1e12, 2]) }],
  [/"edges": its type is "<c8"/, { edges: npyOfBytes("<c8", [0], new Uint8Array()) }],
  [/needs the array "edges", but it is pickled/, { edges: npyOfBytes("|O", [1], Uint8Array.of(0x80)) }],
  [/2000000001 nodes/, { edges: npy("<i4", [0, 2e9], [1, 2]) }],
  [/node 0 is also in "train_masks"/, { edges, train_masks: mask, val_masks: mask, test_masks: mask }],
  [/without gaps/, { edges: npy("<i4", [0, 1e7], [1, 2]) }],
  [/is 1 by 2/, csr("adj_", [1, 2], [0, 1], [1], [1])],
  [/not in CSR form/, csr("adj_", [2, 2], [0, 2, 1], [1], [1])],
  [/in the form "csc"/, { ...csr("", [2, 2], [0, 1, 1], [1], [1]), format: npyOfTexts(["csc"]) }],
])("an unusable archive is refused: %s", async (message, arrays) => {
  expect(await refusal(readArrays(arrays))).toMatch(message);
});

test("an archive that states a size above the limit is refused before it is unpacked", async () => {
  const bytes = npz({ edges });
  const view = new DataView(bytes.buffer);
  view.setUint32(view.getUint32(bytes.length - 6, true) + 24, 3e9, true);
  expect(await refusal(read(bytes, { name }))).toMatch(/larger when unpacked than the limit of 2000000000 bytes/);
});
