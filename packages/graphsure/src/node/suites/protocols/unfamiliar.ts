// GPN's protocol: few labels, and nodes that are unfamiliar by their class or by their features.
import { type ArrayGraph, type CategoryColumn, drawNormal, seededRandom, type VectorColumn } from "@graphsure/core";
import type { Model } from "../../../model.ts";
import type { FitOptions } from "../../../options.ts";
import type { ClassPrediction, ModelPrediction } from "../../../predictor/predictions.ts";
import type { Measurement } from "../../jobs/results.ts";
import { mean, range } from "../figures.ts";
import { columnOf, withColumn } from "./columns.ts";
import { auroc } from "./detection.ts";
import { fit } from "./fits.ts";

const LEFT_OUT = 3;
const FALSE_ALARMS = 0.05;
/** Few enough that nodes with redrawn features are seldom neighbours. */
const REDRAWN = 100;

type Row = ModelPrediction & ClassPrediction & { readonly node: number };

function rowsOf(model: Model, graph: ArrayGraph): Row[] {
  return [...model.predict(graph, { falseAlarms: FALSE_ALARMS }).values()].map(
    (one, node) => ({ ...one, node }) as Row,
  );
}

/** By the measure that flags use; `own` takes that of a node's own features, if there is one. */
function doubts(rows: readonly Row[], own: boolean = false): number[] {
  return rows.map(({ uncertainty: { ownEvidence, evidence, epistemic, total } }) => {
    const amount = (own ? ownEvidence : undefined) ?? evidence;
    return amount === undefined ? (epistemic ?? total) : -amount;
  });
}

/** The last classes stay in the graph without labels. */
export async function leftOutClasses(graph: ArrayGraph, options: FitOptions): Promise<Measurement> {
  const { codes, categories } = columnOf<CategoryColumn>(graph);
  const known = categories.slice(0, -LEFT_OUT);
  const hidden = withColumn(graph, "label", {
    type: "category",
    categories: known,
    codes: codes.map((code) => (code < known.length ? code : -1)),
  });
  const rows = rowsOf(await fit(hidden, options), hidden);
  const familiar = rows.filter(({ split }) => split === "test");
  const unfamiliar = rows.filter(({ node }) => codes[node] >= known.length);
  const flagged = (some: readonly Row[]): number => mean(some.map((one) => Number(one.unfamiliar)));
  return {
    leftOut: auroc(doubts(familiar), doubts(unfamiliar)),
    found: flagged(unfamiliar),
    falseAlarms: flagged(familiar),
  };
}

function withRedrawn(graph: ArrayGraph, nodes: readonly number[], draw: () => number): ArrayGraph {
  const { matrix } = columnOf<VectorColumn>(graph, "features");
  if (!("offsets" in matrix)) throw new Error("The features must be sparse.");
  const { rows, columns, offsets, indices } = matrix;
  const values = new Float32Array(rows * columns);
  for (const row of range(rows))
    for (let at = offsets[row]; at < offsets[row + 1]; at++) values[row * columns + indices[at]] = matrix.values[at];
  for (const node of nodes) values.set(range(columns).map(draw), node * columns);
  return withColumn(graph, "features", { type: "vector", matrix: { rows, columns, values } });
}

/** The clean test metrics, and then some test nodes' features drawn anew from two laws. */
export async function redrawnFeatures(graph: ArrayGraph, options: FitOptions): Promise<Measurement> {
  const [model, { codes, categories }] = [await fit(graph, options), columnOf<CategoryColumn>(graph)];
  const random = seededRandom(options.seed ?? 0, "redrawn");
  const test = rowsOf(model, graph).flatMap(({ split, node }) => (split === "test" ? [node] : []));
  const nodes = test.filter(() => random() < REDRAWN / test.length);
  const laws = { bernoulli: (): number => Number(random() < 0.5), normal: (): number => drawNormal(random) };
  const fields = Object.entries(laws).flatMap(([name, draw]) => {
    const rows = rowsOf(model, withRedrawn(graph, nodes, draw));
    const [clean, redrawn] = [test.filter((node) => !nodes.includes(node)), nodes].map((some) =>
      some.map((node) => rows[node]),
    );
    return [
      [name, auroc(doubts(clean, true), doubts(redrawn, true))],
      [
        `${name}Accuracy`,
        mean(redrawn.map(({ label, node }) => Number(String(label) === String(categories[codes[node]])))),
      ],
    ];
  });
  return { accuracy: model.report.test.accuracy, ece: model.report.test.ece, ...Object.fromEntries(fields) };
}
