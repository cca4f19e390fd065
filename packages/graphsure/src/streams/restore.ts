// Checks a saved stream, field by field and then the fields against each other.
import { type Frame, SKETCH_PEAK, SKETCH_WIDTH } from "@graphsure/conformal";
import { checkOptions, InputError, quote, type Rule, refuseOption } from "@graphsure/core";
import { z } from "zod";
import { count, scalar } from "../store/conformal-schema.ts";
import { parseDescription } from "../store/model-files.ts";
import { type AdaptivePredictor, predictorOver } from "./adaptive.ts";
import { type Monitor, monitorOver } from "./monitor.ts";
import {
  MONITOR_RULES,
  type MonitorSettings,
  PREDICTOR_RULES,
  type PredictorSettings,
  RESTORE_RULES,
  type RestoreOptions,
  SOURCE_RULES,
} from "./options.ts";
import { NUMBER_RULE } from "./plain-outputs.ts";
import { MONITOR_FORMAT, PREDICTOR_FORMAT, STATE_VERSION } from "./saved.ts";
import { openSource } from "./source.ts";
import type { Layout, Source } from "./types.ts";

function damaged(place: string, cause: string): never {
  throw new InputError(`The saved state is damaged at ${quote(place)}: ${cause}. Use an earlier copy, or start anew.`);
}

/** `checks` says, for each place, whether it agrees with the rest. */
function checkAgreement(checks: Readonly<Record<string, boolean>>): void {
  for (const [place, holds] of Object.entries(checks)) if (!holds) damaged(place, "it does not fit the other fields");
}

function settingsOf<Settings>(rules: Readonly<Record<keyof Settings, Rule>>): z.ZodType<Settings> {
  const fields = Object.entries<Rule>(rules).map(([name, { accepts, expected }]) => [
    name,
    z.custom(accepts, `it must be ${expected}`),
  ]);
  return z.object(Object.fromEntries(fields)) as z.ZodType<Settings>;
}

const numbers = z.array(z.number());
const share = z.number().min(0).max(1);
const layout = z
  .object({
    classes: z.array(scalar).refine((classes) => classes.length === 0 || SOURCE_RULES.classes.accepts(classes)),
    hiddenWidth: count.min(1).optional(),
  })
  .optional();
const frame = z.object({
  outputs: z.array(z.number().refine(NUMBER_RULE.accepts)),
  hidden: z.array(z.number().min(-SKETCH_PEAK).max(SKETCH_PEAK)).max(SKETCH_WIDTH).optional(),
});
const alarm = z.object({
  reference: z.array(share),
  frozen: z.object({ threshold: z.number().min(0).max(2), needed: count.min(1) }).optional(),
  recent: z.array(z.boolean()),
});

const monitorState = z.object({
  settings: settingsOf<MonitorSettings>(MONITOR_RULES),
  past: z.object({
    steps: count,
    layout,
    scale: z.number().positive().optional(),
    frames: z.array(z.tuple([z.string(), z.array(frame).min(1)])),
  }),
  gate: z.object({
    warmed: count,
    sample: z.array(share),
    threshold: z.number().min(-1).max(2).optional(),
    tokens: z.number().min(0),
  }),
  alarms: z.object({ risk: alarm, plain: alarm }),
});

const predictorState = z.object({
  settings: settingsOf<PredictorSettings>(PREDICTOR_RULES),
  adaptive: z.object({ level: z.number(), scores: numbers, labels: count, misses: count }),
  counts: z.object({ steps: count, labelled: count, missed: count, dropped: count }),
  layout,
  pending: z.array(
    z.object({
      step: count,
      key: z.string(),
      threshold: z.union([z.number(), z.enum(["Infinity", "-Infinity"]).transform(Number)]),
      scores: numbers,
      isSuperseded: z.boolean().optional(),
    }),
  ),
});

