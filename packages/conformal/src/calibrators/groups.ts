// The groups of Mondrian calibration, by name.
import { InputError, type Label, quote, requireAttribute, valueAt } from "@graphsure/core";
import type { Grouping } from "../method.ts";
import type { Scene } from "../scene.ts";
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

/** Gives the group of a row that has this class or value. A row that is in no known community has none. */
export function groupNames(
  grouping: Grouping,
  scene: Scene,
  classes: readonly Label[],
  communities: Members = {},
): (row: number, truth: number) => string | undefined {
  if (grouping.by === "attribute") {
    const column = requireAttribute(scene.items, grouping.name, "which was named as the group");
    if (column.type === "vector" || column.type === "other")
      throw new InputError(
        `The attribute ${quote(grouping.name)} cannot be the group: each ${scene.items.level} needs one text, number or boolean.`,
      );
    return (row) => String(valueAt(column, row) ?? NO_VALUE);
  }
  if (grouping.by === "class") return (_, truth) => String(classes[truth]);
  const names = new Array<string | undefined>(scene.items.count).fill(undefined);
  for (const [name, identities] of Object.entries(communities))
    for (const row of scene.locate(identities)) if (row >= 0) names[row] = name;
  return (row) => names[row];
}
