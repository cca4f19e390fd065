// From what the user asked for to a method. A plan is checked before any training, and fitted after it.
import { type Items, optionName, quote, refuseOption, requireAttribute, type Target, type Task } from "@graphsure/core";
import { type Choice, chooseMethod } from "./auto/choose.ts";
import { importanceOf } from "./calibrators/calibration.ts";
import { groupColumn } from "./calibrators/groups.ts";
import type { CorrectorJob } from "./correctors/corrector.ts";
import { ofLearntClasses, withColumns } from "./correctors/learnt-classes.ts";
import { CORRECTOR_NAMES, type CorrectorName, type OpenCompute, openCorrector } from "./correctors/named.ts";
import { checkLabelCount, hasSizeLoss } from "./correctors/withheld.ts";
import type { Calibrating, Grouping, Method, Weighting } from "./method.ts";
import { hasQuantiles } from "./scores/bands.ts";
import { namedScore, scoreName } from "./scores/named.ts";
import { isBuiltInScore, isClassScore, type Score } from "./scores/score.ts";

export type MethodName =
  | "auto"
  | "split"
  | "neighbours"
  | "cf-gnn"
  | "cf-hgnn"
  | "ccf-hgnn"
  | "rr-gnn"
  | "temperature"
  | "vector"
  | "cagcn"
  | "naps";

export const METHOD_NAMES: readonly MethodName[] = ["auto", "split", ...CORRECTOR_NAMES, "naps"];

/** How outputs become sets or intervals. */
export interface ConformalOptions {
  /** The share of misses allowed: 0.1, the default, gives 90% coverage. */
  readonly alpha?: number;
  /** What is done to the outputs before they are scored. By default "auto" in `fit`, and "split" in `calibrate`. */
  readonly method?: MethodName;
  /** A score, or its name, such as "aps", "daps:lac" or "cqr". By default the method's own. */
  readonly score?: string | Score;
  /** False takes the chance out of APS, RAPS and SAPS given by name, which makes their sets larger. */
  readonly randomised?: boolean;
  /** Gives each group its own guarantee: "class", "community", an attribute's name, or "none". */
  readonly group?: string;
  /** An attribute that holds how much likelier a row like this is among those predicted than among those labelled. */
  readonly importance?: string;
  /** Puts the most probable class in a set that would be empty. */
  readonly neverEmpty?: boolean;
  /** False leaves out RR-GNN's scaling, and keeps its groups. */
  readonly scaling?: boolean;
  /** The share of the calibration labels that is taken away to fit the method. */
  readonly withhold?: number;
}

export interface Plan extends Calibrating {
  readonly task: Task;
  readonly name: MethodName;
  readonly corrector?: CorrectorName;
  /** If the user named one. */
  readonly score?: Score;
  readonly randomised?: boolean;
  readonly withhold?: number;
}

export const DEFAULT_ALPHA = 0.1;
const DEFAULT_WITHHELD = 0.5;

const ON_HYPEREDGES: readonly MethodName[] = ["cf-hgnn", "ccf-hgnn"];
const FOR_CLASSES_ONLY: readonly MethodName[] = ["temperature", "vector", "cagcn", ...ON_HYPEREDGES];
const NEEDS_NEIGHBOURS: readonly MethodName[] = ["neighbours", "naps"];

/** An attribute of that name comes before the words "class" and "community"; the target itself means its classes. */
function groupingOf(group: string | undefined, items: Items, task: Task, target: string): Grouping | undefined {
  if (group === undefined || group === "none") return undefined;
  const isAttribute = items.attributes.has(group) && group !== target;
  if (!isAttribute && (group === "class" || group === target)) {
    if (task !== "classification")
      refuseOption(
        "group",
        `is ${quote(group)}, but the target is not one class. Group by an attribute or by community`,
      );
    return { by: "class" };
  }
  if (group === "louvain" || (!isAttribute && group === "community")) {
    if (items.level === "graph")
      refuseOption("group", "is community, but whole graphs lie in none. Group by an attribute or by class");
    return { by: "community" };
  }
  requireAttribute(items, group, "which was named as the group", "Name one, or class or community.");
  groupColumn(items, group);
  return { by: "attribute", name: group };
}

function scoreOf({ score, randomised }: ConformalOptions, task: Task, name: MethodName): Score | undefined {
  const isChancy = typeof score === "string" ? /(aps|^daps|^snaps)$/.test(score) : name === "naps" && !score;
  if (randomised !== undefined && !isChancy)
    refuseOption("randomised", "applies to the scores aps, raps and saps, given by name. Name one, or leave it out");
  if (typeof score === "string") return namedScore(task, score, randomised);
  if (score && isClassScore(score) === (task === "regression"))
    refuseOption(
      "score",
      `is ${quote(score.name)}, which is not for ${task === "regression" ? "numbers" : "classes"}. Choose another`,
    );
  return score;
}

