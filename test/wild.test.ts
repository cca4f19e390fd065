// Files as people saved them. benchmarks/peer/wild_counts.py makes the counts.
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { readGraph, writeGraph } from "graphsure";
import { describe, expect, test } from "vitest";
import { contentOf, tableOf } from "../packages/core/test/read/graph-support.ts";
import counts from "./fixtures/wild-counts.json" with { type: "json" };
import { scratchFolder } from "./support/scratch.ts";
import { dataRoot } from "./support/shared-data.ts";

const wild = join(dataRoot, "wild");
const quietly = { form: "arrays", onWarning: () => {} };

function readWild(name, options = {}) {
  const { file, edgeFile } = counts[name];
  return readGraph(join(wild, name, file), { ...quietly, ...options, edges: edgeFile && join(wild, name, edgeFile) });
}

describe.skipIf(!existsSync(wild))("real files", () => {
  test("each has its counts, and NetworkX agrees on all that it reads whole", () => {
    expect(readdirSync(wild).sort()).toEqual(Object.keys(counts));
    const differing = Object.entries(counts).filter(
      ([, { nodes, edges, networkx }]) => networkx.nodes !== nodes || networkx.edges !== edges,
    );
    // NetworkX does not know the namespaces of these two.
    expect(differing.map(([name]) => name)).toEqual(["arctic-gexf10", "polblogs-gexf13"]);
  });

  test.each(Object.keys(counts))("%s loads whole, and reads back the same from every format", async (name) => {
    const graph = await readWild(name);
    expect([graph.nodeCount, graph.sources.length]).toEqual([counts[name].nodes, counts[name].edges]);
    const { order, size } = await readWild(name, { form: "graphology" });
    expect([order, size]).toEqual([counts[name].nodes, counts[name].edges]);
    const content = contentOf(graph);
    const folder = scratchFolder();
    for (const extension of ["gexf", "graphml", "json"]) {
      const path = join(folder, `copy.${extension}`);
      await writeGraph(path, graph);
      expect(contentOf(await readGraph(path, quietly)), extension).toEqual(content);
    }
  });

  test("Gephi's GEXF and GraphML of one graph give the same labels, classes and layout", async () => {
    const gexf = tableOf((await readWild("lesmis-gexf12")).nodeAttributes);
    const graphml = tableOf((await readWild("lesmis-gephi-graphml")).nodeAttributes);
    expect(graphml).toEqual({ label: gexf.label, "Modularity Class": gexf.modularity_class, viz: gexf.viz });
    expect(gexf.viz[0]).toEqual({ r: 245, g: 91, b: 91, size: 100, x: -87.93029, y: 6.8120565 });
  });

  test("a label typed with two spaces is reported where it stands", async () => {
    const warnings = [];
    await readWild("karate-node-link", { onWarning: (message) => warnings.push(message) });
    expect(warnings[0]).toMatch(/karate\.json, line 167, column 12: in "club", "Mr\. {2}Hi" differs only/);
  });

  test("an attribute stays missing where the file leaves it out", async () => {
    const { occurrences } = tableOf((await readWild("arctic-gexf10")).nodeAttributes);
    expect(occurrences.filter((value) => value === undefined)).toHaveLength(21);
  });
});
