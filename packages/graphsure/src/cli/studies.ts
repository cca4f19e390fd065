// What `tune` and `benchmark` share: from flags to options and a space of them, and back.
import { checkOptions, InputError, kebab, quote } from "@graphsure/core";
import { isJobOption } from "../node/jobs/job.ts";
import type { Metric } from "../node/studies/metrics.ts";
import type { Span, Value } from "../node/studies/space.ts";
import { FIT_RULES, type FitOptions } from "../options.ts";
import { amount } from "../words.ts";
import { names } from "./flags.ts";
import type { ReadFlags } from "./io.ts";

export { METRIC_NAMES } from "../node/studies/metrics.ts";

export type StudyFlags = ReadFlags &
  Omit<FitOptions, "weight"> & {
    readonly weight?: string | false;
    readonly vary?: readonly string[];
  };

/** The first reading of the text that the option takes; or else the likeliest, for its refusal. */
function valueFor(name: keyof FitOptions, text: string): Value {
  const word = text === "true" || (text === "false" ? false : Number.isNaN(Number(text)) ? text : Number(text));
  const list = text.split("+");
  return [word, text, list, list.map(Number)].find(FIT_RULES[name].accepts) ?? word;
}

function varied(text: string): [keyof FitOptions, Value[] | Span] {
  const [, flag = "", list = ""] = /^([^=]*)=(.*)$/s.exec(text) ?? [];
  const name = flag.replace(/-([a-z])/g, (_, letter) => letter.toUpperCase());
  if (!isJobOption(name) || names(list).length === 0)
    throw new InputError(
      `vary (--vary) is ${quote(text)}. It must be an option of train with its values, such as lr=0.003,0.01 or depth=2..6.`,
    );
  const ends = list.split("..").map((end) => (end.trim() === "" ? Number.NaN : Number(end)));
  if (ends.length === 2 && !ends.some(Number.isNaN)) return [name, { least: ends[0], most: ends[1] }];
  return [name, [...new Set(names(list))].map((one) => valueFor(name, one))];
}

export function studyOf(flags: StudyFlags): {
  readonly options: FitOptions;
  readonly space: Map<keyof FitOptions, readonly Value[] | Span>;
} {
  const { vary = [], weight, edges, hyperedges, directed, encoding, decimal, ...rest } = flags;
  const [options, entries] = [{ ...rest, weight: weight === false ? null : weight }, vary.map(varied)];
  checkOptions("fit", options, FIT_RULES);
  const twice = entries.find(([name], at) => entries.findIndex(([other]) => other === name) < at);
  if (twice) throw new InputError(`${kebab(twice[0])} is varied twice. Give all its values in one list.`);
  return { options, space: new Map(entries) };
}

/** Options as flags of `train`, quoted for a POSIX shell. */
export function flagsText(options: FitOptions): string {
  const word = (text: string): string => (/^[\w.,:/+-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`);
  const flag = ([name, value]: [string, unknown]): string[] => {
    // Not every switch has a form that turns it off.
    if (value === false && (name === "raw" || name === "neverEmpty")) return [];
    if (value === false || value === null) return [`--no-${kebab(name)}`];
    return value === true ? [`--${kebab(name)}`] : [`--${kebab(name)}`, word(String(value))];
  };
  return Object.entries(options).flatMap(flag).join(" ");
}

export function metricText(metric: Metric, value: number): string {
  if (metric === "rmse") return amount(value);
  return metric === "r2" || metric === "ece" ? value.toFixed(3) : `${(100 * value).toFixed(1)}%`;
}

/** A terminal has the bar. */
export function progressLine({ progress }: FitOptions, line: string): void {
  if (progress !== false && !process.stderr.isTTY) console.error(line);
}
