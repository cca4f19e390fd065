import { quote } from "../../errors.ts";
import type { Layout } from "../records/layout.ts";
import type { Source } from "../records/source.ts";
import { parseValue } from "../xml/declarations.ts";
import { REAL } from "../xml/values.ts";
import type { Tag } from "../xml/walk.ts";

/** For each element of GEXF's viz module, the field of a layout that each of its XML attributes fills. */
export const VIZ_ELEMENTS: ReadonlyMap<string, Readonly<Record<string, string>>> = new Map<
  string,
  Record<string, string>
>([
  ["color", { r: "r", g: "g", b: "b", a: "a" }],
  ["position", { x: "x", y: "y", z: "z" }],
  ["size", { value: "size" }],
  ["thickness", { value: "thickness" }],
  ["shape", { value: "shape", uri: "uri" }],
]);

/** Adds a viz element to `layout`; false for any other element. */
export function readViz({ name, attributes, at }: Tag, layout: Layout, source: Source): boolean {
  const fields = VIZ_ELEMENTS.get(name);
  if (!fields) return false;
  for (const own in fields) {
    const text = attributes[own];
    const value = text === undefined || name === "shape" ? text : parseValue(text, fields[own], REAL, source, at);
    if (value !== undefined) layout[fields[own]] = value as number | string;
  }
  if (name === "color" && attributes.hex !== undefined) {
    const parts = /^#?([\da-f]{2})([\da-f]{2})([\da-f]{2})$/i.exec(attributes.hex.trim());
    if (parts) [layout.r, layout.g, layout.b] = parts.slice(1).map((part) => Number.parseInt(part, 16));
    else source.warn("hex", at, `the colour ${quote(attributes.hex)} is not of the form "#ff7700", and is left out.`);
  }
  return true;
}
