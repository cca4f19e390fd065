// Runs the ts and sh blocks of each page, in order, in a folder that holds the example files.
import { execFile } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { withCurrentTables } from "../benchmarks/results.ts";
import manifest from "../package.json" with { type: "json" };
import { hasRedis, startRedis, startWorker } from "./support/queue.ts";
import { scratchFolder } from "./support/scratch.ts";
import { dataRoot, hasData, repositoryRoot } from "./support/shared-data.ts";

const run = promisify(execFile);
const inRepository = (...parts) => join(repositoryRoot, ...parts);
const manual = readdirSync(inRepository("docs")).filter((name) => name.endsWith(".md"));
const pages = ["README.md", ...manual.map((name) => `docs/${name}`)].map((name) => {
  const text = readFileSync(inRepository(name), "utf8");
  const blocks = [...text.matchAll(/^```(ts|sh)\n(.*?)^```/gms)].map(([, language, code]) => ({ language, code }));
  return { name, text, blocks };
});

/** Setting up is what this test runs within, and install.test.ts installs. */
const isSetUp = ({ code }) => /^(\S+=\S+ )*npm /m.test(code);
const needsData = ({ code }) => code.includes("GRAPHSURE_DATA");
const REDIS_URL = /rediss?:\/\/[^\s"]+/g;
const needsRedis = ({ code }) => code.search(REDIS_URL) >= 0;

async function runBlocks(blocks) {
  const folder = scratchFolder();
  cpSync(inRepository("examples/data"), folder, { recursive: true });
  mkdirSync(join(folder, "node_modules/@tensorflow"), { recursive: true });
  symlinkSync(repositoryRoot, join(folder, "node_modules/graphsure"));
  for (const name of ["graphology", "@tensorflow/tfjs-core"])
    symlinkSync(inRepository("node_modules", name), join(folder, "node_modules", name));
  const command = `#!/bin/sh\nexec "${process.execPath}" "${inRepository("dist/cli.js")}" "$@"\n`;
  writeFileSync(join(folder, "graphsure"), command, { mode: 0o755 });
  if (hasData) symlinkSync(dataRoot, join(folder, "data"));
  const options = { cwd: folder, env: { ...process.env, PATH: folder + delimiter + process.env.PATH } };
  // Every Redis URL is pointed at a server of the test's own, and a worker runs until the page ends.
  const redis = blocks.some(needsRedis) ? await startRedis() : undefined;
  for (const { language, code: written } of blocks) {
    const code = written.replace(REDIS_URL, () => redis.url);
    if (code.startsWith("graphsure worker")) {
      await startWorker(code.trim().replace("graphsure worker ", ""));
      continue;
    }
    writeFileSync(join(folder, "example.mts"), code);
    if (language === "sh") await run("sh", ["-ec", code], options);
    else await run(inRepository("node_modules/.bin/tsx"), ["example.mts"], options);
  }
}

for (const { name, text, blocks } of pages) {
  const runnable = blocks.filter((block) => !isSetUp(block));
  const plain = runnable.filter((block) => !needsData(block));
  if (plain.length > 0)
    test.skipIf(plain.some(needsRedis) && !hasRedis)(`the examples of ${name} run`, () => runBlocks(plain));
  if (runnable.some(needsData))
    test.skipIf(!hasData)(`the examples of ${name} on real data run`, () => runBlocks(runnable.filter(needsData)));

  test(`${name} links to files that exist, names scripts that exist, and has current tables`, async () => {
    for (const [, link] of text.matchAll(/\]\((?!https?:|#)([^)#]+)/g))
      expect(existsSync(inRepository(dirname(name), link)), link).toBe(true);
    for (const [, script] of text.matchAll(/npm run ([\w:]+)/g)) expect(manifest.scripts).toHaveProperty([script]);
    expect(text).toBe(await withCurrentTables(text));
  });
}

test("npm start's example finds the mines", async () => {
  const { stdout } = await run(inRepository("node_modules/.bin/tsx"), [inRepository("examples/minesweeper.ts")]);
  const [auc, coverage] = stdout
    .match(/AUC ([\d.]+)%, coverage ([\d.]+)%/)
    .slice(1)
    .map(Number);
  expect(auc).toBeGreaterThan(90);
  expect(Math.abs(coverage - 90)).toBeLessThan(3.5);
}, 300_000);

test("the example of US counties covers, is narrower than the rates' own spread, and writes its report", async () => {
  const cwd = scratchFolder();
  const { stdout } = await run(inRepository("node_modules/.bin/tsx"), [inRepository("examples/counties.ts")], { cwd });
  const [coverage, width] = /coverage ([\d.]+)%, mean width ([\d.]+)/.exec(stdout).slice(1).map(Number);
  expect(Math.abs(coverage - 90)).toBeLessThan(5.5);
  // The middle 90% of the rates span about 12 points.
  expect(width).toBeLessThan(8);
  expect(readFileSync(join(cwd, "counties.html"), "utf8")).toContain("Unemployment in US counties");
});
