import { expect, test } from "vitest";
import { importFaults } from "../scripts/import-rules.ts";

const faultsOf = (file, specifier) => importFaults(`packages/${file}`, `import { x } from "${specifier}";`);

test("each package may import just those before it", () => {
  const order = ["core", "kernels", "gnn", "conformal", "early-exit", "graphsure"];
  for (const [at, owner] of order.entries()) {
    const allowed = order.filter((other) => faultsOf(`${owner}/src/a.ts`, `@graphsure/${other}`).length === 0);
    expect(allowed).toEqual(order.slice(0, at));
  }
});

test.each([
  ["core/src/read/a.ts", "../errors.ts"],
  ["core/src/node/a.ts", "node:fs"],
  ["core/src/node/a.ts", "../read/a.ts"],
  ["core/src/a.ts", "graphology"],
  ["gnn/src/a.ts", "@tensorflow/tfjs-core"],
  ["graphsure/src/cli/a.ts", "@graphsure/core/node"],
  ["graphsure/src/cli/a.ts", "../node/a.ts"],
  ["graphsure/src/cli/a.ts", "../../../../package.json"],
  ["graphsure/src/index.ts", "./node/platform.ts"],
  ["kernels/src/compute.ts", "./node/binaries.ts"],
  ["kernels/src/compute.ts", "./node/tensorflow.ts"],
  ["graphsure/src/browser/a.ts", "@graphsure/core/browser"],
])("%s may import %s", (file, specifier) => {
  expect(faultsOf(file, specifier)).toEqual([]);
});

test.each([
  ["gnn/src/a.ts", "../../core/src/errors.ts", "imported by its name"],
  ["gnn/src/a.ts", "../test/support.ts", "imported by its name"],
  ["gnn/src/a.ts", "node:fs", "Node's modules"],
  ["gnn/src/a.ts", "fs/promises", "Node's modules"],
  ["gnn/src/a.ts", "@graphsure/core/node", "Node's modules"],
  ["graphsure/src/fit.ts", "./node/platform.ts", "Node's modules"],
  ["graphsure/src/store/a.ts", "../cli/io.ts", "Node's modules"],
  ["graphsure/src/fit.ts", "./index.ts", "Node's modules"],
  ["graphsure/src/browser/a.ts", "../node/platform.ts", "Node's modules"],
  ["graphsure/src/fit.ts", "./browser/platform.ts", "a browser's modules"],
  ["graphsure/src/node/a.ts", "@graphsure/core/browser", "a browser's modules"],
  ["core/src/a.ts", "@tensorflow/tfjs-core", "no tensors"],
  ["gnn/src/a.ts", "graphsure/core", "may import only: core, kernels"],
  ["unlisted/src/a.ts", "@graphsure/core", "no other package"],
])("%s may not import %s", (file, specifier, reason) => {
  expect(faultsOf(file, specifier)).toEqual([
    expect.stringMatching(`^packages/${file} imports ${specifier}: .*${reason}`),
  ]);
});

test("every form of import counts, and comments and strings do not", () => {
  const source = `
    import "node:a";
    import type { B } from "node:b";
    export * from "node:c";
    const d = await import("node:d");
    const e = require("node:e");
    // import "node:comment";
    const text = 'import "node:text"';`;
  const named = importFaults("packages/gnn/src/a.ts", source).map((fault) => fault.match(/node:(\w+)/)[1]);
  expect(named).toEqual(["a", "b", "c", "d", "e"]);
});
