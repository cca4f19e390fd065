// A drift alarm. A running threshold absorbs a lasting shift, so this one is frozen at the k-th of the warm-up's n
// values. If steps are exchangeable, the number above it among w later ones is beta-binomial(w, n + 1 - k, k).
import { median } from "@graphsure/core";
import { dot } from "../correctors/minimise.ts";
import { betaBinomial, chanceBetween } from "../laws.ts";
import { conformalRank } from "../rank.ts";
import { firstPassing } from "../sorted.ts";

export interface AlarmSettings {
  readonly warmUp: number;
  /** The most chance that the alarm is on at any one step, if the steps are exchangeable. By default 0.001. */
  readonly falseAlarms: number;
  /** The latest steps that the alarm counts. By default 50. */
  readonly alarmWindow: number;
  /** How far a step's mean risk must pass the frozen threshold to count. By default 0.01. */
  readonly alarmMargin: number;
}

export interface AlarmState {
  /** The warm-up's values, until it ends. */
  reference: number[];
  frozen?: { readonly threshold: number; readonly needed: number };
  /** Whether each of the latest steps was above the threshold. */
  recent: boolean[];
}

export interface AlarmStatus {
  /** Whether too many of the latest steps were riskier than the warm-up. */
  readonly alarm: boolean;
  /** Their number, as a share of that which raises the alarm. */
  readonly drift: number;
}

/** A larger share sees smaller shifts, and a smaller one sees large shifts sooner. */
const SHARE_ABOVE = 0.25;

function frozenRank(count: number): number {
  return Math.min(count, conformalRank(count, SHARE_ABOVE));
}

/** The fewest steps above the threshold that are rare enough, where `stride` steps count as one. It may pass the window. */
export function stepsNeeded({ warmUp, alarmWindow, falseAlarms }: AlarmSettings, stride = 1): number {
  const [rank, trials] = [frozenRank(warmUp), Math.max(1, Math.round(alarmWindow / stride))];
  const law = betaBinomial(trials, Math.max(1, (warmUp + 1 - rank) / stride), Math.max(1, rank / stride));
  const count = firstPassing(trials + 1, (least) => chanceBetween(law, least, trials) <= falseAlarms);
  return Math.ceil((count * alarmWindow) / trials);
}

/** The steps that count as one: 1 + 2 sum rho_lag, for the correlations of being above the median, while they are positive. */
function strideOf(values: readonly number[], most: number): number {
  const middle = median(values);
  const share = values.filter((value) => value > middle).length / values.length;
  const centred = Float64Array.from(values, (value) => Number(value > middle) - share);
  let stride = 1;
  for (let lag = 1; lag < values.length / 4 && stride < most; lag++) {
    const product = dot(centred.subarray(lag), centred);
    if (product <= 0) break;
    stride += (2 * product) / (values.length * share * (1 - share));
  }
  return stride;
}

/** Steps that resemble the one before them come in longer runs, so more of them are needed, and never fewer. */
function freeze(settings: AlarmSettings, reference: readonly number[]): AlarmState["frozen"] {
  const forRuns = Math.min(settings.alarmWindow, stepsNeeded(settings, strideOf(reference, settings.alarmWindow)));
  return {
    threshold: Float64Array.from(reference).sort()[frozenRank(reference.length) - 1] + settings.alarmMargin,
    needed: Math.max(stepsNeeded(settings), forRuns),
  };
}

export function startAlarm(): AlarmState {
  return { reference: [], recent: [] };
}

export function watchValue(settings: AlarmSettings, state: AlarmState, value: number): void {
  if (state.frozen) {
    if (state.recent.push(value > state.frozen.threshold) > settings.alarmWindow) state.recent.shift();
  } else if (state.reference.push(value) >= settings.warmUp) {
    state.frozen = freeze(settings, state.reference);
    state.reference = [];
  }
}

/** Of several series, the one that is furthest along. */
export function alarmStatus(states: readonly AlarmState[]): AlarmStatus {
  const drift = Math.max(
    ...states.map(({ frozen, recent }) => (frozen ? recent.filter(Boolean).length / frozen.needed : 0)),
  );
  return { alarm: drift >= 1, drift };
}
