import { execFile } from "node:child_process";
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { repositoryRoot } from "./shared-data.ts";

export const manifest = JSON.parse(readFileSync(join(repositoryRoot, "package.json"), "utf8"));

// What `npm test` or a git hook says about this repository must not reach the user's folder.
const INHERITED = /^(npm_(config_local_prefix|package_|lifecycle_)|GIT_(DIR|INDEX_FILE|WORK_TREE)$|NODE_(PATH|ENV)$)/;
export const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !INHERITED.test(name)));

export async function run(cwd, command, ...args) {
  const { stdout } = await promisify(execFile)(command, args, { cwd, env }).catch((error) => {
    throw new Error(`${error.message}\n${error.stdout}`);
  });
  return stdout;
}

/** Packs the build that is there already, with what else `folder` holds, and returns the tarball's path. */
export async function packBuild(folder) {
  cpSync(join(repositoryRoot, "dist"), join(folder, "dist"), { recursive: true });
  // npm 10 runs `prepare` despite --ignore-scripts. The test of a git URL covers that script.
  const scripts = { ...manifest.scripts, prepare: undefined };
  writeFileSync(join(folder, "package.json"), JSON.stringify({ ...manifest, scripts }));
  return join(folder, (await run(folder, "npm", "pack", "--silent")).trim());
}

export async function installInto(folder, source) {
  // Without a package.json, npm would look for a project in the folders above.
  writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
  await run(folder, "npm", "install", "--prefer-offline", "--no-audit", "--no-fund", source);
}
