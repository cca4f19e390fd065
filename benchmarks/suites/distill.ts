// Federated training on Cora-ML, cut into four sites of different depth: DarkDistill beside plain averaging.
import type { AbstractGraph } from "graphology-types";
import { type FitOptions, fit, mergeRound, type RoundsOptions, readGraph, startRounds, trainingSite } from "graphsure";
import { toGraphology } from "graphsure/core";
import { cutIntoSites } from "../../examples/cut-into-sites.ts";
import { fieldOf, type Measurement, mean, quiet, range, type Suite, spread } from "../suite.ts";

const RUNS = 5;
const ROUNDS = 15;
const DEPTHS = [2, 4, 6, 8];
const NETWORK = { inputDropout: 0.5, exitEvery: 2 };
const RUN = { threads: quiet.threads, onWarning: quiet.onWarning };
const SPLIT = "20/10/35/35";

const METHODS: Record<string, [label: string, options: RoundsOptions | undefined]> = {
  alone: ["Each site alone", undefined],
  average: ["average", { method: "average" }],
  paper: ["darkdistill, no soft labels", { method: "darkdistill", softLabels: false }],
  parallel: ["darkdistill-pl, no soft labels", { method: "darkdistill-pl", softLabels: false }],
  soft: ["darkdistill", { method: "darkdistill", softLabels: true }],
  "parallel-soft": ["darkdistill-pl", { method: "darkdistill-pl", softLabels: true }],
};

let cora: AbstractGraph | undefined;

async function trainedTogether(graphs: AbstractGraph[], seed: number, options: RoundsOptions): Promise<FitOptions[]> {
  const sites = await Promise.all(
    graphs.map((graph, at) => trainingSite(graph, { ...RUN, name: `${at}`, depth: DEPTHS[at], split: SPLIT, seed })),
  );
  const descriptions = sites.map(({ description }) => description);
  let shared = await startRounds(descriptions, { ...NETWORK, ...options, seed });
  while (shared.round < ROUNDS)
    shared = await mergeRound(shared, await Promise.all(sites.map((site) => site.train(shared))), RUN);
  return Promise.all(sites.map((site) => site.fitOptions(shared)));
}

/** Means over the nodes of all the sites. */
async function pooled(graphs: AbstractGraph[], options: FitOptions[]): Promise<Record<string, number>> {
  const terms: Record<string, number[]> = { validation: [], accuracy: [], coverage: [], size: [] };
  for (const [at, graph] of graphs.entries()) {
    const model = await fit(graph, { ...quiet, ...options[at], score: "lac" });
    for (const [node, { label, set = [], split }] of model.predict(graph)) {
      const truth = graph.getNodeAttribute(node, model.report.target);
      if (split === "validation") terms.validation.push(Number(label === truth));
      if (split !== "test") continue;
      terms.accuracy.push(Number(label === truth));
      terms.coverage.push(Number(set.includes(truth)));
      terms.size.push(set.length);
    }
  }
  return Object.fromEntries(Object.entries(terms).map(([name, values]) => [name, mean(values)]));
}

async function trial(method: RoundsOptions | undefined, seed: number): Promise<Measurement> {
  cora ??= toGraphology(await readGraph("cora_ml", { onWarning: quiet.onWarning }));
  const graphs = cutIntoSites(cora, DEPTHS.length, seed);
  if (!method) {
    const alone = { model: "sas", inputDropout: NETWORK.inputDropout, method: "split", split: SPLIT, seed } as const;
    return pooled(
      graphs,
      DEPTHS.map((depth) => ({ ...alone, depth, epochs: 5 * ROUNDS })),
    );
  }
  const options = await trainedTogether(graphs, seed, method);
  const deepest = await pooled(
    graphs,
    options.map((own) => ({ ...own, depth: DEPTHS.at(-1) })),
  );
  return { ...(await pooled(graphs, options)), deepest: deepest.accuracy, deepestValidation: deepest.validation };
}

export const suite: Suite = {
  cases: Object.fromEntries(
    Object.entries(METHODS).flatMap(([name, [, method]]) =>
      range(RUNS).map((seed) => [`${name} ${seed}`, () => trial(method, seed)]),
    ),
  ),
  tables: (results) => ({
    distill: [
      [
        "Method",
        "Deepest exit, %",
        "Gain over averaging",
        "Seeds won",
        "Own exit, %",
        "Own exit on validation, %",
        "Coverage, %",
        "Mean set size",
      ],
      ...Object.entries(METHODS).map(([name, [label, method]]) => {
        const field = (column: string): number[] => fieldOf(results, name, column);
        const averaged = fieldOf(results, "average", "deepest");
        const gains = method?.method === "average" ? [] : field("deepest").map((own, seed) => own - averaged[seed]);
        const won = gains.length > 0 ? `${gains.filter((gain) => gain > 0).length} of ${gains.length}` : "";
        const shares = ["accuracy", "validation", "coverage"].map((column) => spread(field(column), 1, 100));
        return [
          label,
          spread(field("deepest"), 1, 100),
          spread(gains, 1, 100),
          won,
          ...shares,
          spread(field("size"), 2),
        ];
      }),
    ],
  }),
};