async function opened<State>(
  saved: unknown,
  format: string,
  schema: z.ZodType<State>,
  options: RestoreOptions,
): Promise<[State, Source]> {
  if (ArrayBuffer.isView(saved))
    throw new InputError('The saved state is bytes. Give its text, as by reading the file with "utf8".');
  // Trimming drops a byte order mark.
  const raw = typeof saved === "string" ? parseDescription(saved.trim()) : (Object(saved) as Record<string, unknown>);
  if (!raw)
    throw new InputError("The saved state is cut off or is not JSON. Give the text of a whole state, not its path.");
  if (raw.format !== format)
    throw new InputError(
      `The saved state has the format ${quote(raw.format)}. Give one with the format ${quote(format)}.`,
    );
  if (typeof raw.version === "number" && raw.version > STATE_VERSION)
    throw new InputError(
      `The saved state has the version ${raw.version}, and this release reads version ${STATE_VERSION}. Upgrade Graphsure.`,
    );
  if (raw.version !== STATE_VERSION) damaged("version", `it must be ${STATE_VERSION}`);
  const result = schema.safeParse(raw);
  if (!result.success) damaged(result.error.issues[0].path.join("."), result.error.issues[0].message);
  const source = await openSource(options, format === MONITOR_FORMAT);
  if (raw.model === source.model?.mark) return [result.data, source];
  if (raw.model === undefined) refuseOption("model", "is set, but this state is of plain outputs. Leave it out");
  return refuseOption("model", "is not the model that this state was saved with. Give that one");
}

function fitsSource(own: Layout | undefined, source: Source): boolean {
  return !source.layout || JSON.stringify(own?.classes) === JSON.stringify(source.layout.classes);
}

/** Of a row's outputs, and of its scores. */
function widthOf(own: Layout | undefined): number | undefined {
  return own && (own.classes.length || 3);
}

export async function resumeMonitor(saved: unknown, options: RestoreOptions): Promise<Monitor> {
  checkOptions("restoreMonitor", options, RESTORE_RULES);
  const [{ settings, past, gate, alarms }, source] = await opened(saved, MONITOR_FORMAT, monitorState, options);
  const frames = new Map(past.frames);
  const [isWarm, hasClasses] = [gate.warmed === settings.warmUp, Boolean(past.layout?.classes.length)];
  const sketchWidth = source.model
    ? past.frames[0]?.[1][0].hidden?.length
    : Math.min(SKETCH_WIDTH, past.layout?.hiddenWidth ?? 0);
  const fits = ({ outputs, hidden }: Frame): boolean =>
    outputs.length === widthOf(past.layout) &&
    (!hasClasses || outputs.every((value) => value >= 0)) &&
    (!hidden || hidden.length === sketchWidth);
  const longest = Math.max(...settings.lags);
  checkAgreement({
    "past.layout": fitsSource(past.layout, source),
    "past.frames":
      frames.size === past.frames.length &&
      frames.size <= settings.maxKeys &&
      past.frames.every(([, own]) => own.length <= longest && own.every(fits)),
    "gate.warmed": gate.warmed <= Math.min(settings.warmUp, past.steps),
    "gate.threshold": isWarm === (gate.threshold !== undefined),
    "gate.tokens": gate.tokens <= settings.burst,
  });
  for (const [name, { reference, frozen, recent }] of Object.entries(alarms))
    checkAgreement({
      [`alarms.${name}.reference`]: reference.length === (isWarm ? 0 : gate.warmed),
      [`alarms.${name}.frozen`]: frozen ? isWarm && frozen.needed <= settings.alarmWindow : !isWarm,
      [`alarms.${name}.recent`]: recent.length <= (isWarm ? settings.alarmWindow : 0),
    });
  return monitorOver(source, { settings: structuredClone(settings), past: { ...past, frames }, gate, alarms });
}

export async function resumeAdaptivePredictor(saved: unknown, options: RestoreOptions): Promise<AdaptivePredictor> {
  checkOptions("restoreAdaptivePredictor", options, RESTORE_RULES);
  const [state, source] = await opened(saved, PREDICTOR_FORMAT, predictorState, options);
  const { settings, adaptive, counts, pending } = state;
  const hasClasses = Boolean(state.layout?.classes.length);
  checkAgreement({
    layout: fitsSource(state.layout, source),
    "adaptive.level": Math.abs(adaptive.level - (1 - settings.alpha)) <= settings.stepSize * counts.steps,
    "adaptive.scores": adaptive.scores.length <= settings.window,
    "adaptive.misses": adaptive.misses <= adaptive.labels,
    "counts.missed": counts.missed <= counts.labelled,
    pending:
      pending.length <= settings.maxPending &&
      pending.every(
        ({ step, scores }) =>
          step < counts.steps && scores.length === widthOf(state.layout) && (hasClasses || scores[2] > 0),
      ),
  });
  return predictorOver(source, state);
}
