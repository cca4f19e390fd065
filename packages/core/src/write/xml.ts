// What the writers of GEXF and GraphML share.
import { InputError, quote } from "../errors.ts";
import { keyOf } from "../graph/array-graph.ts";
import { valueAt } from "../graph/columns.ts";
import type { ArrayGraph, Column } from "../graph/types.ts";
import { LAYOUT_ATTRIBUTE, type Layout } from "../read/records/layout.ts";
import { isRecord } from "../read/records/roles.ts";
import { NOTE_TARGET, type Note } from "../read/xml/declarations.ts";
import { jsonText, numberText } from "./json-text.ts";
import { describeOwn, type Rows, withinLimit } from "./rows.ts";

export const XML_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>';

const FORBIDDEN = /[^\t\n\r\u0020-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u;
const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

export function fitsXml(text: string): boolean {
  return !FORBIDDEN.test(text);
}

/** Text for an XML attribute or element. Tabs and line ends are escaped too, or a parser would change them. */
export function escaped(text: string, describe: () => string): string {
  const forbidden = FORBIDDEN.exec(text)?.[0];
  if (forbidden !== undefined) {
    const code = forbidden.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0");
    throw new InputError(
      `${describe()} has the character U+${code}, which XML forbids. Remove it, or write a .json file.`,
    );
  }
  const entityOf = (character: string): string => ENTITIES[character] ?? `&#${character.charCodeAt(0)};`;
  return withinLimit(text.replace(/[&<>"\t\n\r]/g, entityOf), describe);
}

/** JSON that XML can hold anywhere: it escapes ">" and the two forbidden characters that JSON lets pass. */
function xmlSafeJson(value: unknown, describe: () => string): string {
  const escapeOf = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return jsonText(value, describe).replace(/[>\ufffe\uffff]/g, escapeOf);
}

export function nodeId(graph: ArrayGraph, node: number): string {
  const key = keyOf(graph, node);
  return escaped(key, () => `the node key ${quote(key)}`);
}

/** The id, source and target in an edge's tag. */
export function edgeIds(graph: ArrayGraph, edge: number): string {
  const key = graph.edgeKeys?.[edge];
  const id = key === undefined ? "" : `id="${escaped(key, () => `the edge key ${quote(key)}`)}" `;
  return `${id}source="${nodeId(graph, graph.sources[edge])}" target="${nodeId(graph, graph.targets[edge])}"`;
}

/** A declared attribute. Its name and its values are escaped. */
export interface Field {
  readonly id: string;
  readonly name: string;
  readonly type: "long" | "double" | "boolean" | "string";
  textAt(row: number): string | undefined;
}

const holdsJson = ({ type }: Column): boolean => type === "vector" || type === "other";

function typeOf(column: Column): Field["type"] {
  if (column.type !== "number") return column.type === "boolean" ? "boolean" : "string";
  return column.values.every((value) => Number.isSafeInteger(value) || Number.isNaN(value)) ? "long" : "double";
}

export function fieldsOf({ owner, columns, describe }: Rows): Field[] {
  return Array.from(columns, ([name, column], at) => ({
    id: `${owner[0]}${at}`,
    name: escaped(name, () => `the name of the ${owner} attribute ${quote(name)}`),
    type: typeOf(column),
    textAt(row: number): string | undefined {
      const value = valueAt(column, row);
      if (value === undefined) return undefined;
      if (column.type === "number") return numberText(value as number);
      const where = (): string => describe(name, row);
      return escaped(holdsJson(column) ? xmlSafeJson(value, where) : String(value), where);
    },
  }));
}

/** The processing instruction, which other programs pass over; nothing if there is nothing to say. */
export function noteLines(attributes: ReadonlyMap<string, unknown>, nodes: Rows, edges: Rows): string[] {
  const [node, edge] = [nodes, edges].map(({ columns }) =>
    [...columns].filter(([, column]) => holdsJson(column)).map(([name]) => name),
  );
  if (attributes.size + node.length + edge.length === 0) return [];
  const note: Note = { attributes: Object.fromEntries(attributes), node, edge };
  return [`<?${NOTE_TARGET} ${withinLimit(xmlSafeJson(note, describeOwn), describeOwn)}?>`];
}

/** Takes the layouts out of the columns, if the format has a place for each one, as `fits` tells. */
export function takeLayouts(
  { columns }: Rows,
  fits: (layout: Layout) => boolean,
): readonly (Layout | undefined)[] | undefined {
  const column = columns.get(LAYOUT_ATTRIBUTE);
  if (column?.type !== "other") return undefined;
  const isLayout = (value: unknown): boolean =>
    isRecord(value) && Object.keys(value).length > 0 && fits(value as Layout);
  if (!column.values.every((value) => value === undefined || isLayout(value))) return undefined;
  columns.delete(LAYOUT_ATTRIBUTE);
  return column.values as (Layout | undefined)[];
}
