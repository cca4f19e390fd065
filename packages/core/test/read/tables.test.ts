import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { toGraphology } from "../../src/graph/graphology.ts";
import { type Content, pairsOf, read, refusal, valuesOf } from "./support.ts";

const NODES = 'id,topic,score\n007,"a, b",1234.5\nZoë,€ ml,-2\nc,€ ml,\n';
const EDGES = "source,target\n007,Zoë\nZoë,c\n";
const SEMICOLONS = "id;topic;score\n007;a, b;1.234,5\nZoë;€ ml;-2\nc;€ ml;\n";
const utf16 = (text: string) => Buffer.from(text, "utf16le");

describe("a node table gives the same graph", () => {
  test.each<[string, Content, RegExp?]>([
    ["as it is", NODES],
    ["gzipped", gzipSync(NODES)],
    ["with a byte-order mark", `\ufeff${NODES}`],
    ["in UTF-16", utf16(`\ufeff${NODES}`)],
    ["in big-endian UTF-16 without a mark", utf16(NODES).swap16()],
    ["in windows-1252", Buffer.from(NODES.replaceAll("€", "\x80"), "latin1"), /line 3.*read as windows-1252/],
    ["with CR LF", NODES.replaceAll("\n", "\r\n")],
    ["with CR", NODES.replaceAll("\n", "\r")],
    ["with CR CR LF", NODES.replaceAll("\n", "\r\r\n")],
    ["without a last line end", NODES.trimEnd()],
    ["with blank rows", NODES.replaceAll("\n", "\n \n,,\n")],
    ["with a separator after each row", NODES.replaceAll("\n", ",\n")],
    ["with semicolons and decimal commas", SEMICOLONS],
    ["with tabs", SEMICOLONS.replaceAll(";", "\t")],
    ["with a sep= line", `sep=:\n${SEMICOLONS.replaceAll(";", ":")}`],
    ["with a padded, recased header", NODES.replace("id,topic,", " ID , topic ,")],
    ["below a title", `Papers, 2024\nSource:,export,\n\n${NODES}`, /line 4 is taken as the header; "Papers"/],
    ["below a row of group names", `Key,Details,\n${NODES}`.replace("Key", "Who"), /line 2 is taken as the header/],
    ["with an unnamed index as its key", NODES.replace("id", "")],
  ])("%s", async (_, content, warning) => {
    const { graph, warnings } = await read(content, { edges: EDGES });
    expect(graph.keys).toEqual(["007", "Zoë", "c"]);
    expect(pairsOf(graph)).toEqual(["007>Zoë", "Zoë>c"]);
    expect([...graph.nodeAttributes].map(([name, column]) => [name, valuesOf(column)])).toEqual([
      ["topic", ["a, b", "€ ml", "€ ml"]],
      ["score", [1234.5, -2, undefined]],
    ]);
    expect(warnings).toEqual(warning ? [expect.stringMatching(warning)] : []);
  });
});

test("a code page that cannot be told must be named", async () => {
  const cyrillic = Buffer.from("from,to\n\xcc\xe8\xf0\xe0,b\n", "latin1");
  expect(await refusal(read(cyrillic))).toMatch(/line 2.*set encoding \(--encoding\)/);
  expect((await read(cyrillic, { encoding: "windows-1251" })).graph.keys).toEqual(["Мира", "b"]);
});

test.each([
  "Source,Target",
  "from,to",
  "src,dst",
  "~from,~to",
  ":START_ID(Person),:END_ID(Person)",
  "source_id,target_id",
  "# FromNodeId,ToNodeId",
])("an edge table with the header %s stands alone", async (header) => {
  const { graph, warnings } = await read(`${header}\n5,3\n3,9\n`);
  expect([graph.keys, pairsOf(graph), graph.directed, warnings]).toEqual([["5", "3", "9"], ["5>3", "3>9"], false, []]);
});

test.each(["Id", "~id", "personId:ID(Person)", "node_id", "name"])("the column %s holds the keys", async (name) => {
  const { graph, warnings } = await read(`x,${name}\n1,a\n2,b\n`);
  expect([graph.keys, [...graph.nodeAttributes.keys()]]).toEqual([["a", "b"], ["x"]]);
  expect(warnings).toEqual([expect.stringMatching(/has no edges/)]);
});

test("a cell that says id does not make its row the header", async () => {
  const { graph } = await read("user,language\na,en\nb,id\n", { edges: "from,to\na,b\n" });
  expect(graph.keys).toEqual(["a", "b"]);
});

