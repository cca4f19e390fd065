import { InputError, quote } from "@graphsure/core";
import { fetchBytes, toUrl, urlName } from "@graphsure/core/browser";
import type { Platform } from "../platform.ts";
import type { ModelFiles } from "../store/model-files.ts";
import { isStoredName, readStored, writeStored } from "./stored-models.ts";

/** The folder's query, which may hold a token, goes with each file. */
async function fetchModel(folder: URL): Promise<ModelFiles> {
  const fetchFile = async (name: string): Promise<Uint8Array> => {
    const file = new URL(folder);
    file.pathname = folder.pathname.replace(/\/?$/, `/${name}`);
    return (await fetchBytes(file)).bytes;
  };
  const description = new TextDecoder().decode(await fetchFile("model.json"));
  return { description, weights: await fetchFile("weights.safetensors") };
}

async function readModel(folder: string): Promise<ModelFiles> {
  if (!globalThis.crypto?.subtle)
    throw new InputError("A model's checksums need a secure page. Serve this one over HTTPS, or from localhost.");
  return isStoredName(folder) ? readStored(folder) : fetchModel(toUrl(folder));
}

async function writeModel(folder: string, files: ModelFiles): Promise<void> {
  if (isStoredName(folder)) return writeStored(folder, files);
  throw new InputError(
    `A browser cannot write to the folder ${quote(folder)}. Keep the model in its storage, with save("indexeddb://NAME").`,
  );
}

export const browserPlatform: Platform = { readModel, writeModel, progressBar: async () => undefined };

/** A platform that reads this model, and the name to give it: messages repeat that, so it has no query. */
export function openSaved(given: string | URL): { platform: Platform; name: string } {
  const folder = given instanceof URL ? given.href : given;
  if (typeof folder !== "string" || folder === "")
    throw new InputError(`A model's folder must be a URL or "indexeddb://NAME", not ${quote(folder)}.`);
  const platform = { ...browserPlatform, readModel: () => readModel(folder) };
  return { platform, name: isStoredName(folder) ? folder : urlName(toUrl(folder)) };
}
