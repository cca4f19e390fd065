// A model is deployed on Cora, and after a while most of the citations go astray. Run: npx tsx examples/streams.ts
import { createAdaptivePredictor, createMonitor, fit, readGraph } from "graphsure";
import { type ArrayGraph, toArrayGraph } from "graphsure/core";

const [FAULT_AT, STEPS, LATE] = [14, 26, 2];

let state = 1;
const random = (): number => {
  state = (state * 48271) % 2147483647;
  return state / 2147483647;
};

const papers = await readGraph("cora");
const graph = toArrayGraph(papers);
const rewired = (share: number): ArrayGraph => ({
  ...graph,
  targets: graph.targets.map((node) => (random() < share ? Math.floor(random() * graph.nodeCount) : node)),
});

const model = await fit(graph, {
  model: "gcn",
  method: "split",
  epochs: 30,
  threads: 1,
  progress: false,
  onWarning: () => {},
});
const keys = [...model.predict(graph)].flatMap(([key, { split }]) => (split === "test" ? key : [])).slice(0, 400);
const labels = new Map(keys.map((key) => [key, papers.getNodeAttribute(key, "label")]));

const monitor = await createMonitor({ model, warmUp: 12, alarmWindow: 10 });
const predictor = await createAdaptivePredictor({ model, window: 400 });

console.log("step  accuracy  coverage  set size  alarm");
for (let step = 0; step < STEPS; step++) {
  const now = rewired(step < FAULT_AT ? 0.02 : 0.7);
  const { warmingUp, alarm } = monitor.observe(now, { keys });
  const answers = [...predictor.predict(now, { keys }).predictions];
  if (step >= LATE) predictor.update(labels, step - LATE);

  const mean = (of: (answer: (typeof answers)[number]) => number | boolean | undefined): string =>
    (answers.reduce((sum, answer) => sum + Number(of(answer)), 0) / answers.length).toFixed(2).padStart(10);
  const accuracy = mean(([key, { label }]) => label === labels.get(key));
  const coverage = mean(([key, { set }]) => set?.includes(labels.get(key)));
  const size = mean(([, { set }]) => set?.length);
  console.log(
    `${String(step).padStart(4)}${accuracy}${coverage}${size}  ${warmingUp ? "warming up" : alarm ? "ALARM" : "no"}`,
  );
}
