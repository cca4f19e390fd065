// Both ways of installing work on copies, so dist/ stays as it is for the tests that run meanwhile.
import { execFile } from "node:child_process";
import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { writeTables } from "./support/cli.ts";
import { communityGraph } from "./support/graphs.ts";
import { scratchFolder } from "./support/scratch.ts";
import { repositoryRoot } from "./support/shared-data.ts";
import { hasTool } from "./support/tools.ts";

const TIMEOUT = 420_000;
const manifest = JSON.parse(readFileSync(join(repositoryRoot, "package.json"), "utf8"));

// What `npm test` or a git hook says about this repository must not reach the user's folder.
const INHERITED = /^(npm_(config_local_prefix|package_|lifecycle_)|GIT_(DIR|INDEX_FILE|WORK_TREE)$|NODE_PATH$)/;
const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !INHERITED.test(name)));

async function run(cwd, command, ...args) {
  const { stdout } = await promisify(execFile)(command, args, { cwd, env }).catch((error) => {
    throw new Error(`${error.message}\n${error.stdout}`);
  });
  return stdout;
}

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
  // Without a package.json, npm would look for a project in the folders above.
  writeFileSync(join(folder, "package.json"), "{}");
  await run(folder, "npm", "install", "--prefer-offline", "--no-audit", "--no-fund", source);
  const installed = join(folder, "node_modules/graphsure");
  expect(readdirSync(installed)).toEqual(expect.arrayContaining(["LICENSE", "NOTICE", "dist", "docs"]));
  expect(readdirSync(installed)).not.toContain("packages");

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
    const copy = await copyWorkingTree();
    cpSync(join(repositoryRoot, "dist"), join(copy, "dist"), { recursive: true });
    // npm 10 runs `prepare` despite --ignore-scripts. The build is there already, and the git test covers that script.
    const scripts = { ...manifest.scripts, prepare: undefined };
    writeFileSync(join(copy, "package.json"), JSON.stringify({ ...manifest, scripts }));
    const tarball = (await run(copy, "npm", "pack", "--silent")).trim();
    await expectWorkingInstall(join(copy, tarball));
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
