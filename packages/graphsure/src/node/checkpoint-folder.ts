import { mkdir, readdir, rm } from "node:fs/promises";
import { join, resolve } from "node:path";
import { intendedName, writeAtomically, writeFailure } from "@graphsure/core/node";
import type { CheckpointFile } from "../platform.ts";
import { checkWritable, LARGEST_WEIGHTS, readIfPresent } from "./model-folder.ts";

const CHECKPOINT = "checkpoint.graphsure";

const held = new Set<string>();

/** Also what a write that was killed has left. */
async function removeCheckpoint(folder: string): Promise<void> {
  if (held.has(resolve(folder))) return;
  for (const name of await readdir(folder).catch(() => []))
    if ((intendedName(name) ?? name) === CHECKPOINT) await rm(join(folder, name), { force: true });
}

export async function checkpointFile(folder: string): Promise<CheckpointFile> {
  await checkWritable(folder);
  const path = join(folder, CHECKPOINT);
  return {
    name: path,
    read: () => readIfPresent(path, LARGEST_WEIGHTS),
    async write(bytes) {
      await mkdir(folder, { recursive: true }).catch((error) => Promise.reject(writeFailure(folder, error)));
      await writeAtomically(path, bytes);
    },
    remove: () => removeCheckpoint(folder),
  };
}

/** Keeps the folder's checkpoint past the end of `fit`, until all of `work` has succeeded, such as saving the model. */
export async function holdingCheckpoint<T>(folder: string | undefined, work: () => Promise<T>): Promise<T> {
  if (folder === undefined) return work();
  held.add(resolve(folder));
  const result = await work().finally(() => held.delete(resolve(folder)));
  await removeCheckpoint(folder);
  return result;
}
