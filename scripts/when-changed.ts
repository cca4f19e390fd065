import { createHash } from "node:crypto";
import { readdir, readFile, rm, stat, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { fromRoot } from "./paths.ts";

/** The files at or below a path from the repository's root, in a fixed order. */
export async function filesUnder(path: string): Promise<string[]> {
  if ((await stat(fromRoot(path))).isFile()) return [path];
  const names = (await readdir(fromRoot(path))).sort();
  return (await Promise.all(names.map((name) => filesUnder(`${path}/${name}`)))).flat();
}

/** Runs `build` unless `stampFile` shows that it last succeeded, on this kind of machine, with the same inputs. */
export async function whenChanged(inputs: string[], stampFile: string, build: () => Promise<void>): Promise<void> {
  const hash = createHash("sha256").update(join(process.platform, process.arch));
  for (const file of (await Promise.all(inputs.map(filesUnder))).flat()) {
    hash.update(file).update(await readFile(fromRoot(file)));
  }
  const stamp = hash.digest("hex");
  if (stamp === (await readFile(stampFile, "utf8").catch(() => undefined))) return;
  await rm(stampFile, { force: true });
  await build();
  await writeFile(stampFile, stamp);
}
