import { randomBytes } from "node:crypto";
import { mkdir, open, realpath, rename, rm, stat, writeFile } from "node:fs/promises";
import { dirname } from "node:path";
import { InputError } from "../errors.ts";

const CAUSES: Record<string, string> = {
  ENOENT: "its folder does not exist. Create the folder, or choose another place",
  EACCES: "permission is denied. Choose another place",
  EPERM: "permission is denied. Choose another place",
  EROFS: "the file system is read-only. Choose another place",
  EISDIR: "it is a folder. Name a file",
  ENOTDIR: "part of the path is a file, not a folder. Choose another place",
  EEXIST: "it is a file, not a folder. Choose another place",
  ENOSPC: "the disk is full. Free some space",
};

/** An error that names the path, for the failures that a user can mend; any other error as it is. */
export function writeFailure(path: string, error: unknown): unknown {
  const cause = CAUSES[(error as NodeJS.ErrnoException).code ?? ""];
  return cause ? new InputError(`Cannot write ${path}: ${cause}.`) : error;
}

/** The name of the file that an unfinished write was meant to become, or undefined for any other name. */
export function intendedName(name: string): string | undefined {
  return /^(.+)\.[0-9a-f]{12}\.tmp$/.exec(name)?.[1];
}

/** The file holds either what it held before or all of `content`, whenever the process stops. */
export async function writeAtomically(path: string, content: string | Uint8Array | Iterable<string>): Promise<void> {
  // Renaming onto a link, a pipe or a device would replace it instead of writing to it.
  const destination = await realpath(path).catch(() => path);
  const existing = await stat(path).catch(() => undefined);
  const temporary = `${destination}.${randomBytes(6).toString("hex")}.tmp`;
  try {
    if (existing && !existing.isFile()) return await writeFile(path, content);
    const file = await open(temporary, "wx", existing?.mode);
    try {
      await writeFile(file, content);
      await file.sync();
    } finally {
      await file.close();
    }
    await rename(temporary, destination);
  } catch (error) {
    await rm(temporary, { force: true }).catch(() => {});
    throw writeFailure(path, error);
  }
}

export async function makeFolderFor(path: string): Promise<void> {
  await mkdir(dirname(path), { recursive: true }).catch((error: unknown) => {
    throw writeFailure(dirname(path), error);
  });
}
