// Adaptive conformal inference over keyed rows, whose labels may come late, out of order or never.
import {
  type AdaptiveState,
  type Answers,
  answersWithin,
  areSets,
  learnOutcomes,
  nextThreshold,
  type Outcome,
  type Scored,
  startAdaptive,
  topClass,
} from "@graphsure/conformal";
import {
  checkOptions,
  InputError,
  type Label,
  outputRow,
  refuseOption,
  wholeNumber,
  withDefaults,
} from "@graphsure/core";
import type { ClassPrediction, ValuePrediction } from "../predictor/predictions.ts";
import {
  type AdaptiveOptions,
  PREDICTOR_DEFAULTS,
  PREDICTOR_RULES,
  type PredictorSettings,
  SOURCE_RULES,
  STEP_RULES,
  type StepOptions,
} from "./options.ts";
import { type Pending, waitingRoom } from "./pending.ts";
import type { StreamOutput } from "./plain-outputs.ts";
import { PREDICTOR_FORMAT, type StreamState, savedState } from "./saved.ts";
import { chosenRows, inMixedOrder, openSource, readLabels, type StreamInput, type StreamLabels } from "./source.ts";
import type { Layout, Row, Source } from "./types.ts";

type Answer = ClassPrediction | ValuePrediction;

export interface AdaptiveStep {
  /** From 0. It names these answers when their labels come. */
  readonly step: number;
  readonly threshold: number;
}

export interface AdaptiveStatus {
  /** The keys of this call for which no answer was waiting: never given, labelled before, or dropped. */
  readonly unmatched: string[];
  /** The labels used so far, and the share of them that their answers covered. */
  readonly labelled: number;
  readonly coverage?: number;
  /** The answers that wait for a label, and those dropped so far for lack of room. */
  readonly pending: number;
  readonly dropped: number;
}

export interface AdaptivePredictor {
  /** One step of many rows: a graph for a Model, or else a Map of plain outputs. */
  predict(input: StreamInput, options?: StepOptions): AdaptiveStep & { readonly predictions: Map<string, Answer> };
  /** One step of one row's plain outputs. */
  predictItem(output: StreamOutput): AdaptiveStep & Answer;
  /** Takes the labels for the answers of a step; by default, for each key's latest answer. */
  update(labels: StreamLabels, step?: number): AdaptiveStatus;
  /** Takes the label for an answer of `predictItem`; by default, for the latest. */
  updateItem(label: Label, step?: number): AdaptiveStatus;
  /** For `JSON.stringify` and `restoreAdaptivePredictor`. */
  toJSON(): StreamState;
}

export interface PredictorState {
  readonly settings: PredictorSettings;
  readonly adaptive: AdaptiveState;
  readonly counts: { steps: number; labelled: number; missed: number; dropped: number };
  readonly layout?: Layout;
  readonly pending: readonly Pending[];
}

/** Empties every set and interval, as -Infinity would, and leaves their ends finite. */
const BELOW_ALL = -1e200;

/** Each class's score; or the lower end, upper end and scale of the band. */
function scoresAt({ scores, bands }: Scored, place: number): number[] {
  return bands
    ? [bands.lower[place], bands.upper[place], bands.scale?.[place] ?? 1]
    : Array.from(outputRow(scores, place));
}

function scoreOfTruth(scores: readonly number[], truth: number, { classes }: Layout): number {
  return classes.length > 0 ? scores[truth] : Math.max(scores[0] - truth, truth - scores[1]) / scores[2];
}

function answerAt({ outputs, place }: Row, answers: Answers, { classes }: Layout): Answer {
  if (!areSets(answers)) return { value: outputs[0], lower: answers.lower[place], upper: answers.upper[place] };
  const set = [...classes.keys()].filter((at) => answers.members[place * classes.length + at]);
  return {
    label: classes[topClass(outputs)],
    set: set.sort((a, b) => outputs[b] - outputs[a]).map((at) => classes[at]),
    probabilities: Object.fromEntries(classes.map((label, at) => [label, outputs[at]])),
  };
}

