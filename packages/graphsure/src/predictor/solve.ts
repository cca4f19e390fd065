// From an input's outputs to every row's set or interval.
import {
  type Answers,
  answersWithin,
  type Calibration,
  type CalibrationJob,
  type Method,
  type Scene,
  scoreRows,
  thresholdsFor,
} from "@graphsure/conformal";
import { labelsAt, once, rowsOutside, type SomeLabels, type Warn } from "@graphsure/core";
import type { Epoch } from "@graphsure/gnn";
import { type Carried, carriedLabels, recalibrate } from "./carry-over.ts";
import type { ConformalState, Reading, Subject } from "./state.ts";

export interface Conformal {
  readonly subject: Subject;
  readonly state: ConformalState;
  readonly method: Method;
  readonly warn: Warn;
  /** Raw intervals have no guarantee to lose on another graph. */
  readonly isRaw?: boolean;
  /** Whether the threshold came from several sites, and so is at no fixed rank among these scores. */
  readonly isShared?: boolean;
  /** Whether the rows of one pass share their noise, and so miss together. */
  readonly isNoisy?: boolean;
  /** For the report's curves. It is not saved. */
  readonly history?: readonly Epoch[];
}

export interface Solution extends CalibrationJob {
  readonly reading: Reading;
  readonly calibration: Calibration;
  calibrationRows(): Int32Array;
  answers(): Answers;
}

/** On a graph of other nodes, stored labels must not be read as theirs. */
function withoutKnownLabels(method: Method): Method {
  const { corrector } = method;
  return corrector
    ? { ...method, corrector: { ...corrector, correction: { ...corrector.correction, known: undefined } } }
    : method;
}

/** No stored identity is found in it, so its rows get no old part, community or calibration score. */
function withoutOldRows(scene: Scene): Scene {
  return { ...scene, locate: (identities) => new Int32Array(identities.length).fill(-1) };
}

export function solve({ subject, state, method: stored, warn, isRaw }: Conformal, reading: Reading): Solution {
  const isChanged = state.graph.fingerprint !== "" && state.graph.fingerprint !== reading.fingerprint;
  const { labels, obstacle, areOthers }: Partial<Carried> = isChanged ? carriedLabels(state, reading) : {};
  if (obstacle && !isRaw) {
    const unmarked = areOthers
      ? ` Its keys are taken to name other ${subject.level}s, so none is marked with a split.`
      : "";
    warn(
      `This graph's nodes, edges or features differ from those that were calibrated on, and ${obstacle}, so the coverage guarantee does not carry over.${unmarked} To restore the guarantee, fit or calibrate on this graph.`,
    );
  }
  const scene = areOthers ? withoutOldRows(reading.scene) : reading.scene;
  const method = obstacle ? withoutKnownLabels(stored) : stored;
  const job = { method, scored: scoreRows(method, reading.estimates, scene), scene, classes: subject.classes, warn };
  const calibration = labels ? recalibrate(state, reading, job, labels) : state.calibration;
  const calibrationRows = once(() => labels?.rows ?? scene.locate(state.graph.parts.calibration));
  const answers = once(
    () =>
      reading.answers ?? answersWithin(job.scored, thresholdsFor(job, calibration, calibrationRows), method.neverEmpty),
  );
  return { ...job, reading, calibration, calibrationRows, answers };
}

/** The rows that neither shaped nor calibrated the model. */
export function unseenRows({ graph: { parts } }: ConformalState, { scene }: Solution): Int32Array {
  return rowsOutside(scene.items.count, [parts.train, parts.validation, parts.calibration].map(scene.locate));
}

/** The labels that the input holds for those rows. */
export function unseenLabels(state: ConformalState, solution: Solution): SomeLabels {
  const [held, isUnseen] = [solution.reading.labels(), new Set(unseenRows(state, solution))];
  return labelsAt(
    held,
    [...held.rows.keys()].filter((at) => isUnseen.has(held.rows[at])),
  );
}
