import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import Graph from "graphology";
import { describe, expect, test } from "vitest";
import { denseRows } from "../../../test/support/graphs.ts";
import { scratchFolder } from "../../../test/support/scratch.ts";
import { fromBipartite } from "../src/graph/bipartite.ts";
import { inspectGraphs, itemsOf, rowSums, seededRandom, toArrayGraph, toCsr, toGraphology } from "../src/internal.ts";
import { readGraph, writeGraph } from "../src/node/index.ts";
import { refusal } from "./read/support.ts";

function hypergraph(keys, lists) {
  const graph = new Graph({ type: "undirected" });
  for (const [at, key] of [...keys].entries()) graph.addNode(key, { age: at, kind: `k${at % 2}` });
  return graph.setAttribute("hyperedges", lists);
}
const LISTS = [[..."abc"], [..."cd"], ["d"]];
const numbers = (count) => Array.from({ length: count }, (_, at) => at);

describe("the expansion", () => {
  test("is H De^-1 H^T, in any order of hyperedges and members", () => {
    const random = seededRandom(1);
    const lists = numbers(40).map(() => numbers(15).filter(() => random() < 0.3));
    const adjacency = toCsr(hypergraph(numbers(16), lists));
    for (const [i, row] of denseRows(adjacency).entries()) {
      for (const [j, value] of row.entries()) {
        const shared = lists.filter((list) => list.includes(i) && list.includes(j));
        expect(value).toBeCloseTo(
          shared.reduce((sum, list) => sum + 1 / list.length, 0),
          5,
        );
      }
    }
    const reordered = lists.toReversed().map((list) => [...list.toReversed(), ...list.slice(0, 1)]);
    expect(toCsr(hypergraph(numbers(16), reordered))).toEqual(adjacency);
  });

  test("of a large hyperedge is linear in size, keeps the degrees, and permutes with the nodes", () => {
    const keys = numbers(300);
    const [adjacency, reversed] = [keys, keys.toReversed()].map((order) => toCsr(hypergraph(order, [order])));
    expect(adjacency.indices.length).toBe(300 * 129);
    for (const sum of rowSums(adjacency)) expect(sum).toBeCloseTo(1, 5);
    expect(denseRows(reversed).flat().reverse().join()).toBe(denseRows(adjacency).flat().join());
  });

  test("counts an edge as a hyperedge of two", () => {
    const graph = hypergraph("abcd", [[..."abc"]]);
    graph.addEdge("d", "c");
    expect(toCsr(graph)).toEqual(toCsr(hypergraph("abcd", LISTS.slice(0, 2))));
  });

  test("keeps its weights under weight: null, and refuses others", () => {
    const graph = hypergraph("abcd", LISTS);
    expect(toCsr(graph, { weight: null })).toEqual(toCsr(graph));
    expect(() => toCsr(graph, { weight: "since" })).toThrow("A hypergraph has no weights");
  });

  test("is refused past the limit on edges, before it is made", () => {
    const count = 8_000_000;
    const indices = new Int32Array(count).map((_, at) => at % 128);
    const offsets = new Int32Array(count / 128 + 1).map((_, at) => 128 * at);
    const hyperedges = { rows: count / 128, columns: 128, offsets, indices, values: new Float32Array(count).fill(1) };
    expect(() => toCsr({ ...toArrayGraph(hypergraph(numbers(128), [])), hyperedges })).toThrow("limit of 500000000");
  });
});

describe("in scripts", () => {
  test("lists come back from arrays, and inspect counts what was given", () => {
    const graph = hypergraph("abcde", LISTS);
    expect(toGraphology(toArrayGraph(graph)).export()).toEqual(graph.export());
    expect(inspectGraphs(graph)).toMatchObject({
      ...{ nodes: 5, edges: 0, loops: 0, components: 2, isolated: 1, edgeAttributes: {} },
      hyperedges: { count: 3, memberships: 6, smallest: 1, largest: 3 },
    });
  });

  test.each([
    [[["a", "x"]], 'position 0 holds "x", which is no node'],
    [[["a"], "ab"], 'position 1 holds "ab". Give lists'],
    [{ first: ["a"] }, "an array is expected"],
  ])("%j is refused", (lists, message) => expect(() => toArrayGraph(hypergraph("ab", lists))).toThrow(message));

  test("arrays that do not fit, and tasks on edges or graphs, are refused", () => {
    const graph = toArrayGraph(hypergraph("abcd", LISTS));
    const changed = (change) => () => toArrayGraph({ ...graph, hyperedges: { ...graph.hyperedges, ...change } });
    expect(changed({ columns: 5 })).toThrow("5 columns for 4 nodes");
    expect(changed({ values: new Float32Array(6).fill(2) })).toThrow("must be 1");
    expect(() => itemsOf(graph, { level: "edge" })).toThrow("this one is on edges");
    expect(() => itemsOf([graph])).toThrow("this one is on graphs");
  });

  test("a bipartite graph's other side becomes hyperedges", () => {
    const graph = new Graph();
    for (const [at, list] of LISTS.entries()) {
      graph.addNode(`h${at}`, { bipartite: 1, title: "a bill", age: "old" });
      for (const key of list) {
        graph.mergeNode(key, { bipartite: 0, age: 30 });
        graph.addEdge(...(at === 0 ? [key, `h${at}`] : [`h${at}`, key]));
      }
    }
    for (const picker of ["bipartite", (key) => key.startsWith("h")]) {
      const folded = fromBipartite(graph, picker);
      expect([folded.nodes(), folded.size, folded.getAttribute("hyperedges")]).toEqual([[..."abcd"], 0, LISTS]);
      expect(folded.getNodeAttributes("a")).toEqual({ bipartite: 0, age: 30 });
    }
    expect(() => fromBipartite(graph, "side")).toThrow("no node is a hyperedge");
    graph.addEdge("h0", "h1");
    expect(() => fromBipartite(graph, "bipartite")).toThrow('"h0-h1" joins two hyperedges');
  });
});

