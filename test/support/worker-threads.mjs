// Fits in several worker threads of one process, and prints what came of each. The main thread loads the addon last,
// so that the system unloads it with the first workers and loads it anew.
import { createHash } from "node:crypto";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { readdir } from "node:fs/promises";
import { setTimeout as sleep } from "node:timers/promises";
import { isMainThread, parentPort, Worker, workerData } from "node:worker_threads";
import { fit } from "../../dist/index.js";

const MODELS = ["gcn", "gat"];
const NODES = 1500;

/** Large enough for the kernels to share it among threads. */
function graph() {
  const list = (Type, length, value) => Type.from({ length }, (_, at) => value(at));
  const matrix = { rows: NODES, columns: 32, values: list(Float32Array, 32 * NODES, (at) => Math.sin(at * at)) };
  return {
    nodeCount: NODES,
    sources: list(Int32Array, 8 * NODES, (at) => at % NODES),
    targets: list(Int32Array, 8 * NODES, (at) => (at + 3 + 21 * Math.floor(at / NODES)) % NODES),
    directed: false,
    nodeAttributes: new Map([
      ["x", { type: "vector", matrix }],
      ["y", { type: "category", codes: list(Int32Array, NODES, (at) => at % 3), categories: ["a", "b", "c"] }],
    ]),
    edgeAttributes: new Map(),
  };
}

/** A checksum of every prediction's every digit. */
async function fitted(model, options) {
  const data = graph();
  const settings = { target: "y", method: "split", depth: 2, epochs: 10, patience: 0, backend: "native", threads: 3 };
  const result = await fit(data, { ...settings, model, onWarning() {}, ...options });
  return createHash("sha256")
    .update(JSON.stringify([...result.predict(data)]))
    .digest("hex");
}

async function work({ model, fate, arrived, expected }) {
  const onEpoch = ({ epoch }) => {
    // All wait for each other after their first epoch, so that the rest do overlap.
    if (epoch === 1) {
      Atomics.add(arrived, 0, 1);
      while (Atomics.load(arrived, 0) < expected) Atomics.wait(arrived, 1, 0, 5);
    }
    if (epoch === 5 && fate === "exit") process.exit(7);
    if (epoch === 5 && fate === "terminate") parentPort.postMessage("running");
  };
  parentPort.postMessage(await fitted(model, { onEpoch, ...(fate && { epochs: 100_000 }) }));
}

/** Each job's last message and exit code. */
function inWorkers(jobs) {
  const meeting = { arrived: new Int32Array(new SharedArrayBuffer(8)), expected: jobs.length };
  return Promise.all(
    jobs.map(async (job) => {
      const worker = new Worker(new URL(import.meta.url), { workerData: { ...job, ...meeting } });
      let message;
      worker.on("message", (text) => {
        message = text;
        if (job.fate === "terminate") worker.terminate();
      });
      const [code] = await once(worker, "exit");
      return { message, code };
    }),
  );
}

async function threadCount() {
  // A thread that has been joined stays listed for a moment.
  await sleep(50);
  return existsSync("/proc/self/task") ? (await readdir("/proc/self/task")).length : undefined;
}

async function main() {
  const before = await threadCount();
  const doomed = ["terminate", "exit"].map((fate) => ({ model: "gcn", fate }));
  const [terminated, exited, ...together] = await inWorkers([...doomed, ...MODELS.map((model) => ({ model }))]);
  const [later] = await inWorkers([{ model: MODELS[0] }]);
  const threads = { before, after: await threadCount() };
  const alone = [];
  for (const model of MODELS) alone.push(await fitted(model));
  threads.withPool = await threadCount();
  const exitCodes = { terminated: terminated.code, exited: exited.code };
  console.log(
    JSON.stringify({
      together: together.map(({ message }) => message),
      later: later.message,
      alone,
      exitCodes,
      threads,
    }),
  );
}

await (isMainThread ? main() : work(workerData));
