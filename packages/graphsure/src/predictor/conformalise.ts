// From outputs and labels to a calibrated method: the one way, for `fit` and for `calibrate`.
import {
  type Answers,
  answersWithin,
  type Choice,
  calibrateRows,
  type Estimates,
  type FittingJob,
  fitMethod,
  type GroupThreshold,
  type Method,
  type Plan,
  rowNoun,
  scoreName,
  scoreRows,
  storeMethod,
  testShift,
  thresholdsFor,
  withheldShare,
  withhold,
} from "@graphsure/conformal";
import {
  byPart,
  hashText,
  joinLabels,
  type Label,
  type Labels,
  once,
  PARTS,
  type Part,
  rowsOutside,
  type Target,
  type Warn,
} from "@graphsure/core";
import { withNulls } from "../json.ts";
import type { ConformalState, Reading, Recalibration } from "./state.ts";

/** How sets or intervals are made. */
export interface MethodReport {
  /** For "auto", the method that it chose. */
  readonly method: string;
  readonly score: string;
  readonly choice?: Choice;
  /** Each group's own threshold. */
  readonly groups?: readonly GroupThreshold[];
  /** The attribute that weighs the calibration labels. */
  readonly importance?: string;
  readonly alpha: number;
  /** Labels that were withheld to fit the method count as validation. */
  readonly counts: Readonly<Record<Part, number>>;
}

export interface Conformalised {
  readonly state: ConformalState;
  readonly method: Method;
  readonly report: MethodReport;
  /** Corrected. */
  readonly estimates: Estimates;
  /** Those that were not withheld. */
  readonly calibrationLabels: Labels<"calibration">;
  answers(): Answers;
}

export interface ConformalJob extends Pick<FittingJob, "openCompute" | "budget" | "learntClasses" | "signal"> {
  readonly plan: Plan;
  readonly reading: Reading;
  readonly classes: readonly Label[];
  readonly labels: Target["labels"];
  readonly warn: Warn;
  /** Names the labelled rows only when they are first needed, which keeps `reading.scene.identity` alive. */
  readonly namesLater?: boolean;
  /** Outputs from one pass, to compare the rows by, where the reading's come from several. */
  readonly comparable?: Estimates;
}

function graphState(
  fingerprint: string,
  recalibration: Recalibration | undefined,
  rows: Readonly<Record<Part, Int32Array>>,
  identity: (row: number) => string,
): ConformalState["graph"] {
  const parts = once(() => byPart((part) => Array.from(rows[part], (row) => identity(row))));
  return {
    fingerprint,
    get parts() {
      return parts();
    },
    recalibration,
  };
}

export async function conformalise({
  plan,
  reading,
  classes,
  labels,
  warn,
  namesLater,
  comparable = reading.estimates,
  ...means
}: ConformalJob): Promise<Conformalised> {
  const { scene, estimates, fingerprint, markOf } = reading;
  const { train, validation, test } = labels;
  const share = withheldShare(plan, validation.rows.length > 0);
  const { withheld, calibration: kept } =
    share > 0
      ? withhold(labels.calibration, share, scene.seed)
      : { withheld: undefined, calibration: labels.calibration };
  const { name, method, choice } = await fitMethod(plan, {
    ...means,
    estimates,
    scene,
    labels: { train, validation, withheld },
  });

  const seen = withheld ? joinLabels(validation, withheld).rows.sort() : validation.rows;
  const rows = { train: train.rows, validation: seen, calibration: kept.rows, test: test.rows };
  const job = { method, scored: scoreRows(method, estimates, scene), scene, classes, warn };
  const calibration = calibrateRows(job, kept, () => rowsOutside(estimates.rows, [rows.train, rows.validation]));

  const labelled = PARTS.map((part) => rows[part]);
  const isAllLabelled = labelled.reduce((count, own) => count + own.length, 0) === estimates.rows;
  const unlabelled = isAllLabelled ? new Int32Array(0) : rowsOutside(estimates.rows, labelled);
  const shift =
    method.weighting || isAllLabelled ? undefined : testShift(scene, comparable, kept.rows, unlabelled, plan.task);
  if (shift?.differs) {
    const noun = rowNoun(scene.items);
    warn(
      `The calibration ${noun}s differ from the unlabelled ones in ${shift.on} (p = ${shift.pValue.toPrecision(1)}), so the coverage guarantee may not hold for those. Label a random sample of the ${noun}s to be predicted.`,
    );
  }
  const recalibration =
    fingerprint !== "" && markOf
      ? {
          labels: withNulls(kept.values),
          marks: Array.from(kept.rows, (row) => markOf(row)),
          unlabelled: Array.from(unlabelled, (row) => hashText(scene.identity(row))),
        }
      : undefined;
  const graph = graphState(fingerprint, recalibration, rows, scene.identity);
  return {
    state: { method: storeMethod(method), calibration, graph: namesLater ? graph : { ...graph } },
    method,
    report: {
      method: name,
      score: scoreName(method.score),
      ...(choice && { choice }),
      ...(calibration.groups && { groups: calibration.groups }),
      ...(method.weighting?.by === "attribute" && { importance: method.weighting.name }),
      alpha: method.alpha,
      counts: byPart((part) => rows[part].length),
    },
    estimates: job.scored.estimates,
    calibrationLabels: kept,
    answers: () =>
      reading.answers ??
      answersWithin(
        job.scored,
        thresholdsFor(job, calibration, () => kept.rows),
        method.neverEmpty,
      ),
  };
}
