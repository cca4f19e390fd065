import { InputError } from "../errors.ts";
import { RECORD_LIMITS } from "../read/records/source.ts";

/** Leaves room for the lists and objects that hold a value in a file. */
const DEEPEST = RECORD_LIMITS.nesting - 10;

/** Large numbers get an exponent, since a long row of digits reads as an identifier. */
export function numberText(value: number): string {
  return Math.abs(value) > Number.MAX_SAFE_INTEGER ? value.toExponential() : String(value);
}

/** Few digits that give the same 32-bit number: 0.1, not 0.10000000149011612. */
function shortened(value: number): number {
  if (Number.isInteger(value) || !Number.isFinite(value)) return value;
  const short = Number(value.toPrecision(7));
  return Math.fround(short) === value ? short : Number(value.toPrecision(9));
}

/** JSON has no word for infinity, but JavaScript and Python read 1e999 as that. */
function jsonNumber(value: number): string {
  if (Number.isFinite(value)) return numberText(value);
  return Number.isNaN(value) ? "null" : value > 0 ? "1e999" : "-1e999";
}

/** An attribute's value as JSON. `describe` names it for a message. */
export function jsonText(value: unknown, describe: () => string, depth = 0): string {
  if (typeof value === "number") return jsonNumber(value);
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value === "boolean" || typeof value === "bigint") return String(value);
  if (value === undefined || value === null) return "null";
  if (value instanceof Date) return jsonNumber(value.getTime());
  if (value instanceof Float32Array) return `[${Array.from(value, (entry) => jsonNumber(shortened(entry)))}]`;
  if (depth > DEEPEST) {
    throw new InputError(
      `${describe()} holds itself, or is nested deeper than ${DEEPEST} levels. Flatten or delete it.`,
    );
  }
  const inner = (entry: unknown): string => jsonText(entry, describe, depth + 1);
  if (Array.isArray(value) || ArrayBuffer.isView(value)) return `[${Array.from(value as unknown[], inner)}]`;
  const kind = Object.prototype.toString.call(value).slice(8, -1);
  if (kind !== "Object") {
    throw new InputError(
      `${describe()} holds a ${kind}, which no file can. Make it a list or plain object, or delete it.`,
    );
  }
  const entries = Object.entries(value).filter(([, entry]) => entry !== undefined);
  return `{${entries.map(([name, entry]) => `${JSON.stringify(name)}:${inner(entry)}`)}}`;
}
