import { execFile } from "node:child_process";
import { join } from "node:path";
import { promisify } from "node:util";
import { dataRoot, repositoryRoot } from "./shared-data.ts";

/** What a script of examples/ prints, given the real data sets. */
export async function runExample(name) {
  const [tsx, script] = ["node_modules/.bin/tsx", `examples/${name}.ts`].map((path) => join(repositoryRoot, path));
  return (await promisify(execFile)(tsx, [script], { env: { ...process.env, GRAPHSURE_DATA: dataRoot } })).stdout;
}
