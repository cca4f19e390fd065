import type { DenseMatrix, Outputs } from "@graphsure/core";

/** The nodes or graphs that are still running, at one exit. Each part is computed on first use. */
export interface ExitView {
  /** Counts the exits from 0. A policy is not asked at the last. */
  readonly exit: number;
  /** The depth of every exit. */
  readonly depths: readonly number[];
  /** Their positions in the batch, ascending. */
  readonly rows: Int32Array;
  /** The higher, the sooner they should leave. It is 0 unless a budget set it, to between -40 and 40. */
  readonly eagerness: number;
  /** A number for each position in the batch, 0 at first, that the policy may keep from exit to exit. */
  readonly memory: Float64Array;
  /** For each of `rows`: probabilities; or a value, and any quantiles, in the user's units. */
  outputs(): Outputs;
  /** The same at the exit before, for a policy that read them there. */
  previous(): Outputs | undefined;
  /** For each of `rows`, what the exit's last layer reads; under an anchor or a head with layers, the state. */
  states(): DenseMatrix;
}

/** Decides where each node or graph stops. It must treat all rows alike, and use no chance. */
export interface ExitPolicy {
  readonly name: string;
  /** For each of the view's rows: 0 to go on, 1 to leave, or 2 to go on in lower precision from here. */
  decide(view: ExitView): ArrayLike<number>;
}

export const STAY = 0;
export const LEAVE = 1;
export const COARSE = 2;

/** What one exit gave. */
export interface Stage {
  /** The units that reached it. */
  readonly rows: Int32Array;
  /** For all units; one that left earlier keeps its last. */
  readonly outputs: Outputs;
  /** For all units: what the exit's last layer read, where asked for, and the raw outputs that it gave. */
  readonly states?: DenseMatrix;
  readonly raw?: DenseMatrix;
}
