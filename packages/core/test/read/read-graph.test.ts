import { mkdirSync, mkdtempSync, rmSync, truncateSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { gzipSync } from "node:zlib";
import { afterAll, afterEach, beforeAll, expect, test, vi } from "vitest";
import { type ReadOptions, readGraph } from "../../src/node/index.ts";
import { zlibCodec } from "../../src/node/zlib-codec.ts";
import { type Content, npy, npz, refusal } from "./support.ts";

const heap = vi.hoisted(() => ({ heap_size_limit: 2 ** 31 }));
vi.mock("node:v8", () => ({ getHeapStatistics: () => heap }));

const folder = mkdtempSync(join(tmpdir(), "graphsure-read-"));
const home = process.cwd();

function write(path: string, content: Content): string {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
  return path;
}

beforeAll(() => {
  process.chdir(folder);
  write("nodes.csv", "id,age\na,30\nb,40\n");
  write("edges.tsv.gz", gzipSync("source\ttarget\tweight\na\tb\t2\n"));
  write("data/heterophilic/texas/texas.npz", npz({ edges: npy("<i4", [0, 4], [1, 2]) }));
});
afterEach(() => {
  heap.heap_size_limit = 2 ** 31;
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});
afterAll(() => {
  process.chdir(home);
  rmSync(folder, { recursive: true });
});

test("two tables give a graphology graph, or arrays", async () => {
  const graph = await readGraph("nodes.csv", { edges: "edges.tsv.gz", directed: true });
  expect([graph.type, graph.getNodeAttribute("b", "age"), graph.getEdgeAttribute("a", "b", "weight")]).toEqual([
    "directed",
    40,
    2,
  ]);
  expect((await readGraph("edges.tsv.gz", { form: "arrays" })).targets).toEqual(Int32Array.of(1));
});

test("warnings go to the console unless onWarning takes them", async () => {
  const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
  const onWarning = vi.fn();
  await readGraph("nodes.csv", { onWarning });
  await readGraph("nodes.csv");
  expect([onWarning.mock.calls.length, warn.mock.calls.length]).toEqual([1, 1]);
});

test("a data set is found under GRAPHSURE_DATA, unless a file has its name", async () => {
  vi.stubEnv("GRAPHSURE_MIRROR", "none");
  vi.stubEnv("GRAPHSURE_CACHE", "cache");
  vi.stubEnv("GRAPHSURE_DATA", "");
  expect(await refusal(readGraph("texas"))).toMatch(/Set the environment variable GRAPHSURE_DATA/);
  vi.stubEnv("GRAPHSURE_DATA", "data");
  expect(await refusal(readGraph("cora"))).toMatch(/a folder that holds citation.cora.cora\.npz/);
  expect((await readGraph("texas")).order).toBe(5);
  expect((await readGraph(write("texas", "from,to\na,b\n"))).order).toBe(2);
});

test.each<[string, unknown, RegExp]>([
  ["mineswepper", {}, /Did you mean "minesweeper"\?/],
  ["something", {}, /The known data sets are actor/],
  ["node.csv", {}, /There is no file node\.csv\. Did you mean nodes\.csv\?/],
  ["nodes.csv", { edges: "edges.tsv" }, /Did you mean edges\.tsv\.gz\?/],
  ["data", {}, /is a folder/],
  ["data/heterophilic/texas/texas.npz", { edges: "edges.tsv.gz" }, /holds a whole graph/],
  ["nodes.csv", { edge: "edges.tsv.gz" }, /no option "edge"/],
  ["nodes.csv", { decimal: ";" }, /must be one of point, comma/],
  ["nodes.csv", { encoding: "klingon" }, /must be an encoding/],
])("%s with %j is refused", async (source, options, message) => {
  expect(await refusal(readGraph(source, options as ReadOptions))).toMatch(message);
});

test("a graph too large for the heap is read only as arrays", async () => {
  heap.heap_size_limit = 100;
  expect(await refusal(readGraph("edges.tsv.gz"))).toMatch(/Set form to "arrays"/);
  expect((await readGraph("edges.tsv.gz", { form: "arrays" })).nodeCount).toBe(2);
});

test("a file above the limit is refused unread", async () => {
  truncateSync(write("huge.csv", ""), 2_000_000_001);
  expect(await refusal(readGraph("huge.csv"))).toMatch(/larger on disk than the limit/);
});

test("a folder is its one file, or its node table and edge table", async () => {
  write("one/README.md", "words");
  write("one/links.txt", "1 2\n2 3\n");
  expect((await readGraph("one")).size).toBe(2);
  write("one/topic-labels.csv", "id,topic\n1,a\n2,b\n3,a\n4,b\n");
  const graph = await readGraph("one");
  expect([graph.order, graph.size, graph.getNodeAttribute("4", "topic")]).toEqual([4, 2, "b"]);
  expect(await refusal(readGraph("one", { edges: "edges.tsv.gz" }))).toMatch(/has its own edges/);
  write("one/more.csv", "id\n1\n");
  expect(await refusal(readGraph("one"))).toMatch(/holds "links.txt", "more.csv".*Name the file/);
});

test("gzip that understates its size is measured before it is kept", async () => {
  const member = gzipSync(Buffer.alloc(10_000_000, "a"));
  const members = (count) => Buffer.concat(Array(count).fill(member));
  const before = process.resourceUsage().maxRSS;
  expect(await refusal(readGraph(write("bomb.csv.gz", members(201))))).toMatch(/larger when unpacked than the limit/);
  expect(process.resourceUsage().maxRSS - before).toBeLessThan(700_000);
  const whole = await zlibCodec.unpack(members(27), "gzip", 270_000_000, 10_000_000);
  expect([whole?.length, whole?.at(-1)]).toEqual([270_000_000, 97]);
});
