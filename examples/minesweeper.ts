// What `npm start` runs: find the mines of a generated board, with sets that are right for 90% of the cells.
import { fit } from "graphsure";
import { minesweeperGraph } from "./minesweeper-graph.ts";

let state = 1;
const seeded = (): number => {
  state = (state * 48271) % 2147483647;
  return state / 2147483647;
};

const graph = minesweeperGraph(100, seeded);
console.log(`A Minesweeper board of ${graph.order} cells and ${graph.size} edges. Training…`);

const model = await fit(graph, { target: "cell", model: "sas", alpha: 0.1, split: "50/20/15/15" });
const { epochs, msPerEpoch = 0, backend, counts, test } = model.report;
const percent = (share = 0): string => `${(100 * share).toFixed(1)}%`;
console.log(`SAS-GNN took ${epochs} epochs of ${msPerEpoch.toFixed(1)} ms on the ${backend} backend.\n`);

const tested = [...model.predict(graph)].filter(([, { split }]) => split === "test");
// The first few cells with each kind of set.
const shown = ["safe", "mine", "safe,mine"].flatMap((kind) =>
  tested.filter(([, { set }]) => set?.join() === kind).slice(0, 4),
);
console.log("cell    truth  P(mine)  set");
for (const [key, { probabilities, set }] of shown) {
  console.log(
    `${key.padEnd(8)}${graph.getNodeAttribute(key, "cell")}   ${probabilities?.mine.toFixed(3)}    {${set?.join(", ")}}`,
  );
}
console.log(
  `\nOn ${counts.test} test cells: AUC ${percent(test.auc)}, coverage ${percent(test.coverage)}, mean set size ${test.meanSize?.toFixed(2)}.`,
);
console.log("The promise is 90% coverage, on average over cells drawn at random as the calibration cells were.");
