// A model's two files change together. The new weights are first written under a name made from their checksum;
// replacing model.json, which holds that checksum, is the one step that switches models; then the weights move into place.
import { constants } from "node:fs";
import { access, mkdir, readdir, readFile, rename, rm, stat } from "node:fs/promises";
import { dirname, join, resolve } from "node:path";
import { InputError, quote } from "@graphsure/core";
import { intendedName, writeAtomically, writeFailure } from "@graphsure/core/node";
import { FORMAT, isCalibrator, type ModelFiles, parseDescription } from "../store/model-files.ts";

const DESCRIPTION = "model.json";
const WEIGHTS = "weights.safetensors";
export const SAVED_FILES: readonly string[] = [DESCRIPTION, WEIGHTS];
const PENDING = /^weights\.[0-9a-f]{64}\.pending$/;

/** The longest text that a JavaScript string holds is a little above this. */
const LARGEST_DESCRIPTION = 500 * 2 ** 20;
export const LARGEST_WEIGHTS: number = 2 ** 31 - 1;

function pendingName(description: string): string | undefined {
  const checksum = parseDescription(description)?.weightsSha256;
  const name = typeof checksum === "string" ? `weights.${checksum}.pending` : "";
  return PENDING.test(name) ? name : undefined;
}

function checkPath(folder: unknown): void {
  if (typeof folder !== "string" || folder === "")
    throw new InputError(`A model's folder must be a path, not ${quote(folder)}.`);
}

/** Undefined if there is no such file. */
export async function readIfPresent(path: string, largest: number): Promise<Uint8Array | undefined> {
  try {
    if ((await stat(path)).size > largest)
      throw new InputError(
        `${path} is above the limit of ${Math.round(largest / 2 ** 20)} MB for that file of a model.`,
      );
    return await readFile(path);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === "ENOENT" || code === "ENOTDIR") return undefined;
    throw code ? new InputError(`Cannot read ${path} (${code}). Check that it is a file that you may read.`) : error;
  }
}

async function readDescription(folder: string): Promise<string | undefined> {
  const bytes = await readIfPresent(join(folder, DESCRIPTION), LARGEST_DESCRIPTION);
  if (!bytes) return undefined;
  // An editor may have added a byte-order mark, or saved the file as UTF-16.
  return new TextDecoder(bytes[0] === 0xff ? "utf-16le" : bytes[0] === 0xfe ? "utf-16be" : "utf-8").decode(bytes);
}

/** A description that is cut off still starts as ours do. */
function isOurs(description: string): boolean {
  return (
    /^\s*\{\s*"format"\s*:\s*"([^"]*)"/.exec(description)?.[1] === FORMAT ||
    parseDescription(description)?.format === FORMAT
  );
}

/** The folder need not exist yet. */
export async function checkWritable(folder: string): Promise<void> {
  let existing = resolve(folder);
  while (!(await stat(existing).catch(() => undefined))) existing = dirname(existing);
  await access(join(existing, "/"), constants.W_OK).catch((error) => Promise.reject(writeFailure(folder, error)));
}

/**
 * Throws, having changed nothing, if a model could not be saved there or would overwrite another program's files.
 * `companions` names further files that the caller will write beside the model.
 */
export async function checkModelFolder(folder: string, companions: readonly string[] = []): Promise<void> {
  checkPath(folder);
  await checkWritable(folder);
  const description = await readDescription(folder);
  if (description !== undefined && isOurs(description)) return;
  for (const name of [...SAVED_FILES, ...companions]) {
    if (await stat(join(folder, name)).catch(() => undefined))
      throw new InputError(
        `${join(folder, name)} exists and belongs to no Graphsure model. Choose another folder, or remove that file.`,
      );
  }
}

/** Likewise for a calibrator, which must not take the place of a network that was long in training. */
export async function checkCalibratorFolder(folder: string): Promise<void> {
  await checkModelFolder(folder);
  const existing = parseDescription((await readDescription(folder)) ?? "");
  if (existing && !isCalibrator(existing))
    throw new InputError(`${folder} holds a trained model, which the calibrator would replace. Choose another folder.`);
}

function isLeftOver(name: string): boolean {
  const intended = intendedName(name);
  return PENDING.test(intended ?? name) || intended === DESCRIPTION;
}

async function replaceModel(folder: string, { description, weights }: ModelFiles): Promise<void> {
  await (isCalibrator(parseDescription(description)) ? checkCalibratorFolder : checkModelFolder)(folder);
  await mkdir(folder, { recursive: true }).catch((error) => Promise.reject(writeFailure(folder, error)));
  const pending = join(folder, pendingName(description) as string);
  await writeAtomically(pending, weights);
  await writeAtomically(join(folder, DESCRIPTION), description);
  await rename(pending, join(folder, WEIGHTS)).catch((error) =>
    Promise.reject(writeFailure(join(folder, WEIGHTS), error)),
  );
  for (const name of await readdir(folder)) if (isLeftOver(name)) await rm(join(folder, name), { force: true });
}

let lastSave: Promise<unknown> = Promise.resolve();

/** Saves take turns: two at once in one folder could leave one's description with the other's weights. */
export function writeModel(folder: string, files: ModelFiles): Promise<void> {
  const save = lastSave.then(() => replaceModel(folder, files));
  lastSave = save.catch(() => {});
  return save;
}

export async function readModel(folder: string): Promise<ModelFiles> {
  checkPath(folder);
  const description = await readDescription(folder);
  if (description === undefined) {
    throw new InputError(
      `There is no model in ${folder}: it has no ${DESCRIPTION}. Give the folder that \`graphsure train --out\`, \`graphsure calibrate --save\` or \`save\` wrote.`,
    );
  }
  const pending = pendingName(description);
  const weights =
    (pending && (await readIfPresent(join(folder, pending), LARGEST_WEIGHTS))) ||
    (await readIfPresent(join(folder, WEIGHTS), LARGEST_WEIGHTS));
  // A foreign model.json is the better thing to report, and reading it will.
  if (!weights && pending)
    throw new InputError(`The model in ${folder} has no ${WEIGHTS}. Copy both of its files, or train it again.`);
  return { description, weights: weights ?? new Uint8Array() };
}
