// A model's outputs from plain arrays. A flat Float64Array is used as it is, with no copy.
import {
  type ArrayGraph,
  type Column,
  checkOptions,
  columnFromValues,
  InputError,
  itemsOf,
  type Label,
  type Outputs,
  quote,
  type Rule,
} from "@graphsure/core";
import { emptyMatrix } from "./from-attributes.ts";
import type { ClassOutputs, NamedNumbers, Source } from "./source.ts";

/** One list of numbers for each row, or all rows end to end. */
type Matrix = readonly ArrayLike<number>[] | ArrayLike<number>;

/** A model's outputs, with one entry for each row in every array but `classes` and `edges`. */
export interface OutputArrays {
  /** Distinct; "0", "1", … when left out. */
  readonly ids?: ArrayLike<string | number>;
  /** In the order of the outputs; 0, 1, … when left out. */
  readonly classes?: readonly Label[];
  /** Give `probabilities`, `logits`, `prediction`, or `lower` and `upper`. */
  readonly probabilities?: Matrix;
  readonly logits?: Matrix;
  readonly prediction?: ArrayLike<number>;
  readonly lower?: ArrayLike<number>;
  readonly upper?: ArrayLike<number>;
  /** The expected size of each prediction's error. */
  readonly scale?: ArrayLike<number>;
  /** A class, a number or a list of classes; null, undefined or NaN where it is not known. */
  readonly labels?: ArrayLike<Label | ArrayLike<Label> | null | undefined>;
  /** "train", "validation", "calibration" or "test". */
  readonly split?: ArrayLike<string | null | undefined>;
  /** For options that name an attribute, such as `group`. */
  readonly attributes?: Readonly<Record<string, ArrayLike<unknown>>>;
  /** Undirected edges between rows, by their positions, as in PyTorch Geometric's `edge_index`. */
  readonly edges?: { readonly sources: ArrayLike<number>; readonly targets: ArrayLike<number> };
  /** For methods that compare or read the rows' features. */
  readonly features?: Matrix;
}

export const FEATURES = "features";

const isList = (value: unknown): value is ArrayLike<unknown> =>
  Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);

export function isClassList(list: unknown): list is Label[] {
  return (
    Array.isArray(list) &&
    list.every((label) => /^(string|boolean)$/.test(typeof label) || Number.isFinite(label)) &&
    new Set(list.map(String)).size === list.length
  );
}

const LIST: Rule = { expected: "an array or a typed array", accepts: isList };
const PER_ROW = ["prediction", "lower", "upper", "scale", "ids", "labels", "split"] as const;
const RULES: Record<string, Rule> = {
  ...Object.fromEntries([...PER_ROW, "probabilities", "logits", FEATURES].map((name) => [name, LIST])),
  classes: {
    expected: "an array of distinct strings, numbers or booleans",
    accepts: isClassList,
  },
  attributes: {
    expected: "an object of arrays",
    accepts: (record) =>
      Object(record) === record && !(record instanceof Map) && Object.values(record as object).every(isList),
  },
  edges: {
    expected: "{ sources, targets }, two arrays of row positions",
    accepts: (edges) => isList(Object(edges).sources) && isList(Object(edges).targets),
  },
};

const place: Source["place"] = (row, name) => `At row ${row} (from 0)${name === undefined ? "" : ` of ${name}`}`;

/** Anything else becomes NaN, and is refused later: null and "" must not pass as 0. */
const numberOrNaN = (value: unknown): number =>
  typeof value === "number" || typeof value === "bigint" ? Number(value) : Number.NaN;

function doubles(list: ArrayLike<unknown>): Float64Array {
  if (list instanceof Float64Array) return list;
  const isPlain = Array.isArray(list) || typeof list[0] === "bigint";
  return isPlain ? Float64Array.from(list, numberOrNaN) : new Float64Array(list as ArrayLike<number>);
}

/** `flatWidth` is the width of rows that lie end to end. */
function matrixOf(name: string, list: ArrayLike<unknown>, flatWidth: number | undefined): Outputs {
  if (!isList(list[0])) {
    if (flatWidth && Number.isInteger(flatWidth) && list.length % flatWidth === 0)
      return { rows: list.length / flatWidth, columns: flatWidth, values: doubles(list) };
    throw new InputError(
      `The ${list.length} numbers of ${name} cannot be cut into rows. Give a list for each row, or all rows end to end${name === FEATURES ? "" : " with classes"}.`,
    );
  }
  const matrix = emptyMatrix(list.length, list[0].length);
  const { rows, columns, values } = matrix;
  for (let row = 0; row < rows; row++) {
    const own = list[row];
    if (!isList(own) || own.length !== columns)
      throw new InputError(`${place(row, name)}: this is not a list of ${columns} numbers, as row 0 is. Correct it.`);
    for (let at = 0; at < columns; at++) values[row * columns + at] = numberOrNaN(own[at]);
  }
  return matrix;
}

