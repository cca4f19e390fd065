// Cuts a suite down.
import { quote, refuseOption } from "@graphsure/core";
import type { Experiment, Series } from "./experiment.ts";

export interface Selection {
  readonly experiments?: readonly string[];
  readonly data?: readonly string[];
  readonly models?: readonly string[];
  /** In place of every series' own. */
  readonly seeds?: readonly number[];
}

/** As for data sets, neither the case nor underscores matter. */
export function plainName(name: string): string {
  return name.toLowerCase().replaceAll("_", "-");
}

type Chosen = readonly [experiment: Experiment, series: Series];

const CHOICES = {
  experiments: ([{ name }]: Chosen): string => name,
  data: ([, { data }]: Chosen): string => data,
  models: ([, { model }]: Chosen): string | undefined => model,
};

/** Each name must choose something from what the choices before it have left. */
export function select(suite: string, experiments: readonly Experiment[], selection: Selection): Experiment[] {
  let chosen = experiments.flatMap((experiment) => experiment.series.map((series): Chosen => [experiment, series]));
  let source = `the suite ${suite}`;
  for (const [option, nameOf] of Object.entries(CHOICES)) {
    const wanted = selection[option as keyof typeof CHOICES]?.map(plainName);
    if (!wanted) continue;
    const held = [...new Set(chosen.flatMap((one) => nameOf(one) ?? []))];
    const stray = wanted.find((name) => !held.includes(name));
    const remedy = held.length > 0 ? `Choose from ${held.join(", ")}` : "Leave it out";
    if (wanted.length === 0) refuseOption(option, `is empty. ${remedy}`);
    if (stray !== undefined) refuseOption(option, `has ${quote(stray)}, which is not in ${source}. ${remedy}`);
    chosen = chosen.filter((one) => wanted.some((name) => name === nameOf(one)));
    source = `what is chosen of the suite ${suite}`;
  }
  return experiments.flatMap((experiment) => {
    const series = chosen.flatMap(([own, one]) =>
      own === experiment ? { ...one, seeds: selection.seeds ?? one.seeds } : [],
    );
    return series.length > 0 ? { ...experiment, series } : [];
  });
}
