import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { contentOf, tableOf } from "./graph-support.ts";
import { pairsOf, read, refusal } from "./support.ts";

const gexf = (inside: string, graph = "") => `<gexf xmlns:viz="v">\n<graph ${graph}>\n${inside}</graph></gexf>`;
const graphml = (keys: string, inside: string) =>
  `<graphml>${keys}\n<graph edgedefault="undirected">\n${inside}</graph></graphml>`;
const declared = (type: string, inside = "") =>
  `<attributes class="node"><attribute id="0" title="v" type="${type}">${inside}</attribute></attributes>`;
const node = (id: string, value: string, key = "0") =>
  `<node id="${id}"><attvalues><attvalue for="${key}" value="${value}"/></attvalues></node>`;
const nodesWith = (type: string, ...values: string[]) =>
  gexf(`${declared(type)}<nodes>${values.map((value, at) => `\n${node(`n${at}`, value)}`).join("")}</nodes>`);
const AB = '<nodes><node id="a"/><node id="b"/></nodes>';
const readXml = (content, settings = {}) => read(content, { name: "g.xml", ...settings });

describe("GEXF", () => {
  test("keeps keys as typed, the file's order, and repeated and both-way edges", async () => {
    const edges =
      '<edges><edge id="z" source="7" target="007"/><edge id="y" source="007" target="7" weight="2.5"/><edge id="x" source="7" target="007"/></edges>';
    const { graph } = await readXml(gexf(`${edges}<nodes><node id="7"/><node id=" b"/><node id="007"/></nodes>`));
    expect(graph).toMatchObject({ keys: ["7", " b", "007"], edgeKeys: ["z", "y", "x"], directed: false });
    expect(pairsOf(graph)).toEqual(["7>007", "007>7", "7>007"]);
    expect(tableOf(graph.edgeAttributes)).toEqual({ weight: [1, 2.5, 1] });
  });

  test("mixes directions, unless one is set", async () => {
    const edges = ["", 'type="undirected"', 'type="mutual"'].map((type) => `<edge source="a" target="b" ${type}/>`);
    const content = gexf(`${AB}<edges>${edges.join("")}</edges>`, 'defaultedgetype="directed"');
    expect((await readXml(content)).graph.directed).toEqual(Uint8Array.of(1, 0, 0));
    expect((await readXml(content, { directed: true })).graph.directed).toBe(true);
  });

  test.each([
    ["double", [" 1e3 ", "-INF", "NaN", ""], [1000, -Infinity, undefined, undefined]],
    ["boolean", ["True", "0"], [true, false]],
    ["string", ["1", "a&amp;&#233;"], ["1", "a&é"]],
    ["long", ["9007199254740993", "4"], ["9007199254740993", "4"]],
    [
      "listdouble",
      ["[1, 2.5]", "3|4"],
      [
        [1, 2.5],
        [3, 4],
      ],
    ],
    ["liststring", ["a|b,c", "[a, &quot;b, c&quot;, 'd\\'']", "[]"], [["a", "b,c"], ["a", "b, c", "d'"], []]],
  ])("reads the type %s", async (type, texts, values) => {
    expect(tableOf((await readXml(nodesWith(type, ...texts))).graph.nodeAttributes)).toEqual({ v: values });
  });

  test("a default fills only the nodes that say nothing", async () => {
    const nodes = `<nodes>${node("a", "1")}<node id="b"/>${node("c", "NaN")}</nodes>`;
    const { graph } = await readXml(gexf(declared("float", "<default>5</default>") + nodes));
    expect(tableOf(graph.nodeAttributes)).toEqual({ v: [1, 5, undefined] });
  });

  test("a value that is never declared is kept, with a warning", async () => {
    const { graph, warnings } = await readXml(
      gexf(`<nodes>${node("a", "31", "age")}${node("b", "02134", "zip")}</nodes>`),
    );
    expect(tableOf(graph.nodeAttributes)).toEqual({ age: [31, undefined], zip: [undefined, "02134"] });
    expect(warnings[0]).toMatch(/^g\.xml, line 3, column 32: the node attribute "age" is never declared/);
  });

  test("layout is kept, in a column of the type that no model uses", async () => {
    const drawn = (id: string, x: number) =>
      `<node id="${id}"><viz:position x="${x}" y="2"/><viz:color hex="#ff0010"/></node>`;
    const { graph } = await readXml(gexf(`<nodes>${drawn("a", 1)}${drawn("b", 3)}</nodes>`));
    expect(tableOf(graph.nodeAttributes).viz[1]).toEqual({ x: 3, y: 2, r: 255, g: 0, b: 16 });
    expect([...graph.nodeAttributes]).toMatchObject([
      ["viz", { type: "other", reason: "it holds how the graph is drawn" }],
    ]);
  });

  test("a display label gives way to an attribute of that name", async () => {
    const { graph, warnings } = await readXml(
      nodesWith("string", "ml").replace('title="v"', 'title="label"').replace('id="n0"', 'id="n0" label="Paper"'),
    );
    expect(tableOf(graph.nodeAttributes)).toEqual({ label: ["ml"], label_2: ["Paper"] });
    expect(warnings).toHaveLength(1);
  });

  test("nested nodes join the graph, and of values over time the last counts", async () => {
    const values =
      '<attvalues><attvalue for="0" value="1" end="5"/><attvalue for="0" value="2" start="5"/></attvalues>';
    const { graph, warnings } = await readXml(
      gexf(
        `${declared("int")}<nodes><node id="a"><nodes><node id="b"/></nodes>${values}</node><node id="c" pid="b"/></nodes>`,
      ),
    );
    expect(tableOf(graph.nodeAttributes)).toEqual({ v: [2, undefined, undefined], parent: [undefined, "a", "b"] });
    expect(warnings.join()).toMatch(/nested.*changes over time.*more than one value for "v"/);
  });

  test("__proto__ is plain data", async () => {
    const { graph } = await readXml(
      gexf(`<nodes>${node("__proto__", "x", "__proto__")}<node id="b" constructor="y"/></nodes>`),
    );
    expect(graph.keys).toEqual(["__proto__", "b"]);
    expect([...graph.nodeAttributes.keys()]).toEqual(["__proto__", "constructor"]);
  });
});

