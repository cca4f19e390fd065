// @ts-check
// Installs what is missing and builds what has changed. It runs before any package is there, so it is plain
// JavaScript. It prints only to standard error, which leaves `npm pack --json` readable.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));
/** @type {{ packageManager: string, dependencies: object, devDependencies: object }} */
const manifest = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
const lockfile = readFileSync(join(root, "pnpm-lock.yaml"), "utf8");
const installedLockfile = join(root, "node_modules", ".installed-lock.yaml");

/**
 * @param {string} command
 * @param {string[]} args
 * @returns {void}
 */
function run(command, args) {
  // Flags given to the npm command that started this script are not meant for the commands that it runs.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^npm_config_(global|dry_run|json|location)$/i.test(name)),
  );
  const shell = process.platform === "win32" && command === "npm";
  const { status, error } = spawnSync(command, args, { cwd: root, env, shell, stdio: ["ignore", 2, 2] });
  if (error) throw error;
  if (status !== 0) process.exit(status ?? 1);
}

/** @returns {boolean} */
function isInstalled() {
  const names = Object.keys({ ...manifest.dependencies, ...manifest.devDependencies });
  if (!names.every((name) => existsSync(join(root, "node_modules", name)))) return false;
  // For an install from a git URL, npm has fetched the packages itself.
  if (!existsSync(join(root, "node_modules", ".pnpm"))) return true;
  return existsSync(installedLockfile) && readFileSync(installedLockfile, "utf8") === lockfile;
}

if (!isInstalled()) {
  const flags = ["--frozen-lockfile", "--ignore-scripts", "--prod=false", "--config.confirm-modules-purge=false"];
  const pnpm = ["exec", "--yes", `--package=${manifest.packageManager}`, "--", "pnpm", "--loglevel=error"];
  console.error("Installing packages…");
  run("npm", [...pnpm, "install", ...flags]);
  writeFileSync(installedLockfile, lockfile);
}
run(process.execPath, ["--import", "tsx", "scripts/build.ts"]);
