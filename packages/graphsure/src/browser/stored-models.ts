// Models in the browser's IndexedDB. One record holds both files, so a save happens whole or not at all.
import { InputError, quote } from "@graphsure/core";
import { isCalibrator, type ModelFiles, parseDescription } from "../store/model-files.ts";

const [DATABASE, STORE] = ["graphsure", "models"];

export const isStoredName = (name: unknown): boolean => typeof name === "string" && /^indexeddb:\/\/./.test(name);

function openDatabase(): Promise<IDBDatabase> {
  return new Promise((resolve, reject) => {
    const request = indexedDB.open(DATABASE, 1);
    request.onupgradeneeded = () => request.result.createObjectStore(STORE);
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

/** Gives what was stored under `name`. In the same transaction, `replace` may give files to take its place. */
async function exchange(
  name: string,
  replace?: (stored: ModelFiles | undefined) => ModelFiles | undefined,
): Promise<ModelFiles | undefined> {
  let database: IDBDatabase | undefined;
  try {
    database = await openDatabase();
    const transaction = database.transaction(STORE, replace ? "readwrite" : "readonly");
    const store = transaction.objectStore(STORE);
    const request = store.get(name);
    request.onsuccess = () => {
      const files = replace?.(request.result);
      if (files) store.put(files, name);
    };
    await new Promise((resolve, reject) => {
      transaction.oncomplete = resolve;
      transaction.onabort = () => reject(transaction.error);
    });
    return request.result;
  } catch (cause) {
    throw new InputError(
      `The browser's storage refuses ${quote(name)} (${(cause as Error | null)?.name}). Allow this site to store data, or free some space.`,
      { cause },
    );
  } finally {
    database?.close();
  }
}

export async function readStored(name: string): Promise<ModelFiles> {
  const files = await exchange(name);
  if (files) return files;
  throw new InputError(
    `This browser holds no model ${quote(name)} for this site. Give the name that \`save\` was given.`,
  );
}

const holdsCalibrator = (files: ModelFiles): boolean => isCalibrator(parseDescription(files.description));

/** As in a folder, a calibrator must not take the place of a network. */
export async function writeStored(name: string, files: ModelFiles): Promise<void> {
  const mayReplace = (stored: ModelFiles | undefined): boolean =>
    !stored || !holdsCalibrator(files) || holdsCalibrator(stored);
  if (mayReplace(await exchange(name, (stored) => (mayReplace(stored) ? files : undefined)))) return;
  throw new InputError(
    `${quote(name)} holds a trained model, which the calibrator would replace. Choose another name.`,
  );
}
