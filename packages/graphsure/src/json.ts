/** JSON in which an unbounded number is the string "Infinity" or "-Infinity". NaN is a fault, and never written. */
export function toJson(value: unknown, indent = 2): string {
  const replace = (key: string, item: unknown): unknown => {
    if (ArrayBuffer.isView(item)) return Array.from(item as Float64Array);
    if (typeof item !== "number" || Number.isFinite(item)) return item;
    if (Number.isNaN(item)) throw new Error(`The value of "${key}" is NaN.`);
    return String(item);
  };
  return JSON.stringify(value, replace, indent);
}

/** Labels as JSON can hold them: an unknown one is null. */
export function withNulls(values: Float64Array): (number | null)[] {
  return Array.from(values, (value) => (Number.isNaN(value) ? null : value));
}

export function withoutNulls(values: readonly (number | null)[]): Float64Array {
  return Float64Array.from(values, (value) => value ?? Number.NaN);
}

/** Undefined unless it is text, UTF-8, or UTF-16 with its mark, which is what a redirection in Windows PowerShell writes. */
export function messageText(given: string | Uint8Array): string | undefined {
  if (typeof given === "string") return given.replace(/^\ufeff/, "");
  const encoding = given[0] === 0xff ? "utf-16le" : given[0] === 0xfe ? "utf-16be" : "utf-8";
  try {
    // As a stream, so that a cut within a character shows as a cut.
    return new TextDecoder(encoding, { fatal: true }).decode(given, { stream: true });
  } catch {
    return undefined;
  }
}

/** A site's name comes early in its messages, and so outlives most cuts. */
export function siteNamedIn(text: string): string | undefined {
  return /"site"\s{0,9}:\s{0,9}"([^"]{1,200})"/.exec(text)?.[1];
}