export function predictorOver(source: Source, state: PredictorState): AdaptivePredictor {
  const { settings, adaptive, counts } = state;
  const room = waitingRoom(settings.maxPending, state.pending);
  let { layout } = state;

  const predict: AdaptivePredictor["predict"] = (input, options = {}) => {
    checkOptions("predict", options, STEP_RULES);
    const snapshot = source.read(input, layout);
    const rows = chosenRows(snapshot, options.keys, ["maxPending", settings.maxPending]);
    const [step, threshold, { scored }] = [counts.steps++, nextThreshold(settings, adaptive), snapshot];
    const predictions = new Map<string, Answer>();
    layout = snapshot.layout;
    if (!layout || !scored) return { step, threshold, predictions };
    const answers = answersWithin(scored, Math.max(threshold, BELOW_ALL), source.model?.neverEmpty);
    for (const row of rows) predictions.set(row.key, answerAt(row, answers, layout));
    counts.dropped += room.add(
      inMixedOrder(rows, step).map(({ key, place }) => ({ step, key, threshold, scores: scoresAt(scored, place) })),
    );
    return { step, threshold, predictions };
  };

  const update: AdaptivePredictor["update"] = (labels, step) => {
    const known = layout;
    if (!known || counts.steps === 0)
      throw new InputError("There is no answer yet that a label could belong to. Call predict first.");
    checkOptions("update", { step }, { step: wholeNumber(0, counts.steps - 1) });
    const [outcomes, unmatched] = [[] as Outcome[], [] as string[]];
    for (const { key, truth } of inMixedOrder(readLabels(labels, known), counts.steps)) {
      const answer = room.take(key, step);
      if (answer) outcomes.push({ score: scoreOfTruth(answer.scores, truth, known), threshold: answer.threshold });
      else unmatched.push(key);
    }
    counts.missed += learnOutcomes(settings, adaptive, outcomes);
    counts.labelled += outcomes.length;
    const { labelled, missed, dropped } = counts;
    return {
      unmatched,
      labelled,
      coverage: labelled > 0 ? 1 - missed / labelled : undefined,
      pending: room.size(),
      dropped,
    };
  };

  return {
    predict,
    predictItem(output) {
      const { predictions, ...step } = predict(new Map([["", output]]));
      return { ...step, ...(predictions.get("") as Answer) };
    },
    update,
    updateItem: (label, step) => update(new Map([["", label]]), step),
    toJSON: () => savedState(PREDICTOR_FORMAT, source, { settings, adaptive, counts, layout, pending: room.all() }),
  };
}

function calibrated(
  source: Source,
  calibration: NonNullable<AdaptiveOptions["calibration"]>,
): { layout?: Layout; scores: readonly number[] } {
  if (source.model) return { layout: source.layout, scores: source.model.calibrationScores };
  const { layout, scored } = source.read(new Map(calibration.entries()), source.layout);
  if (!layout || !scored) return { layout, scores: [] };
  const truths = readLabels(new Map(calibration.map(({ truth }, at) => [at, truth])), layout);
  if (truths.length < calibration.length) refuseOption("calibration", "has a row without a truth. Give each its label");
  const scores = inMixedOrder(truths, 0).map(({ key, truth }) =>
    scoreOfTruth(scoresAt(scored, Number(key)), truth, layout),
  );
  return { layout, scores };
}

export async function startAdaptivePredictor(options: AdaptiveOptions): Promise<AdaptivePredictor> {
  checkOptions("createAdaptivePredictor", options, {
    ...SOURCE_RULES,
    ...PREDICTOR_RULES,
    calibration: { expected: "a list of outputs, each with its truth", accepts: Array.isArray },
  });
  const { model, classes, calibration, ...given } = options;
  if (model && calibration)
    refuseOption("calibration", "is for plain outputs, and a model starts from its own. Leave it out");
  const source = await openSource({ model, classes }, false);
  const settings = withDefaults(PREDICTOR_DEFAULTS, { ...given, alpha: given.alpha ?? source.model?.alpha });
  const { layout, scores } = calibrated(source, calibration ?? []);
  const counts = { steps: 0, labelled: 0, missed: 0, dropped: 0 };
  return predictorOver(source, { settings, adaptive: startAdaptive(settings, scores), counts, layout, pending: [] });
}
