// Checks on a fitted policy, which may come from a file.
import { storedVector } from "@graphsure/conformal";
import { InputError, quote } from "@graphsure/core";
import type { PolicyData } from "./kind.ts";

const REMEDY = "Train the model again.";

export function positiveSetting({ settings }: PolicyData, name: string): number {
  const value = settings[name];
  if (typeof value === "number" && value > 0 && Number.isFinite(value)) return value;
  throw new InputError(`The exit policy's ${quote(name)} must be a number above 0, but is ${quote(value)}. ${REMEDY}`);
}

export function finiteVector(data: PolicyData, name: string, length: number): Float32Array {
  const values = storedVector(data, name, length);
  if (values.every(Number.isFinite)) return values;
  throw new InputError(`The exit policy's weights ${quote(name)} are not all finite. ${REMEDY}`);
}
