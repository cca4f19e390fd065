import { quote } from "../../errors.ts";
import type { GraphRoles } from "../../graph/types.ts";
import type { Source } from "./source.ts";

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function isTextList(value: unknown): value is string[] {
  return Array.isArray(value) && value.every((entry) => typeof entry === "string");
}

const oneOf =
  (...choices: string[]) =>
  (value: unknown): boolean =>
    choices.includes(value as string);

const CHECKS: Record<string, (value: unknown) => boolean> = {
  target: (value: unknown): boolean => typeof value === "string",
  level: oneOf("node", "edge", "graph"),
  task: oneOf("classification", "regression", "multilabel"),
  metric: oneOf("accuracy", "auc", "averagePrecision", "rmse", "r2"),
  labels: isTextList,
  splits: isTextList,
  predictions: isTextList,
};

/** The roles that a file states. */
export function checkedRoles(roles: unknown, source: Source, at: number): GraphRoles {
  const refuse = (cause: string): Error =>
    source.error(at, `in the graph's roles ("graphsure"), ${cause}. Mend or delete them.`);
  if (!isRecord(roles)) throw refuse(`an object is expected, not ${quote(roles)}`);
  for (const [name, accepts] of Object.entries(CHECKS)) {
    if (roles[name] !== undefined && !accepts(roles[name])) throw refuse(`${name} cannot be ${quote(roles[name])}`);
  }
  return roles;
}
