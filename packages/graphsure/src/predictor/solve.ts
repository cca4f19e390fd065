// From an input's outputs to every row's set or interval.
import {
  type Answers,
  answersWithin,
  type Calibration,
  type CalibrationJob,
  type Method,
  scoreRows,
  thresholdsFor,
} from "@graphsure/conformal";
import { once, type Warn } from "@graphsure/core";
import { carriedLabels, recalibrate } from "./carry-over.ts";
import type { ConformalState, Reading, Subject } from "./state.ts";

export interface Conformal {
  readonly subject: Subject;
  readonly state: ConformalState;
  readonly method: Method;
  readonly warn: Warn;
  readonly hasDepths?: boolean;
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

export function solve({ subject, state, method: stored, warn }: Conformal, reading: Reading): Solution {
  const { scene, estimates } = reading;
  const isChanged = state.graph.fingerprint !== "" && state.graph.fingerprint !== reading.fingerprint;
  const carried = isChanged ? carriedLabels(state, reading) : undefined;
  if (typeof carried === "string")
    warn(
      `This graph's nodes, edges or features differ from those that were calibrated on, and ${carried}, so the coverage guarantee does not carry over. To restore it, fit or calibrate on this graph.`,
    );
  const method = typeof carried === "string" ? withoutKnownLabels(stored) : stored;
  const job = { method, scored: scoreRows(method, estimates, scene), scene, classes: subject.classes, warn };
  const labels = typeof carried === "string" ? undefined : carried;
  const calibration = labels ? recalibrate(state, reading, job, labels) : state.calibration;
  const calibrationRows = once(() => labels?.rows ?? scene.locate(state.graph.parts.calibration));
  const answers = once(
    () =>
      reading.answers ?? answersWithin(job.scored, thresholdsFor(job, calibration, calibrationRows), method.neverEmpty),
  );
  return { ...job, reading, calibration, calibrationRows, answers };
}
