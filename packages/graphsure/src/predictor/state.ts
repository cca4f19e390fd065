import type { Answers, Calibration, Estimates, Scene, StoredMethod } from "@graphsure/conformal";
import type { KnownTarget, Level, Part, SomeLabels } from "@graphsure/core";
import type { UncertaintyColumns } from "@graphsure/gnn";

/** What is needed to calibrate again when the graph has changed. Lists follow the order of the calibration rows. */
export interface Recalibration {
  /** As in `Labels`, with null for NaN. */
  readonly labels: readonly (number | null)[];
  readonly marks: readonly number[];
  /** Hashes of the identities of the rows that had no label. */
  readonly unlabelled: readonly number[];
}

/** All that turns outputs into sets or intervals, as plain data. */
export interface ConformalState {
  readonly method: StoredMethod;
  readonly calibration: Calibration;
  readonly graph: {
    /** Empty where every row stands alone, so that the guarantee carries over to new rows. */
    readonly fingerprint: string;
    /** The labelled rows of each part, by identity. Withheld ones count as validation. */
    readonly parts: Readonly<Record<Part, readonly string[]>>;
    readonly recalibration?: Recalibration;
  };
}

export interface Subject extends KnownTarget {
  readonly level: Level;
}

/** An input, with the uncorrected outputs for its rows. */
export interface Reading {
  readonly scene: Scene;
  readonly estimates: Estimates;
  /** For a model with exits: where each row left; and the answers, if they decided that or are raw. */
  readonly depths?: Int32Array;
  readonly answers?: Answers;
  /** For a model. */
  uncertainty?(): UncertaintyColumns;
  /** Empty where every row stands alone. */
  readonly fingerprint: string;
  /** A hash that stays the same for as long as a key names the same row. Needed with a fingerprint. */
  markOf?(row: number): number;
  /** The labels that the input holds. */
  labels(): SomeLabels;
}
