import { quoteList } from "../../errors.ts";
import type { Column } from "../../graph/types.ts";
import type { AttributeSet } from "./attribute-set.ts";
import type { Source } from "./source.ts";

/** The attribute that holds how a node or edge is drawn. Its values are objects, which no model takes as features. */
export const LAYOUT_ATTRIBUTE = "viz";
export const LAYOUT_REASON = "it holds how the graph is drawn";

export type Layout = Record<string, number | string>;

/** The ids of the keys under which Gephi puts a node's layout in GraphML. It adds "z" at times. */
export const GRAPHML_LAYOUT: readonly string[] = ["x", "y", "size", "r", "g", "b"];

export function setLayout(attributes: AttributeSet, row: number, layout: Layout, at: number): void {
  if (Object.keys(layout).length === 0) return;
  const attribute = attributes.builtIn(LAYOUT_ATTRIBUTE, at);
  attribute.unusable = LAYOUT_REASON;
  attribute.set(row, layout, at);
}

/** Where a format has no place of its own for layout, only the names tell, and they could be data. */
export function warnOfPlainLayout(columns: ReadonlyMap<string, Column>, source: Source): void {
  const names = [...GRAPHML_LAYOUT, "z", "color"].filter((name) => columns.has(name));
  if (names.length < 2) return;
  source.warn(
    "layout",
    undefined,
    `the node attributes ${quoteList(names)} may only say how the graph is drawn, but count as data. To keep them from a model, name its features (--features).`,
  );
}
