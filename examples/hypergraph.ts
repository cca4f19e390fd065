// Tells each pupil's school class from the groups in which they were seen. The pupils have no features.
import { fit, readGraph } from "graphsure";

const graph = await readGraph("contact-high-school-classes");
console.log(`${graph.order} pupils in ${graph.getAttribute("hyperedges").length} groups.`);

const model = await fit(graph, { method: "cf-hgnn", split: "25/15/40/20", epochs: 100 });
const tested = [...model.predict(graph)].filter(([, { split }]) => split === "test");
for (const [key, { set }] of tested.slice(0, 5))
  console.log(`Pupil ${key} is in ${graph.getNodeAttribute(key, "label")}; the set is {${set?.join(", ")}}.`);

const { accuracy = 0, coverage = 0, meanSize = 0 } = model.report.test;
console.log(
  `On ${tested.length} test pupils: accuracy ${(100 * accuracy).toFixed(1)}%, coverage ${(100 * coverage).toFixed(1)}%, mean set size ${meanSize.toFixed(2)}.`,
);
console.log("The promise is 90% coverage, on average over pupils drawn at random as the calibration ones were.");
