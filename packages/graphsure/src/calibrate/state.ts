import type { InputEncoding, Level, Task } from "@graphsure/core";
import type { MethodReport } from "../predictor/conformalise.ts";
import type { ConformalState } from "../predictor/state.ts";
import type { TestMetrics } from "../report.ts";
import type { OutputForm } from "./read-outputs.ts";

/** How a calibrator was made. */
export interface CalibratorReport extends MethodReport {
  readonly task: Task;
  /** The rows of a table or of arrays count as nodes. */
  readonly level: Level;
  readonly target: string;
  readonly seed: number;
  /** Of all calibration rows together: the threshold is their rank-th smallest score, or Infinity. */
  readonly rank: number;
  readonly threshold: number;
  /** On labelled rows that were marked "test" and so did not calibrate. Empty without any. */
  readonly test: TestMetrics;
}

/** All that a calibrator consists of, as plain data. */
export interface CalibratorState extends ConformalState, Omit<OutputForm, "task"> {
  readonly kind: "calibrator";
  readonly report: CalibratorReport;
  /** Only where the method reads the graph or the features. */
  readonly encoding?: InputEncoding;
  /** Hashes of a sample of the calibration rows' outputs, where the rows stand alone. */
  readonly marks?: readonly number[];
}
