// Every request goes to a server that the test starts itself.
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { dirname, join } from "node:path";
import { gzipSync } from "node:zlib";
import { afterEach, expect, onTestFinished, test, vi } from "vitest";
import { scratchFolder } from "../../../../test/support/scratch.ts";
import { sha256 } from "../../src/node/cache.ts";
import { download } from "../../src/node/download.ts";
import { loadDataset } from "../../src/node/index.ts";
import { npy, npz, refusal } from "../read/support.ts";

const TABLE = "CMPD_CHEMBLID,exp,smiles\na,1.5,CCO\n";
const FILE = "molecules/lipophilicity/Lipophilicity.csv";
const SOURCE = { address: "owner/repository/commit/table.csv", bytes: TABLE.length, sha256: sha256(TABLE) };
const QUICK = { attempts: 3, silenceMs: 5000, pauseMs: 1 };

vi.mock("../../src/datasets/sources.ts", async (original) => {
  const { SOURCES } = await original();
  return { SOURCES: new Proxy(SOURCES, { get: (sources, file) => (file === FILE ? SOURCE : sources[file]) }) };
});

afterEach(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});

/** A mirror that gives these answers in turn, and the last from then on. */
async function mirror(...answers) {
  const requests = [];
  const server = createServer((request, response) =>
    answers[Math.min(requests.push(request.url), answers.length) - 1](response),
  );
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  const url = `http://127.0.0.1:${server.address().port}`;
  const cache = scratchFolder();
  vi.stubEnv("GRAPHSURE_MIRROR", `${url}/`);
  vi.stubEnv("GRAPHSURE_CACHE", cache);
  vi.stubEnv("GRAPHSURE_DATA", "");
  return { url, requests, cache };
}

const send = (content) => (response) => response.end(content);
const fail = (status) => (response) => response.writeHead(status).end();
const cutOff = (response) =>
  response.writeHead(200, { "content-length": TABLE.length }).write("CMPD", () => response.destroy());

test("a set is downloaded once, with its licence told, and again if the cache is damaged", async () => {
  const { requests, cache } = await mirror(send(TABLE));
  const onWarning = vi.fn();
  const load = async () => (await loadDataset("Lipophilicity", { onWarning }))[0].getAttribute("exp");
  expect([await load(), await load(), requests]).toEqual([1.5, 1.5, [`/${SOURCE.address}`]]);
  expect(onWarning.mock.calls).toEqual([[expect.stringMatching(/Licence: Not stated\. Credit: AstraZeneca/)]]);
  writeFileSync(join(cache, "data", FILE), TABLE.replace("1.5", "2.5"));
  expect([await load(), requests.length, readFileSync(join(cache, "data", FILE), "utf8")]).toEqual([1.5, 2, TABLE]);
});

test("GRAPHSURE_DATA comes first, also gzipped, and must be a folder", async () => {
  const { requests } = await mirror(fail(404));
  const root = scratchFolder();
  mkdirSync(dirname(join(root, FILE)), { recursive: true });
  writeFileSync(join(root, `${FILE}.gz`), gzipSync(TABLE));
  vi.stubEnv("GRAPHSURE_DATA", root);
  expect(await loadDataset("lipophilicity")).toHaveLength(1);
  vi.stubEnv("GRAPHSURE_DATA", join(root, "absent"));
  expect(await refusal(loadDataset("lipophilicity"))).toMatch(/is no folder/);
  expect(requests).toEqual([]);
});

test("a download that fails its checksum leaves nothing in the cache", async () => {
  const { requests, cache } = await mirror(send(TABLE.replace("1.5", "2.5")));
  expect(await refusal(loadDataset("lipophilicity", { onWarning: () => {} }))).toMatch(
    /fails its checksum.*GRAPHSURE_DATA/,
  );
  expect([requests.length, readdirSync(dirname(join(cache, "data", FILE)))]).toEqual([3, []]);
});

test("a set without a checksum says so, and must at least be an archive", async () => {
  const { cache } = await mirror(
    send("<html>Sign in to this network</html>"),
    send(npz({ edges: npy("<i4", [0, 4], [1, 2]) })),
  );
  await refusal(loadDataset("roman-empire"));
  expect(existsSync(join(cache, "data/heterophilic/roman_empire/roman_empire.npz"))).toBe(false);
  const onWarning = vi.fn();
  expect((await loadDataset("roman-empire", { onWarning })).order).toBe(5);
  expect(onWarning.mock.calls).toEqual([[expect.stringMatching(/No checksum/)]]);
});

test("a busy server and a broken connection are tried again", async () => {
  const { url, requests } = await mirror(fail(503), cutOff, send(TABLE));
  expect([Buffer.from(await download(url, SOURCE, "", QUICK)).toString(), requests.length]).toEqual([TABLE, 3]);
});

test.each([
  ["a missing file", fail(404), /answered 404/],
  ["a file that is too long", send(TABLE.repeat(2)), /longer than the expected/],
])("%s is not tried again", async (_, answer, message) => {
  const { url, requests } = await mirror(answer);
  expect(await refusal(download(url, SOURCE, "", QUICK))).toMatch(message);
  expect(requests).toHaveLength(1);
});

test.each([
  ["before", () => {}],
  ["within", (response) => response.write("CMPD")],
])("silence %s the answer ends the wait", async (_, answer) => {
  const { url } = await mirror(answer);
  expect(await refusal(download(url, SOURCE, "", { ...QUICK, silenceMs: 100 }))).toMatch(/sent nothing for 0.1 s/);
});

test("progress is shown on a terminal", async () => {
  const { url } = await mirror(send(TABLE));
  const write = vi.spyOn(process.stderr, "write").mockReturnValue(true);
  const { isTTY } = process.stderr;
  onTestFinished(() => void Object.assign(process.stderr, { isTTY }));
  process.stderr.isTTY = true;
  await download(`${url}/table.csv`, SOURCE, "", QUICK);
  expect(write.mock.calls.join()).toMatch(/100% {2}table\.csv/);
});
