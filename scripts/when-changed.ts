import { createHash } from "node:crypto";
import { readFile, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { filesUnder, fromRoot } from "./paths.ts";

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
