// Three sites hold a part of Cora-ML each, train their own models, and agree on one threshold by exchanging JSON.
import louvain from "graphology-communities-louvain";
import { calibrationSite, fit, mergeSummaries, readGraph } from "graphsure";

const whole = await readGraph("cora-ml", { directed: false });
const communities = louvain(whole, { randomWalk: false, getEdgeWeight: null });

const sites = [];
for (const [at, name] of ["north", "south", "west"].entries()) {
  const graph = whole.copy();
  for (const node of graph.nodes()) if (communities[node] % 3 !== at) graph.dropNode(node);
  const model = await fit(graph, { model: "gcn", epochs: 30, method: "split", split: "20/10/35/35", threads: 1 });
  sites.push({ name, graph, site: await calibrationSite(model, { name, mode: "pooled" }) });
}

// Only these texts travel.
const sent = sites.map(({ site }) => JSON.stringify(site.summary));
const returned = JSON.stringify(await mergeSummaries(sent));

for (const [at, { name, graph, site }] of sites.entries()) {
  const { coverage = 0, sets } = site.accept(returned).audit(graph);
  console.log(
    `${name}: ${graph.order} papers, sent ${sent[at].length} bytes, coverage ${(100 * coverage).toFixed(1)}%, mean set size ${sets?.meanSize.toFixed(2)}`,
  );
}
console.log('The promise is 90% on average over the sites. For 90% at each, use the mode "maximum" or "per-site".');
