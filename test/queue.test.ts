import { execFileSync } from "node:child_process";
import { randomUUID } from "node:crypto";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { Queue } from "bullmq";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { gcn } from "../packages/gnn/src/index.ts";
import { fit } from "../packages/graphsure/src/index.ts";
import { plainGraphs } from "../packages/graphsure/src/node/jobs/cargo.ts";
import { withRunner } from "../packages/graphsure/src/node/jobs/open-runner.ts";
import { allResults } from "../packages/graphsure/src/node/jobs/runner.ts";
import { inferInShards } from "../packages/graphsure/src/node/jobs/shard.ts";
import { Locker } from "../packages/graphsure/src/node/queue/locker.ts";
import { filesIn, writeTables } from "./support/cli.ts";
import { communityGraph, edgeTaskGraph, ringsAndPaths } from "./support/graphs.ts";
import { closedPort, hasRedis, launch, silentPort, startRedis, startWorker } from "./support/queue.ts";
import { scratchFolder } from "./support/scratch.ts";

const PASSWORD = "s3cr3t/p@ss#word";
const SECRET = /s3cr3t|ss(#|%23)word/;
const QUICK = { model: "gcn", width: 8, epochs: 5, method: "split", threads: 1, onWarning() {} };
const patiently = (check) => vi.waitFor(check, { timeout: 30_000, interval: 10 });

function project() {
  const folder = scratchFolder();
  const data = writeTables(folder, communityGraph());
  return { folder, data, task: `${data} --target topic --model gcn --width 8 --method split --threads 1` };
}

async function succeeded({ ended }) {
  const { status, stdout, stderr } = await ended;
  expect(status, stderr).toBe(0);
  expect(stdout + stderr).not.toMatch(SECRET);
  return stdout;
}

const withoutTimes = (json) => JSON.parse(json, (key, value) => (/seconds|msPerEpoch/.test(key) ? undefined : value));
const logged = (workers, word) =>
  workers.flatMap(({ output }) => output.stderr.match(RegExp(`^${word} job \\S+`, "gm")) ?? []);
const jobProcessOf = ({ pid }) => Number(execFileSync("pgrep", ["-P", `${pid}`], { encoding: "utf8" }));
/** BullMQ's own few keys stay. */
const leftIn = async ({ client }) => (await client.keys("*")).filter((key) => /locker|-\d+$/.test(key));

describe.skipIf(!hasRedis)("with Redis", () => {
  test("killing one of two workers mid-job loses no result and repeats none, and every output is the local one", async () => {
    const [{ folder, data, task }, redis] = [project(), await startRedis({ password: PASSWORD })];
    const queue = `--queue ${redis.url}`;
    const workers = await Promise.all([0, 1].map(() => startWorker(`${queue} --threads 1 --lock-seconds 2`)));
    const train = `train ${task} --ensemble 4 --epochs 150 --patience 0`;
    const queued = launch(folder, `${train} --out queued ${queue}`);
    await workers[0].printed(/Started/);
    await workers[0].kill();
    await Promise.all([queued, launch(folder, `${train} --out local`)].map(succeeded));
    expect(filesIn(join(folder, "queued"))).toEqual(filesIn(join(folder, "local")));
    await patiently(() => expect(logged(workers, "Finished")).toHaveLength(4));
    expect(new Set(logged(workers, "Finished")).size).toBe(4);
    expect(logged(workers, "Started")).toHaveLength(5);

    const commands = [
      [`predict local ${data} --json`, "--shards 3"],
      [`tune ${task} --epochs 10 --vary lr=0.01,0.1 --json`],
      [`benchmark ${task} --epochs 10 --seeds 2 --json`],
    ];
    await Promise.all(
      commands.map(async ([line, more = ""]) => {
        const outputs = [launch(folder, line), launch(folder, `${line} ${queue} ${more}`)];
        const [local, remote] = (await Promise.all(outputs.map(succeeded))).map(withoutTimes);
        expect(remote).toEqual(local);
      }),
    );
    await patiently(() => expect(logged(workers, "Finished")).toHaveLength(4 + 3 + 2 + 2));
    await patiently(async () => expect(await leftIn(redis)).toEqual([]));
    for (const { output } of workers) expect(output.stderr).not.toMatch(SECRET);
  });

  test("a job keeps its lock while its process is stuck, outlives that process, and is finished before a stop", async () => {
    const [graph, redis] = [communityGraph(), await startRedis()];
    const workers = await Promise.all(
      [0, 1].map(() => startWorker(`--queue ${redis.url} --threads 1 --lock-seconds 2`)),
    );
    const options = { ...QUICK, target: "topic" };
    const queued = fit(graph, { ...options, queue: redis.url });
    await patiently(() => expect(logged(workers, "Started")).toHaveLength(1));
    const busy = workers.find((worker) => logged([worker], "Started").length > 0);
    const stuck = await patiently(() => jobProcessOf(busy));
    process.kill(stuck, "SIGSTOP");
    process.kill(busy.pid, "SIGTERM");
    await sleep(3500);
    expect(logged(workers, "Started")).toHaveLength(1);
    process.kill(stuck, "SIGKILL");
    expect((await queued).predict(graph)).toEqual((await fit(graph, options)).predict(graph));
    expect(await busy.ended).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/SIGKILL.*again.*Finished.*Stopped/s),
    });
    expect(logged(workers, "Started")).toHaveLength(2);
  });

  test("a bad job fails with its message, and the worker goes on to jobs at every level", async () => {
    const redis = await startRedis({ password: PASSWORD });
    const worker = await startWorker(`--queue redis://127.0.0.1:${redis.port} --threads 1`, {
      GRAPHSURE_QUEUE_PASSWORD: PASSWORD,
    });
    const running = { queue: redis.url, onWarning() {} };
    const raw = new Queue("jobs", { connection: redis.client, prefix: "graphsure" }).on("error", () => {});
    onTestFinished(() => raw.close());
    await raw.add("run", { code: "process.exit()" });
    await worker.printed(/Failed a job: The job is not valid/);

    const graph = communityGraph();
    await withRunner(running, async (runner) => {
      const [data, junk] = [await runner.share(plainGraphs(graph)), await runner.share({ nodeCount: "many" })];
      const job = { kind: "run", data, options: { target: "topic" } };
      for (const [change, message] of [
        [{ kind: "shell" }, /not valid at "kind"/],
        [{ version: 2 }, /job version 2.*same release/],
        [{ options: { model: { build: "x" } } }, /not valid at "options.model"/],
        [{ options: { threads: 32 } }, /no option "threads"/],
        [{ options: { target: "none" } }, /"none"/],
        [{ data: junk }, /graph is not valid at "nodeCount"/],
        [{ data: "0".repeat(64) }, /gone from Redis/],
      ])
        await expect(allResults(runner, [{ ...job, ...change }], "runs", {})).rejects.toThrow(message);
    });
    const diverging = fit(graph, { ...QUICK, target: "price", lr: 1e30, ...running });
    await expect(diverging).rejects.toMatchObject({ name: "DivergenceError" });
    await expect(fit(graph, { target: "topic", model: gcn(), ...running })).rejects.toThrow(
      /model \(--model\) is code/,
    );

    const frozen = await fit(graph, { ...QUICK, target: "topic" });
    for (const [input, own] of [
      [edgeTaskGraph(60), { target: "tags", ensemble: 2 }],
      [ringsAndPaths(60), { target: "mass", ensemble: 2 }],
      [graph, { frozen, model: undefined, width: undefined, ensemble: 2 }],
      [graph, { target: "topic", model: "sas", depth: 4, exit: "confidence" }],
    ]) {
      const epochs = [[], []];
      const local = await fit(input, { ...QUICK, ...own, onEpoch: (one) => epochs[0].push(one) });
      const queued = await fit(input, { ...QUICK, ...own, ...running, onEpoch: (one) => epochs[1].push(one) });
      expect({ ...queued.report, msPerEpoch: 0 }).toEqual({ ...local.report, msPerEpoch: 0 });
      expect(epochs[1]).toEqual(epochs[0]);
      const sharded = await withRunner(running, (runner) => inferInShards(runner, queued, input, { shards: 2 }));
      expect(sharded.predict(input)).toEqual(local.predict(input));
    }
    expect(readdirSync(worker.folder)).toEqual([]);
  });

  test("a locker holds data in chunks, notices a change, keeps a job's first outcome, and stays removed", async () => {
    const [{ client }, id] = [await startRedis(), randomUUID()];
    const [locker, values] = [new Locker(client, id), Float64Array.from({ length: 700_000 }, (_, at) => at)];
    await locker.open();
    const hash = await locker.put(values);
    expect(Buffer.from((await locker.get(hash)).buffer).equals(Buffer.from(values.buffer))).toBe(true);
    await client.hset(`graphsure:locker:${id}`, `${hash}:5`, "other");
    await expect(locker.get(hash)).rejects.toThrow(/do not match their hash/);

    expect([await locker.begin(7), await locker.begin(7)]).toEqual([1, 2]);
    for (const outcome of ["first", "second"]) await locker.settle(7, await locker.put(outcome));
    expect([await locker.finished(1), await locker.finished(2), await locker.begin(7)]).toEqual([
      [7, "first"],
      undefined,
      0,
    ]);
    await locker.remove();
    await expect(locker.put("late")).rejects.toThrow(/gone/);
    expect([await locker.settle(8, hash), await locker.begin(8), await client.keys("*")]).toEqual([false, 0, []]);
  });

  // Three checks in one test, so that their waits overlap.
  test("commands end clearly when Redis is unreachable or lost, and clean up when interrupted", async () => {
    await Promise.all([refusesWithoutThePassword(), endsWhenRedisDoes(), waitsAndCleansUp()]);
  });

  async function endsWhenRedisDoes() {
    const [{ folder, task }, redis] = [project(), await startRedis()];
    const command = launch(folder, `benchmark ${task} --queue ${redis.url}`);
    await patiently(async () => expect(await leftIn(redis)).toHaveLength(1 + 5));
    await redis.kill();
    expect(await command.ended).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/error: Lost Redis at .*again.\n$/),
    });
  }

  async function waitsAndCleansUp() {
    const [{ folder, task }, redis] = [project(), await startRedis()];
    const command = launch(folder, `benchmark ${task} --queue ${redis.url}`);
    await command.printed(/No worker is listening/);
    const [locker] = await redis.client.keys("*locker*");
    expect(await redis.client.ttl(locker)).toBeGreaterThan(0);
    expect(await command.kill("SIGINT")).toMatchObject({ signal: "SIGINT" });
    expect(await leftIn(redis)).toEqual([]);
  }

  async function refusesWithoutThePassword() {
    const [{ folder, task }, { port }, silent] = [
      project(),
      await startRedis({ password: "right" }),
      await silentPort(),
    ];
    const at = (own) => `redis://:${encodeURIComponent(PASSWORD)}@127.0.0.1:${own}`;
    const closed = await closedPort();
    const cases = [
      [
        `worker --queue ${at(silent.port)}`,
        1,
        /Cannot reach Redis at redis:\/\/127.0.0.1:\d+: no answer came in 4 seconds/,
      ],
      [`train ${task} --queue ${at(closed)}`, 1, /Cannot reach Redis .* refused/],
      [`worker --queue=${at(port)}`, 1, /refused the user or password/],
      [`worker --queue redis://127.0.0.1:${port}`, 1, /needs a password/],
      [`worker --queue redis://:${PASSWORD}@127.0.0.1:${closed}`, 2, /must be redis:/],
      [`worker --queue redis://127.0.0.1:${closed}?password=${PASSWORD}`, 2, /must be redis:/],
      [`train ${task} --qeue=${at(closed)}`, 2, /unknown option '--qeue=redis:\/\/\*\*\*@127/],
      [`train ${task} --epochs ${at(closed)}`, 2, /is invalid/],
      [`inspect ${at(closed)}`, 2, /redis:/],
      [at(closed), 2, /unknown command/],
    ];
    await Promise.all(
      cases.map(async ([line, status, message]) => {
        const ended = await launch(folder, line).ended;
        expect(ended, line).toMatchObject({ status, stdout: "", stderr: expect.stringMatching(message) });
        expect(ended.stderr).not.toMatch(SECRET);
        expect(ended.stderr).not.toMatch(/\n\s+at /);
      }),
    );
  }
});
