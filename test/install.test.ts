// Both ways of installing work on copies, so dist/ stays as it is for the tests that run meanwhile.
import { cpSync, existsSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { writeTables } from "./support/cli.ts";
import { communityGraph } from "./support/graphs.ts";
import { installInto, manifest, packBuild, run } from "./support/packing.ts";
import { scratchFolder } from "./support/scratch.ts";
import { repositoryRoot } from "./support/shared-data.ts";
import { hasTool } from "./support/tools.ts";

const TIMEOUT = 420_000;

/** A copy of the working tree's files, committed or not, without those that git ignores. */
async function copyWorkingTree() {
  const copy = scratchFolder();
  const listing = await run(repositoryRoot, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard");
  for (const file of listing.split("\0")) {
    if (file && existsSync(join(repositoryRoot, file))) cpSync(join(repositoryRoot, file), join(copy, file));
  }
  return copy;
}

const SCRIPT = `
import { fit, load, readGraph } from "graphsure";
import * as conformal from "graphsure/conformal";
import * as core from "graphsure/core";
import { sas } from "graphsure/early-exit";
import { type Backbone, gcn } from "graphsure/gnn";

const graph = await readGraph("nodes.csv", { edges: "edges.csv" });
const backbones: Backbone[] = [gcn({ width: 8 }), sas({ depth: 2 })];
await (await fit(graph, { target: "topic", model: backbones[1], epochs: 3, threads: 1 })).save("saved");
const model = await load("saved", { backend: "wasm" });
const backend: string = model.report.backend;
const exported = [core, conformal].every((entry) => Object.keys(entry).length > 0);
console.log(JSON.stringify({ backend, predicted: model.predict(graph).size, exported }));

// @ts-expect-error The types are real ones, not any.
export const misuse = () => fit(graph, { alpha: "0.1" });
`;

async function expectWorkingInstall(source) {
  const folder = scratchFolder();
  await installInto(folder, source);
  const installed = join(folder, "node_modules/graphsure");
  expect(readdirSync(installed)).toEqual(expect.arrayContaining(["LICENSE", "NOTICE", "dist", "docs"]));
  expect(readdirSync(installed)).not.toContain("packages");
  expect(readdirSync(join(installed, "dist/binaries")).sort()).toEqual(
    ["kernels.wasm", `${process.platform}-${process.arch}.node`].sort(),
  );

  const data = writeTables(folder, communityGraph({ nodes: 60 })).split(" ");
  writeFileSync(join(folder, "script.mts"), SCRIPT);
  const tsc = join(repositoryRoot, "node_modules/typescript/bin/tsc");
  const flags = "--strict --skipLibCheck --module nodenext --target es2022".split(" ");
  await run(folder, process.execPath, tsc, ...flags, "script.mts");
  const printed = await run(folder, process.execPath, "script.mjs");
  expect(JSON.parse(printed)).toEqual({ backend: "native", predicted: 60, exported: true });

  const command = join(folder, "node_modules/.bin/graphsure");
  const training = "--target topic --model gcn --epochs 3 --threads 1 --json".split(" ");
  expect(JSON.parse(await run(folder, command, "train", ...data, ...training))).toMatchObject({ backend: "native" });
  expect(await run(folder, command, "--version")).toBe(`${manifest.version}\n`);
}

test.skipIf(!hasTool("git"))(
  "the packed tarball installs, with types and a command",
  { timeout: TIMEOUT },
  async () => {
    await expectWorkingInstall(await packBuild(await copyWorkingTree()));
  },
);

test.skipIf(!hasTool("git"))(
  "a git URL builds and installs, with types and a command",
  { timeout: TIMEOUT },
  async () => {
    const copy = await copyWorkingTree();
    const settings = ["user.name=test", "user.email=test@example.com", "commit.gpgsign=false"].flatMap((s) => [
      "-c",
      s,
    ]);
    await run(copy, "git", "init", "--quiet");
    await run(copy, "git", "add", "--all");
    await run(copy, "git", ...settings, "commit", "--quiet", "--no-verify", "--message=Working tree");
    await expectWorkingInstall(`git+${pathToFileURL(copy)}`);
  },
);
