// What a named suite is made of. All of it is data, but for the tables' layout.
import type { FitOptions } from "../../options.ts";
import type { Protocol } from "../jobs/protocol.ts";
import type { Measurement } from "../jobs/results.ts";

/** By the case's name. */
export type Measurements = Readonly<Record<string, Measurement>>;

/** The heading comes first. */
export type Cells = readonly (readonly string[])[];

/** The cases that differ only in their seed. */
export interface Series {
  readonly name: string;
  /** A known data set, or else GENERATED. */
  readonly data: string;
  /** One word for the network or head, where a series has only one. */
  readonly model?: string;
  readonly protocol: Protocol;
  readonly options: FitOptions;
  readonly seeds: readonly number[];
}

/** The data of a protocol that makes its own. */
export const GENERATED = "generated";

export interface Experiment {
  readonly name: string;
  /** What a reader of its tables must know. */
  readonly about: string;
  readonly series: readonly Series[];
  /** By name. Any of the cases may be missing. */
  tables(results: Measurements): Record<string, Cells>;
}

export interface Case {
  readonly experiment: string;
  /** The series' name and the seed. */
  readonly name: string;
  readonly series: Series;
  readonly seed: number;
}

export function casesOf(experiments: readonly Experiment[]): Case[] {
  return experiments.flatMap(({ name: experiment, series: all }) =>
    all.flatMap((series) => series.seeds.map((seed) => ({ experiment, name: `${series.name} ${seed}`, series, seed }))),
  );
}
