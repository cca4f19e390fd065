// Graph classification with GIN, on random splits.
import { fit, readGraph } from "graphsure";
import { fieldOf, type Measurement, quiet, range, type Suite, spread } from "../suite.ts";

const SETS = ["PROTEINS", "NCI1"];
const RUNS = 5;

async function train(name: string, seed: number): Promise<Measurement> {
  const graphs = await readGraph(name, { form: "arrays", many: true });
  const { report } = await fit(graphs, {
    ...quiet,
    method: "split",
    model: "gin",
    width: 32,
    split: "70/10/5/15",
    seed,
  });
  return { epochs: report.epochs, ...report.test };
}

export const suite: Suite = {
  cases: Object.fromEntries(
    SETS.flatMap((name) => range(RUNS).map((run) => [`${name} ${run}`, () => train(name, run)])),
  ),
  tables: (results) => ({
    graphs: [
      ["Graphs", "Accuracy, %", "Coverage, %", "Mean set size"],
      ...SETS.map((name) => [
        name,
        ...["accuracy", "coverage"].map((field) => spread(fieldOf(results, name, field), 1, 100)),
        spread(fieldOf(results, name, "meanSize"), 2),
      ]),
    ],
  }),
};
