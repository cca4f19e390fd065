// Mondrian groups from Louvain communities, as in RR-GNN, with those too small to calibrate merged.
import { InputError, isDirectedEdge } from "@graphsure/core";
import type { Scene } from "../scene.ts";

/** A group should expect this many times 1 / alpha calibration rows. */
const MISSES_EXPECTED = 5;

interface Group {
  /** Its rows in the pool. */
  size: number;
  /** The number of edges to each other group, which may since have merged. */
  readonly links: Map<Group, number>;
  mergedInto?: Group;
  /** Its latest place in the queue of its size. */
  place?: number;
}

function newGroup(): Group {
  return { size: 0, links: new Map() };
}

function current(group: Group): Group {
  let root = group;
  while (root.mergedInto) root = root.mergedInto;
  for (let at = group; at.mergedInto; ) {
    const next = at.mergedInto;
    at.mergedInto = root;
    at = next;
  }
  return root;
}

function link(links: Map<Group, number>, to: Group, edges: number): void {
  links.set(to, (links.get(to) ?? 0) + edges);
}

function merge(group: Group, into: Group): void {
  group.mergedInto = into;
  into.size += group.size;
  for (const [other, edges] of group.links) if (current(other) !== into) link(into.links, current(other), edges);
  group.links.clear();
}

/** The group with which this one shares most edges, if any. */
function closest(group: Group): Group | undefined {
  const shared = new Map<Group, number>();
  for (const [other, edges] of group.links) if (current(other) !== group) link(shared, current(other), edges);
  let [best, most] = [undefined as Group | undefined, 0];
  for (const [other, edges] of shared) if (edges > most) [best, most] = [other, edges];
  return best;
}

/** Smallest first. A group's links are read only when it at least doubles, so the work is near linear. */
function mergeSmall(groups: readonly Group[], least: number): void {
  const queues: Group[][] = [];
  const enqueue = (group: Group): void => {
    if (group.size >= least) return;
    queues[group.size] ??= [];
    group.place = queues[group.size].push(group) - 1;
  };
  groups.forEach(enqueue);
  const rest = newGroup();
  for (let size = 0; size < queues.length; size++) {
    for (const [place, group] of (queues[size] ?? []).entries()) {
      if (group.mergedInto || group.size !== size || group.place !== place) continue;
      const neighbour = closest(group);
      merge(group, neighbour ?? rest);
      if (neighbour) enqueue(neighbour);
    }
  }
  const others = groups.filter((group) => !group.mergedInto);
  if (rest.size >= least || others.length === 0) return;
  const smallest = others.reduce((best, group) => (group.size < best.size ? group : best));
  merge(rest, smallest);
}

/** A directed edge has its source's community, and another the one that its ends share. The rest form one group. */
function unmergedGroups(scene: Scene): { groups: Group[]; ofRow: Group[] } {
  const { graph, level } = scene.items;
  const communities = scene.communities();
  const groups = Array.from({ length: communities.reduce((most, one) => Math.max(most, one + 1), 0) }, newGroup);
  const ofNode = Array.from(communities, (community) => groups[community]);
  const crossing = newGroup();
  const ofEdge: Group[] = [];
  for (let edge = 0; edge < graph.sources.length; edge++) {
    const source = ofNode[graph.sources[edge]];
    const target = ofNode[graph.targets[edge]];
    if (level === "edge") ofEdge.push(source === target || isDirectedEdge(graph, edge) ? source : crossing);
    if (source === target) continue;
    link(source.links, target, 1);
    link(target.links, source, 1);
  }
  return { groups: [...groups, crossing], ofRow: level === "edge" ? ofEdge : ofNode };
}

/** Every row's group, from 0 for the one with most rows. Each holds at least `least` of the pool, or is the only one. */
export function mergedCommunities(scene: Scene, pool: Int32Array, least: number): Int32Array {
  if (scene.items.level === "graph") {
    throw new InputError(
      "Whole graphs belong to no community. Group (--group) them by class or by an attribute, or not at all.",
    );
  }
  const { groups, ofRow } = unmergedGroups(scene);
  for (const row of pool) ofRow[row].size++;
  mergeSmall(groups, least);
  const rowCounts = new Map<Group, number>();
  for (const group of ofRow) link(rowCounts, current(group), 1);
  const numbers = new Map([...rowCounts].sort((a, b) => b[1] - a[1]).map(([group], at) => [group, at]));
  return new Int32Array(ofRow.length).map((_, row) => numbers.get(current(ofRow[row])) as number);
}

/**
 * Every row's group, merged until each expects 5 / alpha calibration rows. `pool` is the calibration rows and all rows
 * to be predicted, so the groups do not depend on which is which, and the guarantee holds within each.
 */
export function communityGroups(scene: Scene, pool: Int32Array, calibrationShare: number, alpha: number): Int32Array {
  // The margin only makes up for rounding.
  return mergedCommunities(scene, pool, (MISSES_EXPECTED / alpha / calibrationShare) * (1 - 1e-12));
}
