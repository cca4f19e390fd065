import { expect, test } from "vitest";
import { pairsOf, read, refusal, valuesOf } from "./support.ts";

const SNAP = "# Directed graph (each unordered pair of nodes is saved once): a.txt\n# Nodes: 3 Edges: 2\n";

test.each<[string, boolean?]>([
  ["5 3\n3 9\n"],
  ["5\t3\r\r\n3\t9\r\r\n"],
  ["5,3\n3,9"],
  ["5;3\n3;9"],
  ["  5   3 \n\n3\t9\n"],
  ["5\t3\n3 9\n"],
  ['"5" "3"\n"3" "9"\n'],
  ["5 3 {}\n3 9 {}\n"],
  ["source target\n5 3\n3 9\n"],
  ["# to from\n3 5\n9 3\n"],
  ["5 3 # first\n# a remark\n% another\n3 9\n"],
  ["5\t3\n# a remark\n3\t9\n"],
  ["# Friends, 2024\n5,3\n3,9\n"],
  [`${SNAP}# FromNodeId\tToNodeId\n5\t3\n3\t9\n`, true],
  [`${SNAP}# FromNodeId\tToNodeId\n5 3\n3 9\n`, true],
  [`${SNAP}# FromNodeId ToNodeId\n5\t3\n3\t9\n`, true],
  ["# Undirected graph: a.txt\n5 3\n3 9\n"],
  ["% asym unweighted\n% 2 3 3\n5 3\n3 9\n", true],
  [`${"# A long licence.\n".repeat(500)}5 3\n3 9\n`],
])("the list %j is read", async (content, directed = false) => {
  const { graph, warnings } = await read(content);
  expect([pairsOf(graph), graph.directed, graph.edgeAttributes?.size, warnings]).toEqual([
    ["5>3", "3>9"],
    directed,
    0,
    [],
  ]);
});

test("a third column is the weight, also where it first comes late", async () => {
  expect(valuesOf((await read("1 2 0.5\n2 3 2e1\n")).graph.edgeAttributes?.get("weight"))).toEqual([0.5, 20]);
  const { graph, warnings } = await read(`${"1 2\n".repeat(100)}2 3 7\n`);
  expect(valuesOf(graph.edgeAttributes?.get("weight")).slice(-2)).toEqual([undefined, 7]);
  expect(warnings).toEqual([expect.stringMatching(/line 1, column "weight": the edge has no weight/)]);
});

test("NetworkX's dictionaries become attributes", async () => {
  const { graph } = await read("0 1 {'weight': 4, 'kind': 'a, b'}\n0 2 {'weight': 0.5, '__proto__': True}\n");
  expect([...(graph.edgeAttributes ?? [])].map(([name, column]) => [name, valuesOf(column)])).toEqual([
    ["weight", [4, 0.5]],
    ["kind", ["a, b", undefined]],
    ["__proto__", [undefined, true]],
  ]);
});

test.each<[string, string[], RegExp]>([
  ["ann bo\ncy di\n", ["ann>bo", "cy>di"], /line 1: "ann", "bo" is read as data/],
  ["Ann Lee\tbo\nbo\tcy\n", ["Ann Lee>bo", "bo>cy"], /is read as data/],
  ["0,1\n1,2\n", ["0>1", "1>2"], /"0", "1" is read as data/],
  ["u v\n1 2\n", [], /line 1 is taken as the header/],
  ["1 2\n#3 4\n", ["1>2"], /line 2: "#3 4" is skipped as a comment/],
  ["Friends\n1 2\n2 3\n", ["1>2", "2>3"], /line 2 is taken as the first row; "Friends"/],
  [`${SNAP}1 2\n`, ["1>2"], /line 2 states 2 edges, but there are 1/],
  ["% bip unweighted\n1 1\n", ["1>1"], /bipartite/],
])("what is doubtful in %j gives a warning", async (content, pairs, warning) => {
  const { graph, warnings } = await read(content);
  expect([pairsOf(graph), warnings[0]]).toEqual([pairs, expect.stringMatching(warning)]);
});

test("under a header, # starts no comment", async () => {
  expect(pairsOf((await read("source,target\n#ml,#ai\n")).graph)).toEqual(["#ml>#ai"]);
  expect([...(await read("#,id,x\n1,a,2\n")).graph.nodeAttributes.keys()]).toEqual(["#", "x"]);
});

test.each([
  ["7 0\n8 1\n9 1\n6 0\n", "7 8\n", ["7", "8", "9", "6"], ["0", "1", "1", "0"]],
  ["7 0.5\n8\n9 1\n", "7 8\n", ["7", "8", "9"], [0.5, undefined, 1]],
  ["a,x\nb,y\n", "from,to\nb,a\n", ["a", "b"], ["x", "y"]],
  ["a,x\nb,y\nc,x\n", "from,to\nb,c\n", ["a", "b", "c"], ["x", "y", "x"]],
])("the label list %j is a node table", async (content, edges, keys, labels) => {
  const { graph } = await read(content, { edges });
  expect([graph.keys, valuesOf(graph.nodeAttributes.get("label"))]).toEqual([keys, labels]);
  expect([graph.sources.length, graph.roles]).toEqual([1, { target: "label" }]);
});

test.each<[RegExp, string, string?]>([
  [/line 3: the row that starts with "3" ends at column 1, but the first rows end at column 2/, "1 2\n2 3\n3"],
  [/line 3, column "weight": "x" is not a number/, "1 2 1\n2 3 1\n3 4 x"],
  [/line 1, column 3: .* is not a dictionary/, "1 2 {'a': [1]}"],
  [/the node "a" is only in the header/, "a,x\nb,y\n", "b,a\n"],
  [/Matrix Market/, "%%MatrixMarket matrix coordinate pattern general\n3 3 1\n1 2\n"],
  [/no rows but comments/, "# nothing\n"],
  [/edges.csv, line 1, column "target": the node "3" is not in/, "1 a\n2 b\n", "1 3\n"],
  [/line 701, column "source": the node "3" is not in/, "1 a\n2 b\n", `${"1 2\n".repeat(700)}3 4\n`],
])("a faulty list is refused: %s", async (message, content, edges) => {
  expect(await refusal(read(content, { edges }))).toMatch(message);
});

test("ids are the edges' keys if they are distinct", async () => {
  const distinct = (await read("~id,~from,~to\n01,a,b\n1,b,c\n")).graph;
  expect([distinct.edgeKeys, distinct.edgeAttributes?.size]).toEqual([["01", "1"], 0]);
  const { graph, warnings } = await read("Id,Source,Target\n1,a,b\n1,b,c\n");
  expect([graph.edgeKeys, valuesOf(graph.edgeAttributes?.get("Id"))]).toEqual([undefined, ["1", "1"]]);
  expect(warnings).toEqual([expect.stringMatching(/line 3, column "Id": "1" is already on line 2/)]);
});

test("many keys of every kind are numbered as a Map numbers them", async () => {
  const keyAt = (at: number) =>
    [`${at % 3001}`, `k${at % 2003}`, `${1e8 + (at % 997)}`, `é${at % 50}`][((at * at) % 7) % 4];
  const ends = Array.from({ length: 20_000 }, (_, at) => keyAt(at + (at >> 3)));
  const lines = Array.from({ length: ends.length / 2 }, (_, row) => `${ends[2 * row]},${ends[2 * row + 1]}`);
  const { graph } = await read(`from,to\n${lines.join("\n")}`);
  expect(graph.keys).toEqual([...new Set(ends)]);
  expect(pairsOf(graph)).toEqual(lines.map((line) => line.replace(",", ">")));
});