function classOutputs(data: OutputArrays, classCount: number | undefined): ClassOutputs {
  const name = data.logits ? "logits" : "probabilities";
  const matrix = matrixOf(name, data[name] as Matrix, data.classes?.length ?? classCount);
  if (data.classes && data.classes.length !== matrix.columns) {
    throw new InputError(
      `There are ${data.classes.length} classes, but each row of ${name} has ${matrix.columns} numbers. Name one class for each.`,
    );
  }
  return { kind: "classes", areLogits: name === "logits", matrix, classes: data.classes, nameOf: () => name };
}

function outputsOf(data: OutputArrays, classCount: number | undefined): Source["outputs"] {
  const forms = [data.probabilities, data.logits, data.prediction ?? data.lower].filter(Boolean);
  if (forms.length !== 1 || !data.lower !== !data.upper)
    throw new InputError(
      "Give the model's outputs in one form: probabilities, logits, prediction, or lower and upper.",
    );
  if (data.probabilities ?? data.logits) return classOutputs(data, classCount);
  const [value, lower, upper, scale] = (["prediction", "lower", "upper", "scale"] as const).map(
    (name): NamedNumbers | undefined => data[name] && { name, values: doubles(data[name]) },
  );
  return { kind: "values", value, lower, upper, scale };
}

function columnOf(list: ArrayLike<unknown>): Column {
  if (!Array.isArray(list)) return { type: "number", values: doubles(list) };
  return columnFromValues(list, (row) => `row ${row}`);
}

function endsOf(list: ArrayLike<unknown>, rows: number): Int32Array {
  const ends = doubles(list);
  const bad = ends.findIndex((end) => !(Number.isInteger(end) && end >= 0 && end < rows));
  if (bad < 0) return new Int32Array(ends);
  throw new InputError(
    `Edge ${bad} (from 0) has the end ${quote(list[bad])}. Give the positions of rows, from 0 to ${rows - 1}.`,
  );
}

function graphOf(data: OutputArrays, rows: number): ArrayGraph {
  const nodeAttributes = new Map(Object.entries(data.attributes ?? {}).map(([name, list]) => [name, columnOf(list)]));
  if (data.split) nodeAttributes.set("split", columnOf(data.split));
  if (data.features) {
    const matrix = matrixOf(FEATURES, data.features, data.features.length / rows);
    nodeAttributes.set(FEATURES, { type: "vector", matrix: { ...matrix, values: new Float32Array(matrix.values) } });
  }
  const [sources, targets] = [data.edges?.sources, data.edges?.targets].map((ends) => endsOf(ends ?? [], rows));
  const keys = data.ids && Array.from(data.ids, String);
  // An edge that is listed both ways then counts once.
  return { nodeCount: rows, keys, sources, targets, directed: true, nodeAttributes };
}

/** `classCount` is that of a calibrator, for flat outputs that come without classes. */
export function fromArrays(data: OutputArrays, classCount?: number): Source {
  const given = Object.fromEntries(Object.entries(data).filter(([, value]) => value !== null));
  checkOptions("An object of arrays", given, RULES);
  const outputs = outputsOf(data, classCount);
  const rows =
    outputs.kind === "classes" ? outputs.matrix.rows : ((outputs.value ?? outputs.lower)?.values.length ?? 0);
  const lists = [...PER_ROW.map((name) => [name, data[name]] as const), ...Object.entries(data.attributes ?? {})];
  for (const [name, list] of lists) {
    if (list && list.length !== rows)
      throw new InputError(
        `The outputs have ${rows} rows, but ${quote(name)} has ${list.length}. Give one for each row.`,
      );
  }
  const { labels } = data;
  const column: Column | undefined =
    labels && (Array.isArray(labels) ? { type: "other", values: labels, reason: "it holds labels" } : columnOf(labels));
  return {
    items: itemsOf(graphOf(data, rows)),
    outputs,
    outputNames: [],
    target: column && { name: "labels", column },
    place,
  };
}
