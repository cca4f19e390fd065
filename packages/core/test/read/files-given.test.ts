import { expect, test } from "vitest";
import { readGraph } from "../../src/node/index.ts";

const nodes = new File(["id,size\na,1\nb,2\nc,3\n"], "nodes.csv");

test("readGraph takes Files in Node too", async () => {
  const graph = await readGraph(nodes, { edges: new File(["source,target\na,c\n"], "edges.csv") });
  expect(graph.mapNodes((key, { size }) => [key, size, graph.degree(key)])).toEqual([
    ["a", 1, 1],
    ["b", 2, 0],
    ["c", 3, 1],
  ]);
});

test("a File that is too large or has gone is refused by name", async () => {
  const gone = { name: "gone.csv", size: 9, arrayBuffer: () => Promise.reject(new Error("NotReadableError")) };
  await expect(readGraph(gone)).rejects.toThrow(/^gone.csv cannot be read/);
  await expect(readGraph(nodes, { edges: { ...gone, size: 3e9 } })).rejects.toThrow(/^gone.csv is larger/);
});
