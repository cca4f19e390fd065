import { type InputError, quote } from "../../errors.ts";
import { describeEdge, describeNode } from "../../graph/array-graph.ts";
import { ROLES_ATTRIBUTE } from "../../graph/graphology.ts";
import type { ArrayGraph, GraphRoles } from "../../graph/types.ts";
import { LIMITS } from "../../limits.ts";
import type { ReadSettings } from "../options.ts";
import { essenceOf, findLookalikes } from "../table/spellings.ts";
import { AttributeSet } from "./attribute-set.ts";
import { Growing } from "./growing.ts";
import { warnOfPlainLayout } from "./layout.ts";
import { checkedRoles } from "./roles.ts";
import { detached, RECORD_LIMITS, type Source } from "./source.ts";

export interface EdgeRecord {
  readonly source: string;
  readonly target: string;
  readonly key: string | undefined;
  readonly directed: boolean;
}

/** Makes a graph from a file that lists nodes and edges one by one, in any order. */
export class GraphBuilder {
  readonly node: AttributeSet;
  readonly edge: AttributeSet;
  readonly keys: string[] = [];
  roles?: GraphRoles;

  private readonly attributes = new Map<string, unknown>();
  private readonly nodeOf = new Map<string, number>();
  private readonly nodePlaces = new Growing(Int32Array);
  /** Keys that an edge names before their node. Such an end is stored as -1 - index. */
  private readonly awaited = new Map<string, { index: number; at: number }>();
  private readonly sources = new Growing(Int32Array);
  private readonly targets = new Growing(Int32Array);
  private readonly directions = new Growing(Uint8Array);
  private edgeKeys: Set<string> | undefined = new Set();

  constructor(readonly source: Source) {
    this.node = new AttributeSet("node", source);
    this.edge = new AttributeSet("edge", source);
  }

  has(key: string): boolean {
    return this.nodeOf.has(key);
  }

  private passed(at: number, limit: number, what: string): InputError {
    return this.source.error(at, `the limit of ${limit} ${what} is passed. Use a part of the graph, or tables.`);
  }

  /** Returns the node's row. */
  addNode(key: string, at: number): number {
    const earlier = this.nodeOf.get(key);
    if (earlier !== undefined) {
      const first = this.source.position(this.nodePlaces.values[earlier]);
      throw this.source.error(at, `the node ${quote(key)} is repeated from ${first}. Give each node a key of its own.`);
    }
    if (this.keys.length === LIMITS.nodes) throw this.passed(at, LIMITS.nodes, "nodes");
    const own = detached(key);
    this.nodeOf.set(own, this.keys.length);
    this.nodePlaces.push(at);
    return this.keys.push(own) - 1;
  }

  /** Returns the edge's row. */
  addEdge({ source, target, key, directed }: EdgeRecord, at: number): number {
    const row = this.sources.length;
    if (row === RECORD_LIMITS.edges) throw this.passed(at, RECORD_LIMITS.edges, "edges");
    this.sources.push(this.endFor(source, at));
    this.targets.push(this.endFor(target, at));
    this.directions.push(Number(directed));
    this.addEdgeKey(key, row, at);
    return row;
  }

  private endFor(key: string, at: number): number {
    const node = this.nodeOf.get(key);
    if (node !== undefined) return node;
    if (this.awaited.size === LIMITS.nodes) throw this.passed(at, LIMITS.nodes, "nodes");
    const awaited = this.awaited.get(key) ?? { index: this.awaited.size, at };
    if (awaited.index === this.awaited.size) this.awaited.set(detached(key), awaited);
    return -1 - awaited.index;
  }

  private addEdgeKey(key: string | undefined, row: number, at: number): void {
    const keys = this.edgeKeys;
    if (!keys || (key === undefined && keys.size === 0)) return;
    if (key !== undefined && keys.size === row && !keys.has(key)) {
      keys.add(detached(key));
      return;
    }
    const cause = keys.has(key as string) ? `the edge key ${quote(key)} is repeated` : "only some edges have a key";
    this.source.warn("edge keys", at, `${cause}, so all edges are read without their keys.`);
    this.edgeKeys = undefined;
  }

  setGraphAttribute(name: string, value: unknown, at: number): void {
    if (value === undefined) return;
    if (name === ROLES_ATTRIBUTE) {
      this.roles = checkedRoles(value, this.source, at);
      return;
    }
    if (this.attributes.size === LIMITS.tableColumns) throw this.passed(at, LIMITS.tableColumns, "graph attributes");
    if (this.attributes.has(name) && this.attributes.get(name) !== value) {
      this.source.warn(`graph ${name}`, at, `the graph has more than one value for ${quote(name)}. The last is read.`);
    }
    this.attributes.set(name, value);
  }

  private resolveAwaited(): Int32Array {
    return Int32Array.from(this.awaited, ([key, { at }]) => {
      const node = this.nodeOf.get(key);
      if (node !== undefined) return node;
      const essence = essenceOf(key);
      const near = this.keys.find((other) => essenceOf(other) === essence);
      const remedy =
        near === undefined ? "Add the node or delete the edge" : `It has ${quote(near)}: write the two alike`;
      throw this.source.error(at, `an edge names the node ${quote(key)}, which the file does not have. ${remedy}.`);
    });
  }

  private warnOfLookalikeKeys(): void {
    const { keys, source, nodePlaces } = this;
    const [first, second] = findLookalikes(keys) ?? [];
    if (first === undefined || second === undefined) return;
    source.warn(
      "keys",
      nodePlaces.values[second],
      `${quote(keys[second])} differs only in case, spacing or spelling from ${quote(keys[first])} at ${source.position(nodePlaces.values[first])}. They are two nodes; if they are meant as one, write them alike.`,
    );
  }

  /** `directedIfEmpty` is the direction of a graph without edges. */
  finish(directedIfEmpty: boolean, settings: ReadSettings): ArrayGraph {
    const { keys, source, attributes, roles } = this;
    const awaited = this.resolveAwaited();
    const [sources, targets] = [this.sources, this.targets].map((ends) =>
      ends.finish().map((end) => (end < 0 ? awaited[-1 - end] : end)),
    );
    this.warnOfLookalikeKeys();
    const flags = this.directions.finish();
    const mixed = flags.includes(0) && flags.includes(1);
    const stated = mixed ? flags : flags.length > 0 ? flags[0] === 1 : directedIfEmpty;
    const nodeAttributes = this.node.finish(keys.length, (node) => describeNode({ keys }, node));
    const edgeAttributes = this.edge.finish(sources.length, (edge) => describeEdge({ keys, sources, targets }, edge));
    warnOfPlainLayout(nodeAttributes, source);
    const weight = [...edgeAttributes.keys()].find((name) => name.trim().toLowerCase() === "weight");
    if (weight !== undefined && !edgeAttributes.has("weight")) {
      source.warn(
        "weight",
        undefined,
        `the edge attribute ${quote(weight)} gives no weights unless it is named "weight".`,
      );
    }
    return {
      nodeCount: keys.length,
      keys,
      sources,
      targets,
      directed: settings.directed ?? stated,
      nodeAttributes,
      edgeAttributes,
      ...(this.edgeKeys?.size && { edgeKeys: [...this.edgeKeys] }),
      ...(attributes.size > 0 && { attributes }),
      ...(roles && { roles }),
    };
  }
}
