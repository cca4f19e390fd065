// A model as its two files. docs/models.md describes the format, and read-model.ts reads it.
import { InputError } from "@graphsure/core";
import type { Snapshot } from "@graphsure/gnn";
import { toJson } from "../json.ts";
import type { ConformalState } from "../predictor/state.ts";
import { encodeSafetensors } from "./safetensors.ts";

export const FORMAT = "graphsure-model";
export const FORMAT_VERSION = 1;

/** Before the names of a corrector's weights. */
export const CORRECTOR_PREFIX = "corrector/";

export interface ModelFiles {
  /** The text of model.json. */
  readonly description: string;
  readonly weights: Uint8Array;
}

export async function sha256(bytes: Uint8Array): Promise<string> {
  if (!globalThis.crypto?.subtle)
    throw new InputError("A model's checksums need a secure page. Serve this one over HTTPS, or from localhost.");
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

export async function toModelFiles(
  state: ConformalState & { readonly report: object; readonly weights?: Snapshot },
): Promise<ModelFiles> {
  const { weights: tensors = [], report, method, calibration, graph, ...rest } = state;
  const { corrector } = method;
  const correctors = Array.from(
    corrector?.weights ?? [],
    ([name, tensor]) => [CORRECTOR_PREFIX + name, tensor] as const,
  );
  const weights = encodeSafetensors(new Map([...tensors, ...correctors]));
  // Without the timing, the same seed gives the same bytes.
  const saved = {
    format: FORMAT,
    version: FORMAT_VERSION,
    weightsSha256: await sha256(weights),
    report: { ...report, msPerEpoch: undefined },
    ...rest,
    method: { ...method, corrector: corrector && { ...corrector, weights: undefined } },
    calibration,
    graph,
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

/** A calibrator has the files of a model, but no network. */
export function isCalibrator(description: Readonly<Record<string, unknown>> | undefined): boolean {
  return description?.kind === "calibrator";
}
