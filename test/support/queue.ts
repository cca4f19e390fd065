// A Redis server and commands of the test's own. Each is ended when its test is.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { Redis } from "ioredis";
import { onTestFinished } from "vitest";
import { CLI } from "./cli.ts";
import { scratchFolder } from "./scratch.ts";
import { hasTool } from "./tools.ts";

export const hasRedis = hasTool("redis-server");

/** A process whose output can be waited for. `kill` signals it with any that it started, as a terminal does. */
function start(command, args, options) {
  const child = spawn(command, args, { ...options, detached: true, stdio: ["ignore", "pipe", "pipe"] });
  const output = { stdout: "", stderr: "" };
  let hasEnded = false;
  for (const name of ["stdout", "stderr"]) child[name].setEncoding("utf8").on("data", (text) => (output[name] += text));
  const ended = once(child, "close").then(([status, signal]) => {
    hasEnded = true;
    return { status, signal, ...output };
  });
  const kill = (signal = "SIGKILL") => {
    try {
      if (!hasEnded) process.kill(-child.pid, signal);
    } catch (error) {
      if (error.code !== "ESRCH") throw error;
    }
    return ended;
  };
  onTestFinished(() => kill());
  async function printed(pattern) {
    while (!pattern.test(output.stdout + output.stderr)) {
      if (hasEnded) throw new Error(`It ended without printing ${pattern}:\n${output.stdout}${output.stderr}`);
      await new Promise((resolve) => setTimeout(resolve, 5));
    }
  }
  return { pid: child.pid, output, ended, kill, printed };
}

/** The built command. Arguments are split at spaces. */
export function launch(folder, line, env = {}) {
  return start(process.execPath, [CLI, ...line.split(" ").filter(Boolean)], {
    cwd: folder,
    env: { ...process.env, ...env },
  });
}

/** A loopback port that takes connections and never answers, until it is closed. */
export async function silentPort() {
  const server = createServer((socket) => socket.on("error", () => {}).unref()).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => void server.close());
  return { port: server.address().port, close: () => server.close() };
}

export async function closedPort() {
  const { port, close } = await silentPort();
  close();
  return port;
}

export async function startRedis({ password, port } = {}) {
  port ??= await closedPort();
  const settings = [
    "--port",
    `${port}`,
    "--bind",
    "127.0.0.1",
    "--save",
    "",
    ...(password ? ["--requirepass", password] : []),
  ];
  const server = start("redis-server", settings, { cwd: scratchFolder() });
  await server.printed(/Ready to accept/);
  const client = new Redis({ host: "127.0.0.1", port, password, retryStrategy: null }).on("error", () => {});
  onTestFinished(() => client.disconnect());
  return {
    ...server,
    port,
    client,
    url: `redis://${password ? `:${encodeURIComponent(password)}@` : ""}127.0.0.1:${port}`,
  };
}

/** It runs in an empty folder, and so shares no files with the test. */
export async function startWorker(flags, env) {
  const folder = scratchFolder();
  const worker = launch(folder, `worker ${flags}`, env);
  await worker.printed(/Listening/);
  return { ...worker, folder };
}
