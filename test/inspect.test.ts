import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { graphsure } from "./support/cli.ts";
import { scratchFolder } from "./support/scratch.ts";
import { dataRoot, hasData } from "./support/shared-data.ts";

function inspect(nodes, flags) {
  const folder = scratchFolder();
  writeFileSync(join(folder, "nodes.csv"), nodes);
  writeFileSync(join(folder, "edges.txt"), "# Directed graph\n1 2\n2 3\n");
  return graphsure(folder, `inspect nodes.csv --edges edges.txt ${flags}`);
}

test("--json prints one object, with every assumption", () => {
  const nodes = "Papers\nid;__proto__;score;day\n1;x;1,5;31/01/2024\n2;x;NA;01/02/2024\n3;é;2;\n";
  const { status, stdout, stderr } = inspect(nodes, "--target __proto__ --json");
  const report = JSON.parse(stdout);
  expect([status, report.nodes, report.edges, report.directed, report.target.homophily.edge]).toEqual([
    0,
    3,
    2,
    true,
    0.5,
  ]);
  expect(Object.entries(report.attributes)).toEqual([
    ["__proto__", { type: "category", missing: 0, distinct: 2 }],
    ["score", { type: "number", missing: 1, distinct: 2 }],
    ["day", { type: "number", missing: 1, distinct: 2 }],
  ]);
  const assumed = [
    "UTF-8",
    "semicolons",
    "spaces",
    "mark is a comma",
    '"NA" are missing',
    "day first",
    'column "id"',
    "a comment says",
    '"Papers"',
  ];
  for (const words of assumed) expect(report.assumptions.join("\n")).toContain(words);
  expect(stderr).toBe(`warning: ${report.warnings[0]}\n`);
});

test.each(["", "--json"])("a file's text cannot steer the terminal %s", (flag) => {
  const { status, stdout } = inspect(
    'id,t,"\u001b[2J\u009b"\n1,"a\r\u202eb",1\n2,\u0007c,2\n3,c,3\n',
    `--target t ${flag}`,
  );
  expect(status).toBe(0);
  expect(stdout).toContain("\\u001b[2J\\u009b");
  expect(stdout.replaceAll("\n", "")).not.toMatch(/[\p{Cc}\u202e]/u);
});

test("an unknown target is bad input", () => {
  const { status, stdout, stderr } = inspect("id,t\n1,a\n2,b\n3,b\n", "--target u");
  expect([status, stdout, stderr]).toEqual([2, "", expect.stringMatching(/nodes.csv: No node has the attribute "u"/)]);
});

describe.skipIf(!hasData)("real data (needs GRAPHSURE_DATA)", () => {
  const snap = "wild/email-eu-core-snap/email-Eu-core";
  const cora = "citation/cora-text/cora";
  const routes = "wild/air-routes-csv/air-routes-latest";
  test.each([
    [
      `${snap}-department-labels.txt --edges ${snap}.txt --directed`,
      { nodes: 1005, edges: 25571, loops: 642, isolated: 19, attributes: { label: { distinct: 42 } } },
    ],
    [`${snap}.txt`, { nodes: 1005, edges: 25571, largestComponent: 986 }],
    [
      `${cora}.content.gz --edges ${cora}.cites`,
      { nodes: 2708, edges: 5429, largestComponent: 2485, target: { homophily: { edge: expect.closeTo(0.81) } } },
    ],
    [`${routes}-nodes.csv --edges ${routes}-edges.csv.gz`, { nodes: 3749, edges: 57645, isolated: 7 }],
    ["tu/MUTAG", { graphs: 188, nodes: 3371, edges: 3721, target: { classes: [{ count: 125 }, { count: 63 }] } }],
  ])("%s has its published counts", (data, counts) => {
    expect(JSON.parse(graphsure(dataRoot, `inspect ${data} --json`).stdout)).toMatchObject(counts);
  });
});
