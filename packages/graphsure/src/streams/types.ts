import type { Frame, Scored } from "@graphsure/conformal";
import type { Label } from "@graphsure/core";

/** What every row of a stream has. The first step settles what the options leave open. */
export interface Layout {
  /** Empty for numbers. */
  readonly classes: readonly Label[];
  /** Before it is sketched. */
  readonly hiddenWidth?: number;
}

export interface Row extends Frame {
  readonly key: string;
  /** What it is known by from step to step: its key, or for an edge its ends. */
  readonly identity: string;
  /** Its row in `scored`. */
  readonly place: number;
}

/** One step. Only one without rows may lack the rest. */
export interface StepReading {
  readonly rows: readonly Row[];
  readonly layout?: Layout;
  readonly scored?: Scored;
}

export interface Source {
  readonly layout?: Layout;
  /** What a Model brings. `mark` is a hash of its weights and score, and `scale` its usual error. */
  readonly model?: {
    readonly mark: number;
    readonly alpha: number;
    readonly scale: number;
    readonly neverEmpty?: boolean;
    readonly calibrationScores: readonly number[];
  };
  /** Refuses an input that does not fit the layout. It changes nothing. */
  read(input: unknown, layout: Layout | undefined): StepReading;
}
