// A process that times its own work on request, so that several can take short turns and meet the same machine.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { fromRoot } from "../../scripts/paths.ts";
import { apart } from "../suite.ts";

/** Each is a line on standard input. The answer is a line of JSON: a turn's median milliseconds, or the peak megabytes. */
export type Request = "epoch" | "inference" | "megabytes" | "versions";

export interface Contestant {
  ask(request: Request): Promise<number | string>;
  close(): Promise<unknown>;
}

/** Resolves when the program has warmed up, which it says with a first line. */
export async function startContestant(...command: string[]): Promise<Contestant> {
  const child = spawn("sh", apart(command), { cwd: fromRoot("."), stdio: ["pipe", "pipe", "inherit"] });
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  async function answer(): Promise<number | string> {
    const { value, done } = await lines.next();
    if (done) throw new Error(`${command.join(" ")} stopped.`);
    return JSON.parse(value);
  }
  await answer();
  return {
    ask(request) {
      child.stdin.write(`${request}\n`);
      return answer();
    },
    close() {
      child.stdin.end();
      return once(child, "exit");
    },
  };
}