describe("GraphML", () => {
  test("reads keys for all, defaults, lists, the graph's data and one name under two types", async () => {
    const keys = `<key id="c" attr.name="colour"><default>red</default></key><key id="i" for="node" attr.name="n" attr.type="long"/>
      <key id="f" for="node" attr.name="n" attr.type="double"/><key id="l" for="edge" attr.list="int"/><key id="g" for="graph" attr.type="int"/>`;
    const inside = `<data key="g">3</data><edge source="a" target="b" directed="true" label="KNOWS"><data key="l">[1,2]</data></edge>
      <node id="a"><data key="i">1</data><data key="c"><![CDATA[<b]]>lue</data></node><node id="b"><data key="f">1.5</data></node>`;
    const { graph, warnings } = await readXml(graphml(keys, inside));
    expect(tableOf(graph.nodeAttributes)).toEqual({ colour: ["<blue", "red"], n: [1, 1.5] });
    expect(tableOf(graph.edgeAttributes)).toEqual({ colour: ["red"], l: [[1, 2]], label: ["KNOWS"] });
    expect(Object.fromEntries(graph.attributes)).toEqual({ g: 3, colour: "red" });
    expect([graph.directed, warnings]).toEqual([true, []]);
  });

  test("a nested graph has its own direction, and yEd's labels are found", async () => {
    const drawing = '<data key="d"><y:Shape><y:NodeLabel>Ivrea<y:Model/></y:NodeLabel></y:Shape></data>';
    const nested = '<graph edgedefault="directed"><node id="a::b"/><edge source="a::b" target="a"/></graph>';
    const { graph } = await readXml(
      graphml('<key id="d" for="node"/>', `<node id="a">${nested}${drawing}</node><edge source="a" target="a"/>`),
    );
    expect(tableOf(graph.nodeAttributes)).toEqual({ parent: [undefined, "a"], label: ["Ivrea", undefined] });
    expect(graph.directed).toEqual(Uint8Array.of(1, 0));
  });
});

describe("a re-saved file gives the same graph", () => {
  const text = (encoding: string, key = "Zoë€") =>
    `<?xml version="1.0" encoding="${encoding}"?>\n${graphml("", `<node id="${key}"/>`)}`;
  const utf16 = Buffer.from(`\ufeff${text("UTF-16")}`, "utf16le");
  test.each([
    ["a byte-order mark and blank lines", `\ufeff\r\n\n${text("UTF-8")}`],
    ["UTF-16", utf16],
    ["big-endian UTF-16 without a mark", Buffer.from(utf16.subarray(2)).swap16()],
    ["a declared code page", Buffer.from(text("ISO-8859-15", "Zo\xeb\xa4"), "latin1")],
    ["UTF-32", new Uint8Array(Uint32Array.from(`\ufeff${text("UTF-32")}`, (letter) => letter.codePointAt(0)).buffer)],
    ["gzip", gzipSync(text("UTF-8"))],
    ["a prefix on each element", text("UTF-8").replace(/<(\/?)(?=[gn])/g, "<$1g:")],
    ["a DOCTYPE that is not fetched", text("UTF-8").replace("\n", '<!DOCTYPE graphml SYSTEM "absent.dtd">')],
  ])("%s", async (_, content) => {
    const { graph, warnings } = await read(content, { name: "download" });
    expect(contentOf(graph)).toEqual(contentOf((await readXml(text("UTF-8"))).graph));
    expect([graph.keys, warnings]).toEqual([["Zoë€"], []]);
  });
});

