// Each key's recent frames, and the signals that a new step gives against them.
import { type Frame, type RiskSignals, signalsOf } from "@graphsure/conformal";
import { checkOptions, meanOver, refuseOption } from "@graphsure/core";
import { type MonitorSettings, OBSERVE_RULES, type ObserveOptions } from "./options.ts";
import { chosenRows, dropOldest, inMixedOrder } from "./source.ts";
import type { Layout, Row, Source } from "./types.ts";

export interface Past {
  /** The steps so far. */
  steps: number;
  layout?: Layout;
  /** For numbers, once there was a row. */
  scale?: number;
  /** By identity, the one seen longest ago first. Each list starts with the latest frame. */
  frames: Map<string, readonly Frame[]>;
}

export interface Compared {
  /** In the order of the input. */
  readonly rows: readonly Row[];
  /** In an order that does not depend on it. */
  readonly mixed: readonly Row[];
  /** Of `mixed`. */
  readonly signals: readonly RiskSignals[];
}

function usualSpread(rows: readonly Row[], { model }: Source): number {
  return (
    model?.scale ||
    meanOver(rows.length, (at) => (rows[at].outputs[2] - rows[at].outputs[1]) / 2) ||
    refuseOption("scale", "is needed for values without an interval. Set it to a usual error, in the values' unit")
  );
}

/** Takes one step. An input that is refused leaves the past as it was. */
export function advance(
  past: Past,
  source: Source,
  { lags, maxKeys }: MonitorSettings,
  input: unknown,
  options: ObserveOptions,
): Compared {
  checkOptions("observe", options, OBSERVE_RULES);
  const { keys, partial = keys !== undefined } = options;
  const snapshot = source.read(input, past.layout);
  const rows = chosenRows(snapshot, keys, ["maxKeys", maxKeys]);
  const mixed = inMixedOrder(rows, past.steps);
  if (snapshot.layout?.classes.length) past.scale = undefined;
  else if (rows.length > 0) past.scale ??= usualSpread(mixed, source);
  past.layout = snapshot.layout;
  past.steps++;

  const [before, kept] = [past.frames, Math.max(...lags) - 1];
  if (!partial) past.frames = new Map();
  const signals = mixed.map(({ identity, outputs, hidden }) => {
    const [frame, earlier] = [{ outputs, hidden }, before.get(identity) ?? []];
    past.frames.delete(identity);
    past.frames.set(identity, [frame, ...earlier.slice(0, kept)]);
    return signalsOf(frame, earlier, lags, past.scale);
  });
  dropOldest(past.frames, maxKeys);
  return { rows, mixed, signals };
}
