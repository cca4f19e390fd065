// The groups of Mondrian calibration, by name.
import { type Column, InputError, type Items, type Label, quote, requireAttribute, valueAt } from "@graphsure/core";
import type { Grouping } from "../method.ts";
import { rowNoun, type Scene } from "../scene.ts";
import { communityGroups } from "./communities.ts";

/** The identities of each community's rows. They are kept, since Louvain's result depends on the order of the nodes. */
export type Members = Readonly<Record<string, readonly string[]>>;

const NO_VALUE = "(no value)";

export function communityMembers(scene: Scene, pool: Int32Array, calibrationCount: number, alpha: number): Members {
  const members: string[][] = [];
  for (const [row, group] of communityGroups(
    scene,
    pool,
    calibrationCount / Math.max(1, pool.length),
    alpha,
  ).entries()) {
    members[group] ??= [];
    members[group].push(scene.identity(row));
  }
  return Object.fromEntries(members.map((identities, group) => [`community ${group + 1}`, identities]));
}

export function groupColumn(items: Items, name: string): Column {
  const column = requireAttribute(items, name, "which was named as the group");
  if (column.type !== "vector" && column.type !== "other") return column;
  throw new InputError(
    `The attribute ${quote(name)} cannot be the group: each ${rowNoun(items)} needs one text, number or boolean.`,
  );
}

/** Gives the group of a row that has this class or value. A row that is in no known community has none. */
export function groupNames(
  grouping: Grouping,
  scene: Scene,
  classes: readonly Label[],
  communities: Members = {},
): (row: number, truth: number) => string | undefined {
  if (grouping.by === "attribute") {
    const column = groupColumn(scene.items, grouping.name);
    return (row) => String(valueAt(column, row) ?? NO_VALUE);
  }
  if (grouping.by === "class") return (_, truth) => String(classes[truth]);
  const names = new Array<string | undefined>(scene.items.count).fill(undefined);
  for (const [name, identities] of Object.entries(communities))
    for (const row of scene.locate(identities)) if (row >= 0) names[row] = name;
  return (row) => names[row];
}
