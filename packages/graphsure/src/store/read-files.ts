// Checks a saved folder's two files, field by field. Nothing in them is run.
import { InputError, quote } from "@graphsure/core";
import type { Snapshot } from "@graphsure/gnn";
import type { z } from "zod";
import type { ConformalState } from "../predictor/state.ts";
import { conformalState } from "./conformal-schema.ts";
import {
  CORRECTOR_PREFIX,
  contentSha256,
  FORMAT,
  FORMAT_VERSION,
  type ModelFiles,
  parseDescription,
  sha256,
} from "./model-files.ts";
import { decodeSafetensors } from "./safetensors.ts";

const RESTORE = "Restore it, or train the model again.";

function parsed<T>(schema: z.ZodType<T>, raw: unknown): T {
  const result = schema.safeParse(raw);
  if (result.success) return result.data;
  const [{ path, message }] = result.error.issues;
  throw new InputError(`model.json is damaged at ${quote(path.join("."))}: ${message}. ${RESTORE}`);
}

/** `schemaFor` gives the schema of the fields that are not the conformal state's, and may refuse the description. */
export async function fromFiles<T>(
  files: ModelFiles,
  schemaFor: (raw: Readonly<Record<string, unknown>>) => z.ZodType<T>,
): Promise<T & ConformalState & { readonly weights: Snapshot }> {
  const raw = parseDescription(files.description);
  if (!raw) throw new InputError(`model.json is cut off or is not JSON. ${RESTORE}`);
  if (raw.format !== FORMAT)
    throw new InputError(
      "model.json was not written by Graphsure. Give the folder that `graphsure train --out` or `save` wrote.",
    );
  if (typeof raw.version === "number" && raw.version > FORMAT_VERSION) {
    throw new InputError(
      `model.json has the format version ${quote(raw.version)}, and this release reads version ${FORMAT_VERSION}. Upgrade Graphsure.`,
    );
  }
  if (raw.version !== FORMAT_VERSION) throw new InputError(`model.json is damaged at "version". ${RESTORE}`);
  // Nesting too deep to walk has no checksum, and must not reach the schemas.
  const checksum = await contentSha256(raw).catch(() => undefined);
  const state = checksum === undefined ? undefined : { ...parsed(schemaFor(raw), raw), ...parsed(conformalState, raw) };
  // One wrong digit in the threshold would void the guarantee unseen.
  if (!state || checksum !== raw.contentSha256)
    throw new InputError(`model.json has been changed since it was saved: its checksum does not match. ${RESTORE}`);
  if ((await sha256(files.weights)) !== raw.weightsSha256) {
    throw new InputError(
      `weights.safetensors is cut off, altered or another model's: its checksum is not the one in model.json. ${RESTORE}`,
    );
  }
  const tensors = [...decodeSafetensors(files.weights)];
  const { corrector } = state.method;
  const isCorrectors = (name: string): boolean => corrector !== undefined && name.startsWith(CORRECTOR_PREFIX);
  const own = tensors.flatMap(([name, tensor]) =>
    isCorrectors(name) ? [[name.slice(CORRECTOR_PREFIX.length), tensor] as const] : [],
  );
  return {
    ...state,
    method: { ...state.method, corrector: corrector && { ...corrector, weights: new Map(own) } },
    weights: new Map(tensors.filter(([name]) => !isCorrectors(name))),
  };
}
