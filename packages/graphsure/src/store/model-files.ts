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

function withSortedKeys(_key: string, value: unknown): unknown {
  if (typeof value !== "object" || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}

/** A checksum of a description's values, which its spacing, encoding and order of keys do not change. */
export async function contentSha256(description: object): Promise<string> {
  const text = JSON.stringify({ ...description, contentSha256: undefined }, withSortedKeys);
  return sha256(new TextEncoder().encode(text));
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
  const checksum = await contentSha256(JSON.parse(toJson(saved, 0)));
  return { description: `${toJson({ ...saved, contentSha256: checksum })}\n`, weights };
}

/** A description, unchecked; undefined if the text is not JSON. */
export function parseDescription(text: string): Record<string, unknown> | undefined {
  try {
    return { ...JSON.parse(text) };
  } catch {
    return undefined;
  }
}
