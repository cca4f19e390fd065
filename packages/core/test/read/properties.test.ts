import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { unzipSync, zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { InputError } from "../../src/errors.ts";
import { checkArrayGraph } from "../../src/graph/array-graph.ts";
import { zlibCodec } from "../../src/node/zlib-codec.ts";
import { webCodec } from "../../src/read/compression.ts";
import { parseGraph } from "../../src/read/formats.ts";
import { bytesOf, npy, npyOfTexts, npz, pairsOf, read, valuesOf } from "./support.ts";

const RUNS = { seed: 1, numRuns: 400 };
const fixture = (name: string) => new Uint8Array(readFileSync(new URL(`fixtures/${name}`, import.meta.url)));
const TABLE = bytesOf(
  'Title\n\nsource;target;Type;weight;when;v;ok\na;"b ""é""";Directed;1,5;31.01.2024;[1, 2];yes\r\n7;a;Undirected;2;2024-02-01;[3, 4];no\n',
);

/** The bytes cut short, or with a few of them replaced. */
function damaged(bytes: Uint8Array): fc.Arbitrary<Uint8Array> {
  const place = fc.noBias(fc.nat(bytes.length - 1));
  const byte = fc.oneof(fc.nat(255), fc.constantFrom(...bytesOf('",;\n\r019[(')));
  const altered = fc.array(fc.tuple(place, byte), { minLength: 1, maxLength: 3 }).map((changes) => {
    const copy = new Uint8Array(bytes);
    for (const [at, value] of changes) copy[at] = value;
    return copy;
  });
  return fc.oneof({ arbitrary: altered, weight: 4 }, { arbitrary: place.map((end) => bytes.slice(0, end)), weight: 1 });
}

function expectInputError(error: unknown): void {
  if (!(error instanceof InputError)) throw error;
  expect(error.message).toMatch(/^(graph\.|The graph has)/);
}

describe.each([
  ["zlib", zlibCodec],
  ["web streams", webCodec],
])("with %s, a damaged file is refused or gives the same graph", (_, codec) => {
  test.each([
    ["graph.npz", "deflated", fixture("numpy.npz")],
    ["graph.npz", "stored", fixture("zip64.npz")],
    ["graph.xlsx", "a workbook", fixture("edges.xlsx")],
    ["graph.csv.gz", "gzipped", new Uint8Array(gzipSync(TABLE))],
  ])("%s, %s", async (name, _, whole) => {
    const parse = (bytes: Uint8Array) => parseGraph({ main: { name, bytes } }, { warn: () => {} }, codec);
    const original = await parse(whole);
    const holds = (bytes: Uint8Array) =>
      parse(bytes).then((graph) => void expect(graph).toEqual(original), expectInputError);
    await fc.assert(fc.asyncProperty(damaged(whole), holds), RUNS);
  });
});

test("a damaged table is refused or gives a sound graph", async () => {
  const holds = (bytes: Uint8Array) =>
    read(bytes, { name: "graph.csv" }).then(({ graph }) => checkArrayGraph(graph), expectInputError);
  await fc.assert(fc.asyncProperty(damaged(TABLE), holds), { ...RUNS, numRuns: 1500 });
});

test.each([
  "# Directed graph\n# FromNodeId\tToNodeId\n1\t2\n2\t3\n",
  '% sym\n1 2 0.5\n"a b" 3\n# x\n3  1 2\r\n',
  "0 1 {'weight': 4, 'a': 'b'}\n1 2 {}\n",
])("a damaged list is refused or gives a sound graph: %j", async (list) => {
  const holds = (bytes: Uint8Array) =>
    read(bytes, { name: "graph.txt" }).then(({ graph }) => checkArrayGraph(graph), expectInputError);
  await fc.assert(fc.asyncProperty(damaged(bytesOf(list)), holds), { ...RUNS, numRuns: 800 });
});

test("a damaged part in a sound workbook is refused or gives a sound graph", async () => {
  const parts = Object.entries(unzipSync(fixture("shared.xlsx"))).filter(
    ([path]) => !/theme|docProps|Types/.test(path),
  );
  const changes = parts.map(([path, bytes]) => damaged(bytes).map((changed) => ({ [path]: changed })));
  const holds = (change: Record<string, Uint8Array>) =>
    read(zipSync({ ...Object.fromEntries(parts), ...change }, { level: 0 }), { name: "graph.xlsx" }).then(
      ({ graph }) => checkArrayGraph(graph),
      expectInputError,
    );
  await fc.assert(fc.asyncProperty(fc.oneof(...changes), holds), RUNS);
});

test("no edge of a list is lost, whatever its spacing and comments", async () => {
  const gap = fc.constantFrom(" ", "\t", "  ", " \t");
  const row = fc.tuple(
    fc.nat(30),
    gap,
    fc.nat(30),
    fc.constantFrom("\n", "\r\n", " \n", "\n\n", "\n# a, b\n", "\n%\n"),
  );
  const holds = async (rows: [number, string, number, string][]) => {
    const { graph } = await read(rows.flat().join(""));
    expect(pairsOf(graph)).toEqual(rows.map(([source, , target]) => `${source}>${target}`));
  };
  await fc.assert(fc.asyncProperty(fc.array(row, { minLength: 1, maxLength: 50 }), holds), RUNS);
});

test("a damaged array in a sound archive is refused or gives a sound graph", async () => {
  const arrays = {
    adj_shape: npy("<i8", [2, 2]),
    adj_indptr: npy("<i4", [0, 1, 2]),
    adj_indices: npy("<i4", [1, 0]),
    adj_data: npy("<f4", [1, 1]),
    attr_matrix: npy("<f4", [1, 2, 3, 4], [2, 2], true),
    labels: npy("<i8", [0, 1]),
    node_names: npyOfTexts(["a", "b"]),
  };
  const changes = Object.entries(arrays).map(([key, bytes]) => damaged(bytes).map((changed) => ({ [key]: changed })));
  const holds = (change: Record<string, Uint8Array>) =>
    read(npz({ ...arrays, ...change }, 0), { name: "graph.npz" }).then(
      ({ graph }) => checkArrayGraph(graph),
      expectInputError,
    );
  await fc.assert(fc.asyncProperty(fc.oneof(...changes), holds), { ...RUNS, numRuns: 1500 });
});

test("any keys and numbers that are written as a table are read back", async () => {
  const key = fc.oneof(fc.nat(300).map(String), fc.string({ unit: fc.constantFrom(...'a0é🙂",;\t\n '), minLength: 1 }));
  const number = fc.oneof(
    fc.double({ noNaN: true, min: -1e15, max: 1e15 }),
    fc.integer().map((value) => value / 100),
  );
  const rows = fc.array(fc.tuple(key, key, number), { minLength: 1, maxLength: 80, size: "max" });
  const holds = async (edges: [string, string, number][], separator: string, lineEnd: string) => {
    const lines = edges.map(([source, target, weight]) =>
      [...[source, target].map((text) => `"${text.replaceAll('"', '""')}"`), weight].join(separator),
    );
    const { graph } = await read([["from", "to", "weight"].join(separator), ...lines].join(lineEnd), {
      decimal: "point",
    });
    expect(graph.keys).toEqual([...new Set(edges.flatMap((edge) => edge.slice(0, 2)))]);
    expect(pairsOf(graph)).toEqual(edges.map(([source, target]) => `${source}>${target}`));
    expect(valuesOf(graph.edgeAttributes?.get("weight"))).toEqual(edges.map(([, , weight]) => Number(String(weight))));
  };
  await fc.assert(
    fc.asyncProperty(rows, fc.constantFrom(",", ";", "\t"), fc.constantFrom("\n", "\r\n", "\r"), holds),
    RUNS,
  );
});
