// What a trained model and a calibrator have in common: all that follows from a model's outputs.
import { type Audit, audit, groupNames, type ShiftTest, testShift } from "@graphsure/conformal";
import {
  checkOptions,
  type Graphs,
  InputError,
  type Items,
  isGraphology,
  isMany,
  type Label,
  ofType,
  once,
} from "@graphsure/core";
import { type AssignOptions, assignPredictions } from "./assign.ts";
import { pValuesOf } from "./p-values.ts";
import { type Answered, type Doubted, type Prediction, toPredictions } from "./predictions.ts";
import { type Conformal, type Solution, solve, unseenLabels, unseenRows } from "./solve.ts";
import type { ConformalState, Reading } from "./state.ts";

export interface ModelAudit extends Audit {
  /** Whether the calibration rows differ from those that are predicted, in what can be seen without labels. */
  readonly shift: ShiftTest;
}

export interface Predictor<Input> {
  /** The classes, as they were given. Empty for regression. */
  readonly classes: readonly Label[];
  /** A prediction for every node, edge or graph, by key, in order. A graph's key is its attribute `id`, or its position. */
  predict(data: Input): Map<string, Prediction>;
  /** Writes the predictions to the attributes of the nodes, edges or graphs, and returns their names. */
  assign(graph: Graphs, options?: AssignOptions): string[];
  /** How the predictions fare on those labels in the data that neither shaped nor calibrated them. */
  audit(data: Input): ModelAudit;
  /** The conformal p-value of every class; for numbers, of the value that a row has. Those above alpha are covered. */
  pValues(data: Input): Map<string, Record<string, number>>;
}

/** Adds fields to each prediction, as the options of `predict` and `assign` ask. */
export interface Annotator<Options> {
  check(owner: string, options: Options): void;
  fieldsFor(solution: Solution, options: Options): (row: number) => Doubted;
}

function answeredBy({ method, classes, scene, scored, reading, answers }: Solution): Answered {
  return { task: method.task, classes, scene, estimates: scored.estimates, answers: answers(), depths: reading.depths };
}

function auditOf({ state, isShared, isNoisy }: Conformal, solution: Solution): ModelAudit {
  const { method, scene, reading, classes, calibration } = solution;
  const [predicted, labels] = [unseenRows(state, solution), unseenLabels(state, solution)];
  const nameOf = method.grouping && groupNames(method.grouping, scene, classes, calibration.communities);
  const measured = audit({
    task: method.task,
    alpha: method.alpha,
    classes,
    scene,
    estimates: solution.scored.estimates,
    answers: solution.answers(),
    labels: { ...labels, part: "test" },
    calibration: method.weighting || reading.answers || isShared || isNoisy ? undefined : calibration,
    groupOf: nameOf && ((row, truth) => nameOf(row, truth) ?? "(new)"),
  });
  const present = solution.calibrationRows().filter((row) => row >= 0);
  return { ...measured, shift: testShift(scene, reading.estimates, present, predicted, method.task) };
}

/** The array form leaves out the keys that graphology made up for edges. */
export function keysOf(graph: Graphs, { level, key }: Items): (row: number) => string {
  const edgeKeys = level === "edge" && !isMany(graph) && isGraphology(graph) ? graph.edges() : undefined;
  return edgeKeys ? (edge) => edgeKeys[edge] : key;
}

/** One pass over an input, for all that is told of it. */
export interface Examination {
  readonly solution: Solution;
  readonly parts: ConformalState["graph"]["parts"];
  /** What was said of the guarantee for this input. */
  readonly warnings: readonly string[];
  keyOf(row: number): string;
  predictions(): Map<string, Prediction>;
  audit(): ModelAudit;
}

/** What a predictor was made of. */
export interface Origin {
  readonly conformal: Conformal;
  /** The same model or outputs, under another calibration. */
  remake(conformal: Conformal): Predictor<object>;
  examine(data: object): Examination;
}

/** By `predict`, which a model and a calibrator take over as it is. */
const origins = new WeakMap<object, Origin>();

export function originOf(predictor: unknown): Origin | undefined {
  return origins.get(Object(predictor).predict);
}

export function examine(predictor: unknown, data: object): Examination {
  const origin = originOf(predictor);
  if (!origin)
    throw new InputError("This is no model or calibrator. Give what fit, load, calibrate or loadCalibrator gave.");
  return origin.examine(data);
}

/** `read` gives nothing for an input without rows. `prefixFor` may refuse a graph, or choose where `assign` writes. */
export function createPredictor<Input extends object>(
  conformal: Conformal,
  read: (data: Input | Graphs) => Reading | undefined,
  annotator?: Annotator<object>,
  prefixFor?: (graph: Graphs) => string | undefined,
): Predictor<Input> {
  const { level, classes } = conformal.subject;

  function byKey<T>(
    data: Input | Graphs,
    make: (solution: Solution, keyOf: (row: number) => string) => Map<string, T>,
  ): Map<string, T> {
    const reading = read(data);
    return reading ? make(solve(conformal, reading), keysOf(data as Graphs, reading.scene.items)) : new Map();
  }
  function predictionsOf(solution: Solution, keyOf: (row: number) => string, options: object): Map<string, Prediction> {
    const answered = { ...answeredBy(solution), fieldsAt: annotator?.fieldsFor(solution, options) };
    return toPredictions(answered, conformal.state.graph.parts, keyOf);
  }
  function predict(data: Input | Graphs, options: object = {}, owner = "predict"): Map<string, Prediction> {
    annotator?.check(owner, options);
    return byKey(data, (solution, keyOf) => predictionsOf(solution, keyOf, options));
  }
  function examineOwn(data: object): Examination {
    const reading = read(data as Input);
    if (!reading) throw new InputError(`There are no ${level}s to audit. Give the data that holds the test labels.`);
    const [warnings, keyOf] = [[] as string[], keysOf(data as Graphs, reading.scene.items)];
    function warn(message: string): void {
      warnings.push(message);
      conformal.warn(message);
    }
    const solution = solve({ ...conformal, warn }, reading);
    return {
      solution,
      get parts() {
        return conformal.state.graph.parts;
      },
      warnings,
      keyOf,
      predictions: () => predictionsOf(solution, keyOf, {}),
      audit: once(() => auditOf(conformal, solution)),
    };
  }

  const predictor: Predictor<Input> = {
    classes: [...classes],
    predict: (data, options?: object) => predict(data, options),
    assign(graph, options = {}) {
      const chosen = prefixFor?.(graph);
      const { prefix = chosen, ...others } = options ?? {};
      checkOptions("assign", annotator ? options && { prefix } : options, { prefix: ofType("string") });
      return assignPredictions(graph, level, [...predict(graph, others, "assign").values()], { prefix });
    },
    audit: (data) => examineOwn(data).audit(),
    pValues: (data) => byKey(data, pValuesOf),
  };
  origins.set(predictor.predict, {
    conformal,
    examine: examineOwn,
    remake: (other) => createPredictor(other, read, annotator, prefixFor),
  });
  return predictor;
}
