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

/** The calibration rows of a calibrator whose rows stand alone. */
export interface OldRows {
  identities(): readonly string[];
  readonly marks: ArrayLike<number>;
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

/** Of the old keys that an input has, the share that must have the old outputs for it to hold the old rows. */
const LEAST_SAME = 0.98;
/** Fewer than this can agree by chance, where outputs are coarse. */
const FEWEST_SAME = 10;

/** A hash of each row's outputs. Saved calibrators depend on it, so it must never change. */
function marksOf({ rows, columns, values }: Estimates): Int32Array {
  const weights = new Float64Array(columns).map((_, at) => 1 + mixBits(at + 1) / 2 ** 32);
  const sum = new DataView(new ArrayBuffer(8));
  const marks = new Int32Array(rows);
  for (let row = 0; row < rows; row++) {
    let total = 0;
    for (let at = 0; at < columns; at++) total += weights[at] * values[row * columns + at];
    sum.setFloat64(0, total, true);
    marks[row] = sum.getUint32(0, true) ^ Math.imul(sum.getUint32(4, true), 0x9e3779b1);
  }
  return marks;
}

function holdsOldRows(keyed: Scene, marks: Int32Array, old: OldRows): boolean {
  const rows = keyed.locate(old.identities());
  const present = rows.filter((row) => row >= 0).length;
  const same = rows.filter((row, at) => marks[row] === old.marks[at]).length;
  return same >= Math.max(Math.min(FEWEST_SAME, rows.length), LEAST_SAME * present);
}

/** From each row's key and outputs, so that rows that are all called "0" in batches of one still differ. */
function rowHashes({ items, identity }: Scene, marks: Int32Array, salt: number): Int32Array {
  const isNumbered = items.level === "node" && !items.graph.keys;
  const hashes = new Int32Array(marks.length);
  for (let row = 0; row < marks.length; row++)
    hashes[row] = mixBits((isNumbered ? mixBits(salt + row) : hashText(identity(row), salt)) ^ marks[row]);
  return hashes;
}

export function readingOf({
  items,
  estimates,
  seed,
  inputs,
  readsGraph,
  old,
  labels,
}: ReadingSources): Required<Reading> {
  const edgeNames = once(() => edgeIdentities(items.graph));
  const sources = {
    items,
    seed,
    adjacency: () => inputs?.adjacency ?? toCsr(items.graph, { weight: null }),
    features: () => (inputs ? rowFeatures(items.level, inputs) : emptyCsr(items.count, 0)),
  };
  const keyed = sceneOf({ ...sources, identity: items.level === "edge" ? (edge) => edgeNames()[edge] : items.key });
  const marks = once(() => marksOf(estimates));
  // No key that a user writes starts with this.
  const prefix = once(() => (old && !holdsOldRows(keyed, marks(), old) ? "\0" : ""));
  const scene = old ? sceneOf({ ...sources, identity: (row) => prefix() + keyed.identity(row) }) : keyed;
  const uniforms = once(() => {
    const hashes = rowHashes(keyed, marks(), hashText(`${seed}:uniforms`));
    const shares = new Float64Array(hashes.length);
    for (let row = 0; row < shares.length; row++) shares[row] = (hashes[row] >>> 0) / 2 ** 32;
    return shares;
  });
  const digest = (): string =>
    rowHashes(keyed, marks(), 0)
      .reduce((sum, hash) => (sum + hash) >>> 0, 0)
      .toString(16);
  return {
    scene: { ...scene, uniforms },
    estimates,
    fingerprint: readsGraph && inputs ? inputs.fingerprints[0] + digest() : "",
    markOf: (row) => marks()[row],
    labels,
  };
}
