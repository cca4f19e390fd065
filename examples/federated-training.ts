// Three owners of parts of Cora-ML, who can afford 2, 4 and 6 steps, train one model. Set GRAPHSURE_DATA, then:
//   npx tsx examples/federated-training.ts
import { fit, mergeRound, readGraph, startRounds, trainingSite } from "graphsure";
import { toGraphology } from "graphsure/core";
import { cutIntoSites } from "./cut-into-sites.ts";

const ROUNDS = 4;
const graphs = cutIntoSites(toGraphology(await readGraph("cora_ml")), 3, 0);
const sites = await Promise.all(
  graphs.map((graph, at) =>
    trainingSite(graph, { name: `site ${at + 1}`, depth: 2 * at + 2, split: "20/10/35/35", threads: 1 }),
  ),
);

// Descriptions, shared models and updates are plain JSON, and all that passes between the sites and the server.
let shared = await startRounds(sites.map(({ description }) => description));
while (shared.round < ROUNDS) {
  const updates = await Promise.all(sites.map((site) => site.train(shared)));
  shared = await mergeRound(shared, updates, { threads: 1 });
}

const percent = (share = 0): string => `${(100 * share).toFixed(1)}%`;
// With epochs, each site personalises the shared weights before it calibrates them.
for (const [at, site] of sites.entries()) {
  const { exit, test } = (await fit(graphs[at], { ...(await site.fitOptions(shared)), alpha: 0.1, epochs: 10 })).report;
  console.log(
    `${site.description.site}, exits at ${exit?.depths.join(" ")}: accuracy ${percent(test.accuracy)}, coverage ${percent(test.coverage)}, mean set size ${test.meanSize?.toFixed(2)}`,
  );
}
console.log("Each site's promise is 90% coverage, and rests on its own calibration labels alone.");