test.each([
  [/line 5, column 26: in "v", "ML " differs only .* from "ml" at line 4, column 26/, nodesWith("string", "ml", "ML ")],
  [
    /line 3, column 22: "A" differs only .* "a" at line 3, column 8/,
    gexf('<nodes><node id="a"/><node id="A"/></nodes>'),
  ],
  [/the edge key "e" is repeated/, gexf(`${AB}<edges>${'<edge id="e" source="a" target="b"/>'.repeat(2)}</edges>`)],
  [/line 3, column 1: the element "Node" is not read/, graphml("", '<Node id="a"/>')],
  [/the text "5" after this tag is no value/, graphml("", '<node id="a">5</node>')],
  [/"v" has the type "date", and is read as text/, nodesWith("date", "2024-01-31")],
  [
    /declares the encoding windows-1252, but is valid UTF-8/,
    `<?xml version="1.0" encoding="latin-1"?>${nodesWith("string", "é")}`,
  ],
])("a doubt is reported: %s", async (message, content) => {
  expect((await readXml(content)).warnings).toEqual([expect.stringMatching(message)]);
});

const manyAttributes = Array.from({ length: 9000 }, (_, at) => `<node id="${at}" a${at}="1"/>`).join("");

test.each([
  [/^g\.xml, line 5, column 26: "v" must be a number .* but is "ten"/, nodesWith("integer", "1", "ten")],
  [
    /line 5, column 26: "v" must be a number/,
    nodesWith("double", "1", "1,5")
      .replace("<graph", `<!--${"😀é".repeat(40_000)}--><graph`)
      .replaceAll("\n", "\r\n"),
  ],
  [/"v" must be a list/, nodesWith("listfloat", "[1, x]")],
  [
    /line 4, column 8: an edge names the node "B", .* It has "b"/,
    gexf(`${AB}\n<edges><edge source="a" target="B"/></edges>`),
  ],
  [/line 4, column 1: the node "a" is repeated from line 3, column 1/, graphml("", '<node id="a"/>\n<node id="a"/>')],
  [
    /node "a" has more than one value for "k"/,
    graphml("", '<node id="a"><data key="k">1</data><data key="k">2</data></node>'),
  ],
  [/this <edge> has no "target"/, graphml("", '<edge source="a"/>')],
  [/type is "both"/, gexf(`${AB}<edges><edge source="a" target="b" type="both"/></edges>`)],
  [/"k" is declared twice/, graphml('<key id="k"/><key id="k"/>', "")],
  [/hyperedges cannot be read/, graphml("", "<hyperedge/>")],
  [/never fetched/, graphml("", '<locator href="other.graphml"/>')],
  [/a second graph/, "<graphml><graph/><graph/></graphml>"],
  [/starts with "html", not a graph/, "<html><br></html>"],
  [/may be cut off/, gexf(AB).slice(0, -10)],
  [/never expanded/, `<!DOCTYPE g [<!ENTITY a "aa"><!ENTITY b "&a;&a;">]>${graphml("", '<node id="&b;"/>')}`],
  [/never expanded/, `<!DOCTYPE g [<!ENTITY a SYSTEM "absent.txt">]>${graphml("", "&a;")}`],
  [/undefined entity/, graphml("", '<node id="&constructor;"/>')],
  [/nested deeper than the limit of 200/, graphml("", "<a>".repeat(100_000))],
  [/longer than the limit of 10000000/, graphml("", `<node id="${"a".repeat(10_200_000)}"/>`)],
  [
    /above the limit of \d+ cells/,
    graphml(
      `<key id="k" attr.type="listint"><default>${"1,".repeat(9000)}1</default></key>`,
      manyAttributes.replace(/ a\d+="1"/g, ""),
    ),
  ],
  [/9000 attributes and list entries for each of 9000 nodes, above the limit/, graphml("", manyAttributes)],
])("a faulty file is refused: %s", async (message, content) => {
  expect(await refusal(readXml(content))).toMatch(message);
});
