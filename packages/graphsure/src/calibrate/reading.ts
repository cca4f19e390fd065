// Another model's outputs, with what conformal methods may know of their rows.
// A key alone does not name a row here, since every table may number its own from 0. A row is known by its outputs too.
import { type Estimates, type Scene, sceneOf } from "@graphsure/conformal";
import {
  edgeIdentities,
  emptyCsr,
  type GraphInputs,
  hashText,
  type Items,
  mixBits,
  once,
  rowFeatures,
  type SomeLabels,
  toCsr,
} from "@graphsure/core";
import type { Reading } from "../predictor/state.ts";

type MarkedReading = Reading & Required<Pick<Reading, "markOf">>;

/** The calibration rows of a calibrator whose rows stand alone. */
export interface OldRows {
  identities(): readonly string[];
  /** From `sampleMarks`. */
  readonly marks: readonly number[];
}

export interface ReadingSources {
  readonly items: Items;
  readonly estimates: Estimates;
  readonly seed: number;
  /** Only where a method reads the graph or the features. */
  readonly inputs?: GraphInputs;
  /** Whether a row's answer depends on other rows. */
  readonly readsGraph: boolean;
  readonly old?: OldRows;
  labels(): SomeLabels;
}

const MOST_MARKS = 4096;
/** Of the old keys that an input has, the share that must have the old outputs for it to hold the old rows. */
const LEAST_SAME = 0.98;
/** Fewer than this can agree by chance, where outputs are coarse. */
const FEWEST_SAME = 10;

/** A hash of each row's outputs. Saved calibrators depend on it, so it must never change. */
function marker({ columns, values }: Estimates): (row: number) => number {
  const weights = new Float64Array(columns).map((_, at) => 1 + mixBits(at + 1) / 2 ** 32);
  const sum = new Float64Array(1);
  const words = new Int32Array(sum.buffer);
  return (row) => {
    let total = 0;
    for (let at = 0; at < columns; at++) total += weights[at] * values[row * columns + at];
    sum[0] = total;
    return words[0] ^ Math.imul(words[1], 0x9e3779b1);
  };
}

/** At most `count` of the list, at even steps. */
function spreadOver<T>(list: ArrayLike<T>, count: number): T[] {
  const length = Math.min(count, list.length);
  return Array.from({ length }, (_, at) => list[Math.floor((at * list.length) / length)]);
}

export function sampleMarks({ markOf }: MarkedReading, calibrationRows: Int32Array): number[] {
  return spreadOver(calibrationRows, MOST_MARKS).map(markOf);
}

function holdsOldRows(keyed: Scene, markOf: (row: number) => number, old: OldRows): boolean {
  const rows = keyed.locate(spreadOver(old.identities(), old.marks.length));
  const present = rows.filter((row) => row >= 0).length;
  const same = rows.filter((row, at) => row >= 0 && markOf(row) === old.marks[at]).length;
  return same >= Math.max(Math.min(FEWEST_SAME, rows.length), LEAST_SAME * present);
}

/** A number from [0, 1) made of each row's key and outputs, so that rows that are all called "0" in batches of one still differ. */
function rowShares({ items, identity }: Scene, markOf: (row: number) => number, salt: number): Float64Array {
  const isNumbered = items.level === "node" && !items.graph.keys;
  const shares = new Float64Array(items.count);
  for (let row = 0; row < shares.length; row++)
    shares[row] =
      mixBits((isNumbered ? mixBits((salt + row) | 0) : hashText(identity(row), salt)) ^ markOf(row)) / 2 ** 32;
  return shares;
}

export function readingOf({ items, estimates, seed, inputs, readsGraph, old, labels }: ReadingSources): MarkedReading {
  const edgeNames = once(() => edgeIdentities(items.graph));
  const sources = {
    items,
    seed,
    adjacency: () => inputs?.adjacency ?? toCsr(items.graph, { weight: null }),
    features: () => (inputs ? rowFeatures(items.level, inputs) : emptyCsr(items.count, 0)),
  };
  const keyed = sceneOf({ ...sources, identity: items.level === "edge" ? (edge) => edgeNames()[edge] : items.key });
  const markOf = marker(estimates);
  // No key that a user writes starts with this.
  const prefix = once(() => (old && !holdsOldRows(keyed, markOf, old) ? "\0" : ""));
  const scene = old ? sceneOf({ ...sources, identity: (row) => prefix() + keyed.identity(row) }) : keyed;
  const uniforms = once(() => rowShares(keyed, markOf, hashText(`${seed}:uniforms`) | 0));
  const digest = (): string =>
    (rowShares(keyed, markOf, 0).reduce((sum, share) => (sum + share) % 1, 0) * 2 ** 32).toString(16);
  return {
    scene: { ...scene, uniforms },
    estimates,
    fingerprint: readsGraph && inputs ? inputs.fingerprints[0] + digest() : "",
    markOf,
    labels,
  };
}