function checkMethod(name: MethodName, options: ConformalOptions, task: Task, { level }: Items): void {
  const is = `is ${name}, which`;
  if (task === "multilabel" && name !== "auto" && name !== "split")
    refuseOption("method", `${is} is not for many labels. Use split`);
  if (task === "regression" && FOR_CLASSES_ONLY.includes(name))
    refuseOption("method", `${is} is for classes. For numbers use auto, split, neighbours, cf-gnn or rr-gnn`);
  if (level === "graph" && NEEDS_NEIGHBOURS.includes(name))
    refuseOption("method", `${is} needs neighbours, and whole graphs have none. Choose another`);
  if (level !== "node" && ON_HYPEREDGES.includes(name))
    refuseOption("method", `${is} is for nodes. For ${level}s use cf-gnn`);
  if (options.scaling !== undefined && name !== "rr-gnn")
    refuseOption("scaling", "is a switch of the method rr-gnn. Leave it out");
  if (options.neverEmpty && task === "regression")
    refuseOption("neverEmpty", "is for sets, and this task gives intervals. Leave it out");
  if (options.importance !== undefined && (task === "multilabel" || name === "naps"))
    refuseOption("importance", `does not combine with ${name === "naps" ? "naps" : "many labels"}. Leave it out`);
}

export function planMethod(
  options: ConformalOptions,
  { items, task, target }: { readonly items: Items; readonly task: Task; readonly target: string },
  defaultMethod: MethodName,
): Plan {
  const { method: name = defaultMethod, alpha = DEFAULT_ALPHA, importance, neverEmpty, randomised, withhold } = options;
  checkMethod(name, options, task, items);
  if (importance !== undefined) importanceOf(items, importance);
  const hops = name === "naps" ? ({ by: "hops" } as const) : undefined;
  const weighting: Weighting | undefined = importance === undefined ? hops : { by: "attribute", name: importance };
  const clusters = name === "rr-gnn" && items.level !== "graph" && !weighting ? "louvain" : undefined;
  const grouping = groupingOf(options.group ?? clusters, items, task, target);
  if (grouping && weighting) refuseOption("group", "does not combine with weighted calibration. Leave one of them out");
  const corrector = options.scaling === false ? undefined : CORRECTOR_NAMES.find((one) => one === name);
  if (withhold !== undefined && !corrector && name !== "auto")
    refuseOption("withhold", "is for a method that is fitted, and this one is not. Leave it out");
  const score = scoreOf(options, task, name);
  const needsScale =
    task === "classification" && score && isBuiltInScore(score) && /(^|:)scaled$/.test(scoreName(score));
  if (needsScale && corrector !== "rr-gnn")
    refuseOption(
      "score",
      `is ${scoreName(score)}, which for classes needs RR-GNN's expected error. Set ${optionName("method")} to rr-gnn, with its scaling, or choose another score`,
    );
  return { task, name, alpha, corrector, score, randomised, withhold, grouping, weighting, neverEmpty };
}

/** CF-GNN and its kin always take a share of the calibration labels; other correctors only where there are no validation labels. */
export function withheldShare({ corrector, withhold }: Plan, hasValidation: boolean): number {
  return withhold ?? (corrector && (hasSizeLoss(corrector) || !hasValidation) ? DEFAULT_WITHHELD : 0);
}

/** Refuses a corrector that would have too few labels, before any work is spent. */
export function checkPlanLabels(plan: Plan, { validation, calibration }: Target["labels"]): void {
  if (!plan.corrector) return;
  const withheld = Math.round(withheldShare(plan, validation.rows.length > 0) * calibration.rows.length);
  checkLabelCount(plan.corrector, plan.alpha, validation.rows.length + withheld);
}

function defaultScore({ task, name, corrector, randomised }: Plan, job: FittingJob): Score {
  if (task !== "regression")
    return namedScore(task, name === "naps" ? "aps" : corrector === "rr-gnn" ? "scaled" : "lac", randomised);
  if (corrector === "neighbours") return namedScore(task, "scaled");
  const isScaled = corrector === "rr-gnn" || job.estimates.scale !== undefined;
  const names = hasQuantiles(job.estimates) ? ["cqr", "scaled-cqr"] : ["absolute", "scaled"];
  return namedScore(task, names[Number(isScaled)]);
}

export interface FittingJob extends Omit<CorrectorJob, "task" | "alpha" | "epochs"> {
  readonly openCompute: OpenCompute;
  /** For `auto`: the work that training took. */
  readonly budget?: number;
  /** For one class a row: how many of the classes training and validation have met. */
  readonly learntClasses?: number;
}

export interface FittedMethod {
  /** For `auto`, the name of the method that it chose. */
  readonly name: Exclude<MethodName, "auto">;
  readonly method: Method;
  readonly choice?: Choice;
}

/** All the fitting and choosing. Its labels' type has no room for calibration labels. */
export async function fitMethod(plan: Plan, given: FittingJob): Promise<FittedMethod> {
  const { learntClasses } = given;
  const job = learntClasses
    ? {
        ...given,
        estimates: withColumns(given.estimates, learntClasses),
        labels: ofLearntClasses(given.labels, learntClasses),
      }
    : given;
  const { task, alpha, grouping, weighting, neverEmpty } = plan;
  const method: Method = {
    task,
    alpha,
    grouping,
    weighting,
    neverEmpty,
    learntClasses,
    score: plan.score ?? defaultScore(plan, job),
  };
  const name = plan.name === "auto" ? "split" : plan.name;
  if (task === "multilabel") return { name, method };
  if (plan.name === "auto") {
    const asked = { task, alpha, neverEmpty, plain: method.score, isScoreFixed: plan.score !== undefined };
    const { choice, ...chosen } = await chooseMethod({ ...job, ...asked });
    return { name: chosen.corrector?.name ?? name, method: { ...method, ...chosen }, choice };
  }
  if (!plan.corrector) return { name, method };
  const { fit, apply } = await openCorrector(plan.corrector, job.openCompute);
  const corrector = { name: plan.corrector, correction: await fit({ ...job, task, alpha }), apply };
  return { name, method: { ...method, corrector } };
}
