// Sets for Cora-ML's papers that stay valid when their words are tampered with. Run it with `npx tsx examples/robust.ts`.
import { certifyUncertainty, fit, readGraph } from "graphsure";

const graph = await readGraph("cora_ml", { form: "arrays" });
// A paper's vector of words has a length of about 1, so this is a fiftieth of one paper.
const radius = 0.02;
const model = await fit(graph, { model: "sgc", width: 32, epochs: 15, lr: 0.02, split: "20/10/15/55", radius });

const { robust, test } = model.report;
const percent = (share = 0): string => `${(100 * share).toFixed(1)}%`;
console.log(`Calibrated at alpha ${robust?.strictAlpha.toFixed(4)}, to keep 90% within the radius ${radius}.`);
console.log(`This noise and these labels could certify a radius of ${robust?.largestRadius.toFixed(3)}.`);
console.log(`On clean features: coverage ${percent(test.coverage)}, mean set size ${test.meanSize?.toFixed(2)}.\n`);

const bounds = await certifyUncertainty(model, graph, { radius, samples: 40 });
const tested = [...model.predict(graph)].filter(([, { split }]) => split === "test");
for (const [key, { set }] of tested.slice(0, 5)) {
  const { lower = 0, upper = 0 } = bounds.get(key) ?? {};
  console.log(`Paper ${key}: {${set?.join(", ")}}, median entropy from ${lower.toFixed(2)} to ${upper.toFixed(2)}`);
}
