import { InputError, quote } from "../errors.ts";
import { describeEdge, describeNode } from "../graph/array-graph.ts";
import { ROLES_ATTRIBUTE } from "../graph/graphology.ts";
import type { ArrayGraph, Column } from "../graph/types.ts";
import type { Owner } from "../read/records/attribute-set.ts";
import { RECORD_LIMITS } from "../read/records/source.ts";

/** The nodes or the edges of a graph. */
export interface Rows {
  readonly owner: Owner;
  readonly count: number;
  /** A copy, from which a writer deletes the columns that its format has a place of its own for. */
  readonly columns: Map<string, Column>;
  /** Names a value, for messages. */
  describe(name: string, row: number): string;
}

export function rowsOf(graph: ArrayGraph, owner: Owner): Rows {
  const isNode = owner === "node";
  return {
    owner,
    count: isNode ? graph.nodeCount : graph.sources.length,
    columns: new Map(isNode ? graph.nodeAttributes : graph.edgeAttributes),
    describe: (name, row) => `the attribute ${quote(name)} of ${(isNode ? describeNode : describeEdge)(graph, row)}`,
  };
}

/** The graph's own attributes, among them its roles. */
export function ownAttributes({ attributes, roles }: ArrayGraph): Map<string, unknown> {
  const own = new Map(attributes);
  return roles ? own.set(ROLES_ATTRIBUTE, roles) : own;
}

/** A value's text, unless it is too long to be read back. */
export function withinLimit(text: string, describe: () => string): string {
  const most = RECORD_LIMITS.valueLength;
  if (3 * text.length <= most || new TextEncoder().encode(text).length <= most) return text;
  throw new InputError(`${describe()} is longer than the limit of ${most} bytes. Shorten or delete it.`);
}

export const describeOwn = (): string => "an attribute of the graph itself";
