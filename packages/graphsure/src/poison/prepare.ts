// Inputs and labels such that changing one label changes nothing else. `fit` splits the rows that have a label, so there
// one label more would move all the others; here every row has its part before any label is read.
import {
  byPart,
  type Graphs,
  givenLabels,
  type Items,
  type Label,
  type Labels,
  labelsAt,
  learnInputs,
  type Part,
  type Split,
  splitRows,
  type Target,
  type Warn,
} from "@graphsure/core";
import { FIT_DEFAULTS, type FitOptions } from "../options.ts";
import { type Prepared, prepare, rowIdentities } from "../prepare.ts";

/** Rows are drawn in the order of their names, so their order in the file plays no part. Validation rows train. */
function splitAll(items: Items, nameOf: (row: number) => string, { split, seed }: FitOptions): Split {
  const names = Array.from({ length: items.count }, (_, row) => nameOf(row));
  const ordered = Int32Array.from(names.keys()).sort((a, b) => (names[a] < names[b] ? -1 : 1));
  const drawn = splitRows(items, ordered, { split, seed: seed ?? FIT_DEFAULTS.seed }, () => () => 0);
  const train = Int32Array.from([...drawn.rows.train, ...drawn.rows.validation]).sort();
  return { ...drawn, rows: { ...drawn.rows, train, validation: new Int32Array(0) } };
}

export function prepareBlind(input: Graphs, options: FitOptions, classes: readonly Label[], warn: Warn): Prepared {
  // Of this, only what no label has shaped is kept.
  const { items, features, edgeFeatures, target: read, ...encoded } = prepare(input, options, warn);
  const isGraphs = items.level === "graph";
  const split = splitAll(items, isGraphs ? items.key : rowIdentities(items, encoded.inputs), options);
  const held = givenLabels(items, { target: read.name, task: "classification", classes });
  const placeOf = new Map(Array.from(held.rows, (row, at) => [row, at]));
  const labels = byPart((part): Labels<Part> => {
    const places = Array.from(split.rows[part]).flatMap((row) => placeOf.get(row) ?? []);
    return { part, ...labelsAt(held, places) };
  }) as Target["labels"];
  const target = { name: read.name, task: read.task, classes, learntClasses: classes.length, split, labels };
  // Many graphs are scaled by the training ones, which must include those without a label.
  const used = { features: features.used, edgeFeatures: edgeFeatures.used, graphs: split.rows.train };
  const learnt = isGraphs ? learnInputs(items, { ...options, ...used }, warn) : encoded;
  return { items, target, features, edgeFeatures, ...learnt };
}