test("Gephi's columns give weights and directions", async () => {
  const table = (second: string) => `Target,Source,Type,WEIGHT\nb,a,Directed,2.5\nc,b,${second},01\n`;
  const { graph } = await read(table("Undirected"));
  expect([pairsOf(graph), graph.directed]).toEqual([["a>b", "b>c"], Uint8Array.of(1, 0)]);
  expect(graph.edgeAttributes).toEqual(new Map([["weight", { type: "number", values: Float64Array.of(2.5, 1) }]]));
  expect((await read(table("directed"))).graph.directed).toBe(true);
  expect((await read(table("Directed"), { directed: false })).graph.directed).toBe(false);
});

test("a Type column about something else stays an attribute", async () => {
  const { graph } = await read("source,target,type\na,b,friend\n");
  expect(valuesOf(graph.edgeAttributes?.get("type"))).toEqual(["friend"]);
});

test("__proto__ is plain data", async () => {
  const graph = toGraphology((await read('id,__proto__\na,"[1, 2]"\n')).graph);
  expect(Object.entries(graph.getNodeAttributes("a"))).toEqual([["__proto__", Float32Array.of(1, 2)]]);
});

test("keys that differ only in spelling stay apart, with a warning", async () => {
  const { graph, warnings } = await read("source,target\n1,2\n2,01\n");
  expect(graph.keys).toEqual(["1", "2", "01"]);
  expect(warnings).toEqual([expect.stringMatching(/line 3, column "target": "01" differs .* "1" on line 2/)]);
});

test("a key that spells a missing value is kept, with a warning", async () => {
  const { graph, warnings } = await read("from,to\nDE,NA\n");
  expect([graph.keys, warnings]).toEqual([["DE", "NA"], [expect.stringMatching(/line 2, column "to": "NA"/)]]);
});

test("a column without a name is left out with a warning", async () => {
  const { warnings } = await read("source,target,\na,b,\nb,c,x\n");
  expect(warnings).toEqual([expect.stringMatching(/line 3, column 3: a column without a name/)]);
});

test.each<[RegExp, Content, string?]>([
  [/edges.csv, line 3, column "to": the node "x" is not in column "id" of nodes.csv/, NODES, "from,to\nc,c\nc,x"],
  [/the node "C" is not in .* It has "c"/, NODES, "from,to\nC,c"],
  [/nodes.csv has the columns of an edge table/, EDGES, NODES],
  [/line 5, column "id": the key "a" is already on line 2/, 'id,note\r\na,"two\r\nlines"\r\nb,\r\na,'],
  [/line 1: columns 2 and 3 are both named "x"/, "id,x,x\na,1,2"],
  [/line 3: .* ends at column 2, but the header on line 1 ends at column 3/, "id,x,y\na,1,2\nb,1"],
  [/line 2: .* ends at column 3.*put quotes around/, "id,x\na,[1,2]\nb,[3,4]"],
  [/line 3, column "target": the node key is empty/, "source,target\na,b\nb,"],
  [/line 2, column 2: the quote that opens here never closes/, 'id,x\na,"b\nc,d'],
  [/line 2, column 2: text follows the closing quote/, 'id,x\na,"b" c'],
  [/line 2, column "Weight": "heavy" is not a number/, "source,target,Weight\na,b,heavy"],
  [/line 3, column "Type": "both" is not a direction/, "source,target,Type\na,b,Directed\nb,c,both"],
  [/line 4, column "id": "Total" is a row of totals/, "id,x\na,1\nb,2\nTotal,3"],
  [/line 3: .* has bytes that are not utf-8/, Buffer.concat([Buffer.from("id\néé\n"), Buffer.of(0xe9, 10)])],
  [/no rows below the header/, "id,x\n"],
  [/line 4: the row repeats the header/, EDGES + EDGES],
  [/is empty/, ""],
  [/is XML or HTML/, '<?xml version="1.0"?><gexf/>'],
  [/is JSON/, '{ "nodes": [] }'],
  [/binary data/, Uint8Array.from({ length: 200 }, (_, at) => at % 7)],
  [/the limit is 100000 columns/, `id${",x".repeat(100_000)}`],
])("a faulty table is refused: %s", async (message, content, edges) => {
  expect(await refusal(read(content, { edges }))).toMatch(message);
});

test.each(["g.gexf", "g.XLS", "g.json.gz"])("%s is refused with the formats that are read", async (name) => {
  expect(await refusal(read("anything", { name }))).toMatch(/cannot be read\. Graphsure reads NumPy \.npz files/);
});