describe("files", () => {
  const NODES = "id,kind\na,x\nb,y\nc,x\nd,y\n";
  async function read(text, nodes = NODES) {
    const warnings = [];
    const options = { hyperedges: new File([text], "groups.txt"), onWarning: (message) => warnings.push(message) };
    return [(await readGraph(new File([nodes], "nodes.csv"), options)).getAttribute("hyperedges"), warnings];
  }

  test.each([
    "a,b,c\nc,d\nd",
    "\ufeffa;b;c\r\nd;c;\r\n;;\r\nd;;\r\n",
    "a\tb\tc\nc\t\td\nd\n",
    "# Groups, of people\n a  b c \n\nc d d\nd\n",
    '"a", "b", c\n"c","d"\nd\n',
    "a|b|c\nc|d\nd\n",
    gzipSync("a,b,c\nc,d\nd\n"),
  ])("%j is read", async (text) => expect(await read(text)).toEqual([LISTS, []]));

  test("keys may hold spaces or start with #, and a list of labels may have no header", async () => {
    const keys = ["#ml", "Ann Lee", "Lee"];
    expect(await read("#ml,Ann Lee\nLee\n", `id\n"${keys.join('"\n"')}"\n`)).toEqual([[keys.slice(0, 2), ["Lee"]], []]);
    expect((await read("1 2 3\n", "1 2\n2 1\n3 1\n"))[0]).toEqual([["1", "2", "3"]]);
  });

  test("a header is skipped with a warning", async () => {
    expect(await read("m1,m2,m3\na,b,c\nc,d\nd\n")).toEqual([LISTS, [expect.stringContaining("line 1")]]);
  });

  test.each([
    ["a,b\nc,e\n", 'groups.txt, line 2, column 2: no node has the key "e"'],
    ["a,b\nC,d\n", 'There is "c": write the two alike'],
    ["0,1\na,b\n", 'line 1, column 1: no node has the key "0"'],
    ["x,y\nz,w\n", 'line 1: no node has the key "x'],
    ["node,hyperedge\na,b\n", 'column "hyperedge" holds no members'],
    ['a,b\n"c,d\n', "line 2, column 1: the quote"],
    ["# nothing\n", "holds no hyperedges"],
  ])("%j is refused", async (text, message) => expect(await refusal(read(text))).toContain(message));

  test("folders are read by their files' names", async () => {
    const folderOf = (files) => {
      const folder = join(scratchFolder(), "data");
      mkdirSync(folder);
      for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
      return folder;
    };
    const pair = folderOf({ "nodes.csv": NODES, "hyperedges.txt": "a,b,c\nc,d\nd\n" });
    expect((await readGraph(pair)).getAttribute("hyperedges")).toEqual(LISTS);
    expect(await refusal(readGraph(pair, { hyperedges: "other.txt" }))).toContain("Leave out hyperedges");
    const numbered = { "hyperedges-x.txt": "1,3\n", "label-names-x.txt": "1 red, dark\nblue\n" };
    const graph = await readGraph(folderOf({ ...numbered, "node-labels-x.txt": "2\r\n\r\n1\r\n" }));
    expect(graph.mapNodes((_, { label }) => label)).toEqual(["blue", undefined, "red, dark"]);
    expect(graph.getAttribute("hyperedges")).toEqual([["1", "3"]]);
    const wrong = folderOf({ ...numbered, "node-labels-x.txt": "1\n0\n1\n" });
    expect(await refusal(readGraph(wrong))).toContain('line 2: "0" is not the number');
  });

  test.each(["gexf", "graphml", "json"])("as .%s it is written bipartite, and read back", async (format) => {
    const [graph, path] = [hypergraph([..."abcd", "hyperedge-0"], LISTS), join(scratchFolder(), `graph.${format}`)];
    graph.addEdgeWithKey("link", "a", "d", { since: 2020 });
    await writeGraph(path, graph);
    expect(readFileSync(path, "utf8")).toContain("_hyperedge-2");
    const [back, expected] = [(await readGraph(path)).export(), graph.export()];
    expect([back.nodes, back.edges, back.attributes.hyperedges]).toEqual([expected.nodes, expected.edges, LISTS]);
  });

  test("a bipartite file's attributes of hyperedges and memberships are named as left out", async () => {
    const [nodes, edges] = [
      "id,is_hyperedge,title\na,false,\nb,false,\nh,true,Bill\n",
      "source,target,weight\na,h,2\nb,h,3\n",
    ];
    const warnings = [];
    const options = { edges: new File([edges], "edges.csv"), onWarning: (message) => warnings.push(message) };
    const graph = await readGraph(new File([nodes], "nodes.csv"), options);
    expect(graph.getAttribute("hyperedges")).toEqual([["a", "b"]]);
    expect(warnings).toEqual([expect.stringMatching(/leaves out "title".*"weight"/)]);
  });

  test("graphology's own JSON keeps the lists", async () => {
    const file = new File([JSON.stringify(hypergraph("abcd", LISTS))], "graph.json");
    expect((await readGraph(file, { form: "arrays" })).hyperedges.rows).toBe(3);
  });
});
