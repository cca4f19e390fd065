import { numberRule, type Rule, wholeNumber } from "@graphsure/core";

/** Lengths are in the L2 norm over the node features as the network reads them: see `RobustReport.units`. */
export interface RobustOptions {
  /** Keeps the guarantee when the node features are changed by up to this much, in whatever way (RCP1). */
  readonly radius?: number;
  /** The deviation of Gaussian noise on each node feature: in training, and with `radius` in prediction. By default twice the radius. */
  readonly noise?: number;
  /** For tests: makes the noise of predictions repeatable. Whoever knows it can defeat the certificate. It is not saved. */
  readonly noiseSeed?: number;
}

const POSITIVE_LENGTH = numberRule("above 0 and at most 1e6", (length) => length > 0 && length <= 1e6);

export const ROBUST_RULES: Record<keyof RobustOptions, Rule> = {
  radius: POSITIVE_LENGTH,
  noise: POSITIVE_LENGTH,
  noiseSeed: wholeNumber(0, Number.MAX_SAFE_INTEGER),
};

export function deviationOf({ noise, radius }: RobustOptions): number | undefined {
  return noise ?? (radius && 2 * radius);
}

/** What a model's sets or intervals are certified against. */
export interface RobustReport {
  readonly radius: number;
  /** The level at which the noisy scores were calibrated, in place of alpha. */
  readonly strictAlpha: number;
  /** The most that this noise and these calibration labels could certify; with groups, those of the smallest. */
  readonly largestRadius: number;
  /**
   * For each numeric attribute, the change in its own units that has the length 1: one for each entry, or one for all
   * entries of a long sparse vector. Putting one category in place of another has the length √2.
   */
  readonly units: Readonly<Record<string, readonly number[]>>;
}
