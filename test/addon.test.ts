// The built package's addon: which ones are built, what happens without a sound one, and worker threads.
import { cpSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { wantedAddons } from "../scripts/build-kernels.ts";
import { run } from "./support/packing.ts";
import { scratchFolder } from "./support/scratch.ts";
import { repositoryRoot } from "./support/shared-data.ts";

const OWN = `${process.platform}-${process.arch}.node`;

test("packing builds six addons, and everything else only this machine's", () => {
  const all = ["linux", "darwin", "win32"].flatMap((system) => [`${system}-x64.node`, `${system}-arm64.node`]);
  for (const env of [{ npm_command: "pack" }, { npm_command: "publish" }, { GRAPHSURE_ADDONS: "all" }])
    expect(wantedAddons(env)).toEqual(all);
  for (const env of [{}, { npm_command: "install" }, { npm_command: "pack", GRAPHSURE_ADDONS: "own" }])
    expect(wantedAddons(env)).toEqual([OWN]);
  expect(() => wantedAddons({ GRAPHSURE_ADDONS: "some" })).toThrow(/"all" or "own"/);
});

const WITHOUT_ADDON = `
import { fit, load, readGraph } from "./dist/index.js";

const notices = [];
console.warn = (message) => notices.push(message);
const graph = await readGraph("papers.csv", { edges: "citations.csv" });
const options = { target: "topic", model: "gcn", epochs: 2, method: "split" };
const models = await Promise.all([fit(graph, options), fit(graph, options)]);
await models[0].save("run");
const predicted = (await load("run")).predict(graph).size;
const refusal = await fit(graph, { ...options, backend: "native" }).catch(String);
console.log(JSON.stringify({ backends: models.map(({ report }) => report.backend), predicted, notices, refusal }));
`;

/** A header that names another processor: e_machine in ELF, cputype in Mach-O, and Machine in PE. */
function forAnotherProcessor(bytes) {
  const at = { linux: 18, darwin: 4, win32: bytes.readUInt32LE(60) + 4 }[process.platform];
  return bytes.fill(bytes[at] === 183 ? 62 : 183, at, at + 1);
}

test.each([
  ["missing", () => undefined],
  ["cut in half", (bytes) => bytes.subarray(0, bytes.length / 2)],
  ["for another processor", forAnotherProcessor],
  ["for another system", (bytes) => bytes.fill(process.platform === "win32" ? "\x7fELF" : "MZ", 0, 4)],
])("an addon that is %s gives wasm and one notice", async (_, spoil) => {
  const folder = scratchFolder();
  cpSync(join(repositoryRoot, "examples/data"), folder, { recursive: true });
  for (const name of ["dist", "package.json"])
    cpSync(join(repositoryRoot, name), join(folder, name), { recursive: true });
  symlinkSync(join(repositoryRoot, "node_modules"), join(folder, "node_modules"), "junction");
  const addon = join(folder, "dist/binaries", OWN);
  const spoilt = spoil(readFileSync(addon));
  if (spoilt) writeFileSync(addon, spoilt);
  else rmSync(addon);
  expect(JSON.parse(await run(folder, process.execPath, "--input-type=module", "--eval", WITHOUT_ADDON))).toEqual({
    backends: ["wasm", "wasm"],
    predicted: 400,
    notices: [expect.stringMatching(/^graphsure: The native backend does not run .*\.node.* slower wasm backend\.$/)],
    refusal: expect.stringMatching(/^InputError: The native backend does not run/),
  });
});

test("worker threads that fit at once, exit or are terminated disturb neither each other nor later loads", async () => {
  const printed = await run(repositoryRoot, process.execPath, "test/support/worker-threads.mjs");
  const { together, later, alone, exitCodes, threads } = JSON.parse(printed);
  expect(new Set(alone).size).toBe(alone.length);
  expect(together).toEqual(alone);
  expect(later).toBe(alone[0]);
  expect(exitCodes).toEqual({ terminated: 1, exited: 7 });
  // Linux lists a process's threads: each worker's pool has gone with it, and the main thread's stays.
  if (process.platform === "linux")
    expect([threads.after, threads.withPool]).toEqual([threads.before, threads.before + 2]);
});
