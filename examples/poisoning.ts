// Sets for Cora-ML's papers, with certificates of what poisoned labels could do to them.
import { fitAgainstPoison, readGraph } from "graphsure";

const graph = await readGraph("cora-ml", { form: "arrays" });
const classes = [0, 1, 2, 3, 4, 5, 6];
const sets = await fitAgainstPoison(graph, {
  classes,
  split: "50/0/35/15",
  epochs: 10,
  depth: 3,
  width: 16,
  lr: 0.05,
  threads: 1,
});

const percent = (share = 0): string => `${(100 * share).toFixed(1)}%`;
const { trainingParts, counts } = sets.report;
const { coverage, meanSize } = sets.measure();
console.log(`${trainingParts} models vote, and ${counts.calibration} labels calibrate.`);
console.log(`Coverage ${percent(coverage)}, mean set size ${meanSize?.toFixed(2)}.`);

for (const budget of [{ calibration: 4 }, { training: 1 }, { training: 1, calibration: 2 }]) {
  const { coverageReliable, sizeReliable } = sets.measure(budget);
  console.log(
    `Poisoned labels ${JSON.stringify(budget)}: ${percent(coverageReliable)} cannot lose a class, and ${percent(sizeReliable)} cannot gain one.`,
  );
}
const [key, { set, certain, possible }] = [...sets.certify({ calibration: 4 })].filter(
  ([, one]) => one.split === "test",
)[0];
console.log(`Paper ${key}:`, { set, certain, possible });
