// Thresholds from labels that nothing else has seen: one for all rows, one for each group, or one for each row.
import {
  InputError,
  type Items,
  type Label,
  type Labels,
  labelsAt,
  quote,
  quoteList,
  requireAttribute,
  type Warn,
} from "@graphsure/core";
import type { Method } from "../method.ts";
import { conformalThreshold, labelsNeeded, type Threshold } from "../rank.ts";
import { rowNoun, type Scene } from "../scene.ts";
import { type Scored, scoresOfTruths, type Thresholds } from "../scored.ts";
import { communityMembers, groupNames, type Members } from "./groups.ts";
import { napsThresholds } from "./naps.ts";
import { controlMissedShare } from "./risk.ts";
import { weightedThresholds } from "./weighted.ts";

export interface GroupThreshold extends Omit<Threshold, "alpha"> {
  readonly name: string;
}

/** Plain data. The threshold is that of all calibration rows together. Lists follow the order of those rows. */
export interface Calibration extends Threshold {
  /** Empty for many labels. */
  readonly scores: ArrayLike<number>;
  readonly groups?: readonly GroupThreshold[];
  /** Each row's place in `groups`. */
  readonly groupOf?: ArrayLike<number>;
  readonly communities?: Members;
  readonly weights?: ArrayLike<number>;
}

export interface CalibrationJob {
  readonly method: Method;
  readonly scored: Scored;
  readonly scene: Scene;
  readonly classes: readonly Label[];
  readonly warn: Warn;
}

export function importanceOf(items: Items, name: string, rows?: Int32Array): Float64Array {
  const column = requireAttribute(items, name, "which was named as the importance");
  const remedy = "Give each one a finite number that is not negative";
  if (column.type !== "number") throw new InputError(`The importance ${quote(name)} does not hold numbers. ${remedy}.`);
  const bad = column.values.findIndex((weight) => !(weight >= 0 && weight < Number.POSITIVE_INFINITY));
  if (bad >= 0) {
    const found = Number.isNaN(column.values[bad]) ? "missing" : column.values[bad];
    throw new InputError(`The importance ${quote(name)} of ${items.describe(bad)} is ${found}. ${remedy}.`);
  }
  return rows ? Float64Array.from(rows, (row) => column.values[row]) : column.values;
}

function warnOfSmallGroups(names: readonly string[], alpha: number, warn: Warn): void {
  if (names.length === 0) return;
  warn(
    `At alpha ${alpha}, a group needs at least ${labelsNeeded(alpha)} calibration labels. These have fewer, so their threshold is infinite: ${quoteList(names)}. Label more, merge groups, or raise alpha.`,
  );
}

/** `pool` is every row whose label shaped nothing: the calibration rows, and all that are to be predicted. */
export function calibrateRows(job: CalibrationJob, labels: Labels<"calibration">, pool: () => Int32Array): Calibration {
  const { method, scored, scene, classes, warn } = job;
  const { alpha, grouping, weighting, task } = method;
  const { rows, values } = labels;
  const scores = task === "multilabel" ? new Float64Array(0) : scoresOfTruths(scored, rows, values);
  const thresholdOf = (places: readonly number[] | undefined, onWarning: Warn): Threshold => {
    if (task === "multilabel" && scored.scores)
      return controlMissedShare(scored.scores, places ? labelsAt(labels, places) : labels, alpha, onWarning);
    return conformalThreshold(places?.map((at) => scores[at]) ?? scores, alpha, { onWarning });
  };
  const overall = { ...thresholdOf(undefined, warn), scores };
  if (weighting?.by === "attribute") return { ...overall, weights: importanceOf(scene.items, weighting.name, rows) };
  if (!grouping) return overall;

  const communities = grouping.by === "community" ? communityMembers(scene, pool(), rows.length, alpha) : undefined;
  const nameOf = groupNames(grouping, scene, classes, communities);
  // Every class and community is listed, even without a calibration row.
  const listed = grouping.by === "class" ? classes.map(String) : Object.keys(communities ?? {});
  const places = new Map(listed.map((name): [string, number[]] => [name, []]));
  for (const [at, row] of rows.entries()) {
    const name = nameOf(row, values[at]) as string;
    if (!places.get(name)?.push(at)) places.set(name, [at]);
  }
  const groupOf = new Int32Array(rows.length);
  const groups = [...places].map(([name, own], group): GroupThreshold => {
    for (const at of own) groupOf[at] = group;
    const { count, rank, threshold } = thresholdOf(own, () => {});
    return { name, count, rank, threshold };
  });
  const small = groups.filter(({ threshold }) => threshold === Number.POSITIVE_INFINITY).map(({ name }) => name);
  if (Number.isFinite(overall.threshold)) warnOfSmallGroups(small, alpha, warn);
  return { ...overall, groups, groupOf, communities };
}

function groupThresholds(job: CalibrationJob, calibration: Calibration): Thresholds {
  const { method, scene, classes, warn } = job;
  const { groups = [], communities, threshold } = calibration;
  if (!method.grouping) return threshold;
  if (method.grouping.by === "class") return { by: "class", values: Float64Array.from(groups, (one) => one.threshold) };
  const known = new Map(groups.map((one) => [one.name, one.threshold]));
  const nameOf = groupNames(method.grouping, scene, classes, communities);
  const unknown = new Set<string>();
  const values = new Float64Array(scene.items.count).map((_, row) => {
    const name = nameOf(row, 0);
    if (name === undefined) return threshold;
    if (!known.has(name)) unknown.add(name);
    return known.get(name) ?? Number.POSITIVE_INFINITY;
  });
  warnOfSmallGroups([...unknown], method.alpha, warn);
  return { by: "row", values };
}

/** `calibrationRows` gives where the calibration rows are in this scene, or -1. */
export function thresholdsFor(
  job: CalibrationJob,
  calibration: Calibration,
  calibrationRows: () => Int32Array,
): Thresholds {
  const { method, scene, warn } = job;
  const { weighting, alpha } = method;
  if (!weighting) return groupThresholds(job, calibration);
  const { scores, weights = [] } = calibration;
  const nearby = (): Float64Array => {
    const rows = calibrationRows();
    const present = Float64Array.from(scores).filter((_, at) => rows[at] >= 0);
    return napsThresholds(
      scene.neighbours(),
      rows.filter((row) => row >= 0),
      present,
      alpha,
    );
  };
  const weighed = (name: string): Float64Array => {
    const thresholdAt = weightedThresholds(scores, weights, alpha);
    return importanceOf(scene.items, name).map((weight) => thresholdAt(weight));
  };
  const values = weighting.by === "hops" ? nearby() : weighed(weighting.name);
  const unbounded = values.filter((threshold) => threshold === Number.POSITIVE_INFINITY).length;
  if (unbounded > 0 && Number.isFinite(calibration.threshold)) {
    const cause =
      weighting.by === "hops" ? "have too few calibration labels within two hops" : "outweigh the calibration labels";
    warn(
      `${unbounded} of ${values.length} ${rowNoun(scene.items)}s ${cause}, so their threshold is infinite. Label more, raise alpha, or calibrate without weights.`,
    );
  }
  return { by: "row", values };
}
