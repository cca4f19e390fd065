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
