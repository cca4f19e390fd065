// TCUQ's monitor over keyed rows: signals, a risk, abstention within a budget, and a drift alarm.
import {
  type AlarmSettings,
  type AlarmState,
  type AlarmStatus,
  alarmStatus,
  type GateState,
  judge,
  plainRisk,
  type RiskSignals,
  riskOf,
  startAlarm,
  startGate,
  stepsNeeded,
  topClass,
  watchValue,
} from "@graphsure/conformal";
import { checkOptions, type Label, meanOver, refuseOption, withDefaults } from "@graphsure/core";
import {
  MONITOR_DEFAULTS,
  MONITOR_RULES,
  type MonitorOptions,
  type MonitorSettings,
  type ObserveOptions,
  SCALE_RULE,
  SOURCE_RULES,
} from "./options.ts";
import { advance, type Past } from "./past.ts";
import type { StreamOutput } from "./plain-outputs.ts";
import { MONITOR_FORMAT, type StreamState, savedState } from "./saved.ts";
import { openSource, type StreamInput } from "./source.ts";
import type { Source } from "./types.ts";

export interface MonitorDecision {
  /** The most probable class, or the predicted number. */
  readonly label?: Label;
  readonly value?: number;
  /** From 0 to 1. It ranks rows, and is no probability of error. */
  readonly risk: number;
  /** Whether the risk reached the running threshold, even if the budget forced an answer. */
  readonly high: boolean;
  readonly abstained: boolean;
  readonly signals: RiskSignals;
}

export interface MonitorStatus extends AlarmStatus {
  /** From 0. */
  readonly step: number;
  /** While it is, no row is high and there is no alarm. */
  readonly warmingUp: boolean;
  /** The keys whose past is now held. */
  readonly keysHeld: number;
}

export interface Monitor {
  /** One step of many rows: a graph for a Model, or else a Map of plain outputs. */
  observe(
    input: StreamInput,
    options?: ObserveOptions,
  ): MonitorStatus & { readonly decisions: Map<string, MonitorDecision> };
  /** One step of one row's plain outputs. It is compared with the earlier ones of its key, or with those without one. */
  observeItem(output: StreamOutput, key?: string | number): MonitorStatus & MonitorDecision;
  /** For `JSON.stringify` and `restoreMonitor`. */
  toJSON(): StreamState;
}

export interface MonitorState {
  readonly settings: MonitorSettings;
  readonly past: Past;
  readonly gate: GateState;
  /** Between unrelated rows the risk can even fall as the model fails, so the risk of the outputs alone is watched too. */
  readonly alarms: Readonly<Record<"risk" | "plain", AlarmState>>;
}

/** The two alarms share the chance of a false one. */
function forEachAlarm(settings: AlarmSettings): AlarmSettings {
  return { ...settings, falseAlarms: settings.falseAlarms / 2 };
}

export function monitorOver(source: Source, state: MonitorState): Monitor {
  const { settings, past, gate, alarms } = state;
  const alarmSettings = forEachAlarm(settings);

  const observe: Monitor["observe"] = (input, options = {}) => {
    const [step, warmingUp] = [past.steps, gate.threshold === undefined];
    const { rows, mixed, signals } = advance(past, source, settings, input, options);
    const plain = mixed.map(({ outputs }) => plainRisk(outputs, past.scale));
    const risks = signals.map((own, at) => riskOf(own, plain[at], settings.weights, settings.blend));
    const verdicts = rows.length > 0 ? judge(settings, gate, risks) : [];
    for (const [alarm, values] of [
      [alarms.risk, risks],
      [alarms.plain, plain],
    ] as const) {
      const mean = meanOver(values.length, (at) => values[at]);
      if (mean !== undefined) watchValue(alarmSettings, alarm, mean);
    }

    const classes = past.layout?.classes ?? [];
    const places = new Map(mixed.map((row, at) => [row, at]));
    const decisions = new Map<string, MonitorDecision>();
    for (const row of rows) {
      const at = places.get(row) as number;
      const [risk, own, { high, abstained }] = [risks[at], signals[at], verdicts[at]];
      decisions.set(
        row.key,
        classes.length > 0
          ? { label: classes[topClass(row.outputs)], risk, high, abstained, signals: own }
          : { value: row.outputs[0], risk, high, abstained, signals: own },
      );
    }
    return { step, warmingUp, ...alarmStatus(Object.values(alarms)), keysHeld: past.frames.size, decisions };
  };

  return {
    observe,
    observeItem(output, key = "") {
      const { decisions, ...status } = observe(new Map([[key, output]]), { partial: true });
      return { ...status, ...(decisions.get(String(key)) as MonitorDecision) };
    },
    toJSON: () => savedState(MONITOR_FORMAT, source, { ...state, past: { ...past, frames: [...past.frames] } }),
  };
}

/** The checked options, and an empty past. */
export async function openMonitor(
  owner: string,
  options: MonitorOptions,
): Promise<{ source: Source; settings: MonitorSettings; past: Past }> {
  checkOptions(owner, options, { ...SOURCE_RULES, ...MONITOR_RULES, scale: SCALE_RULE });
  const { model, classes, scale, ...given } = options;
  const settings = structuredClone(withDefaults(MONITOR_DEFAULTS, given));
  const source = await openSource({ model, classes }, true);
  return { source, settings, past: { steps: 0, layout: source.layout, scale, frames: new Map() } };
}

export async function startMonitor(options: MonitorOptions): Promise<Monitor> {
  const { source, settings, past } = await openMonitor("createMonitor", options);
  const { falseAlarms, warmUp, alarmWindow } = settings;
  if (stepsNeeded(forEachAlarm(settings)) > alarmWindow)
    refuseOption(
      "falseAlarms",
      `is ${falseAlarms}, which no alarm can keep to with a warmUp of ${warmUp} and an alarmWindow of ${alarmWindow}. Raise one of the three`,
    );
  return monitorOver(source, {
    settings,
    past,
    gate: startGate(settings),
    alarms: { risk: startAlarm(), plain: startAlarm() },
  });
}
