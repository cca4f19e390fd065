// Measures finished sets or intervals against test labels. Nothing here feeds back into a model.
import { degreesOf, type Label, type Labels, meanOf, type Task } from "@graphsure/core";
import { type Answers, areSets } from "../answers.ts";
import type { Scene } from "../scene.ts";
import type { Estimates } from "../scores/score.ts";
import { coverageBand } from "./band.ts";
import { intervalWidths, probabilityQuality, setSizes } from "./measures.ts";
import { worstSlab } from "./slab.ts";
import { byCommunity, byLabel, byRange, type Outcomes, outcomesOf, slicesOf } from "./slices.ts";
import type { Audit, Slice } from "./types.ts";

interface Ranked {
  readonly count: number;
  readonly rank: number;
}

export interface AuditInput {
  readonly task: Task;
  readonly alpha: number;
  /** Empty for numbers. */
  readonly classes: readonly Label[];
  readonly scene: Scene;
  /** Like `answers`, for every row of the scene. */
  readonly estimates: Estimates;
  readonly answers: Answers;
  readonly labels: Labels<"test">;
  /** Leave it out where thresholds do not come from the rank rule, as with weights: then there is no band. */
  readonly calibration?: Ranked & { readonly groups?: readonly (Ranked & { readonly name: string })[] };
  /** Needed with `groups`. A group that they do not list has no calibration row, and so an infinite threshold. */
  readonly groupOf?: (row: number, truth: number) => string;
}

const UNCALIBRATED: Ranked = { count: 0, rank: 1 };

function bands(
  { task, labels, calibration, groupOf }: AuditInput,
  outcomes: Outcomes,
): Pick<Audit, "band" | "byGroup"> {
  const { rows, values } = labels;
  if (!calibration || task === "multilabel") return { byGroup: [] };
  if (!calibration.groups?.length)
    return { band: coverageBand([{ ...calibration, tested: rows.length }]), byGroup: [] };
  if (!groupOf) throw new Error("An audit of groups needs groupOf.");
  const ranks = new Map<string, Ranked>(calibration.groups.map((group) => [group.name, group]));
  const nameOfRow = Array.from(rows, (row, at) => groupOf(row, values[at]));
  const names = [...new Set([...ranks.keys(), ...nameOfRow])];
  const positions = new Map(names.map((name, at) => [name, at]));
  const slices = slicesOf(outcomes, names, (at) => positions.get(nameOfRow[at]) as number);
  const strata = slices.map(({ name, count }) => ({ ...(ranks.get(name) ?? UNCALIBRATED), tested: count }));
  return {
    band: coverageBand(strata),
    byGroup: slices.map((slice, at) => ({ ...slice, band: coverageBand([strata[at]]) })),
  };
}

function byClass({ task, classes, answers, labels }: AuditInput, outcomes: Outcomes): Slice[] {
  if (!areSets(answers)) return [];
  const names = classes.map(String);
  if (task === "multilabel") return byLabel(answers, labels, outcomes.sizes, names);
  return slicesOf(outcomes, names, (at) => labels.values[at]);
}

export function audit(input: AuditInput): Audit {
  const { task, alpha, scene, estimates, answers, labels } = input;
  const { rows } = labels;
  if (rows.length === 0)
    return { alpha, count: 0, byGroup: [], byClass: [], byDegree: [], byCommunity: [], bySize: [] };
  const outcomes = outcomesOf(answers, labels, task === "multilabel");
  const { covered, sizes } = outcomes;
  const degrees = degreesOf(scene.items);
  const slab = worstSlab(outcomes, scene.features().columns > 0 ? scene.features() : estimates, rows, scene.seed);
  return {
    alpha,
    count: rows.length,
    coverage: meanOf(covered),
    ...bands(input, outcomes),
    byClass: byClass(input, outcomes),
    byDegree:
      scene.items.graph.sources.length > 0
        ? byRange(
            outcomes,
            sizes.map((_, at) => degrees[rows[at]]),
          )
        : [],
    byCommunity: byCommunity(outcomes, scene, rows),
    bySize: byRange(outcomes, sizes),
    ...(slab && { worstSlab: slab }),
    ...(areSets(answers) ? { sets: setSizes(sizes) } : { intervals: intervalWidths(answers, labels, sizes, alpha) }),
    ...(task === "classification" && { probabilities: probabilityQuality(estimates, labels) }),
  };
}
