// A model as its two files. docs/models.md describes the format, and read-model.ts reads it.
import { toJson } from "../json.ts";
import type { ModelState } from "../model-state.ts";
import { encodeSafetensors } from "./safetensors.ts";

export const FORMAT = "graphsure-model";
export const FORMAT_VERSION = 1;

export interface ModelFiles {
  /** The text of model.json. */
  readonly description: string;
  readonly weights: Uint8Array;
}

export async function sha256(bytes: Uint8Array): Promise<string> {
  const digest = new Uint8Array(await crypto.subtle.digest("SHA-256", bytes as BufferSource));
  return Array.from(digest, (byte) => byte.toString(16).padStart(2, "0")).join("");
}

export async function toModelFiles({ weights: tensors, report, ...rest }: ModelState): Promise<ModelFiles> {
  const weights = encodeSafetensors(tensors);
  // Without the timing, the same seed gives the same bytes.
  const saved = {
    format: FORMAT,
    version: FORMAT_VERSION,
    weightsSha256: await sha256(weights),
    report: { ...report, msPerEpoch: undefined },
    ...rest,
  };
  return { description: `${toJson(saved)}\n`, weights };
}

/** A description, unchecked; undefined if the text is not JSON. */
export function parseDescription(
  text: string,
): { format?: unknown; version?: unknown; weightsSha256?: unknown } | undefined {
  try {
    return { ...JSON.parse(text) };
  } catch {
    return undefined;
  }
}
