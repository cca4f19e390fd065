// How well each kind of uncertainty finds nodes of unknown classes, and nodes with junk features.
import { type FitOptions, readGraph } from "graphsure";
import { gpn } from "graphsure/gnn";
import { fieldOf, type Measurement, quiet, range, type Suite, spread } from "../suite.ts";
import { leftOutClasses, redrawnFeatures } from "../uncertainty/unfamiliar.ts";

const RUNS = 5;

const MODELS: Record<string, FitOptions> = {
  softmax: {},
  "MC dropout": { mcDropout: 10 },
  "input anchor": { anchor: "input" },
  postnet: { head: "postnet" },
  natpn: { head: "natpn" },
  gpn: { head: "gpn" },
};

/** GPN has its published settings, and the others a backbone. */
const GRAPHS: Record<string, { readonly gpn?: FitOptions; readonly others: FitOptions }> = {
  "cora-ml": { others: { model: "appnp", inputDropout: 0.5 } },
  "amazon-electronics-photo": {
    gpn: { head: gpn({ latent: 10, restart: 0.2, entropyWeight: 1e-5 }) },
    others: { model: "gcn" },
  },
};

const COLUMNS = {
  accuracy: "Accuracy",
  ece: "ECE",
  leftOut: "Left-out AUROC",
  found: "Flagged",
  falseAlarms: "False alarms",
  bernoulli: "Coin-flip AUROC",
  normal: "Normal AUROC",
  normalAccuracy: "Accuracy on those",
};

async function measure(data: string, model: string, seed: number): Promise<Measurement> {
  const graph = await readGraph(data, { form: "arrays", onWarning: quiet.onWarning });
  const options = { ...MODELS[model], ...GRAPHS[data][model === "gpn" ? model : "others"], seed, epochs: 500 };
  return { ...(await redrawnFeatures(graph, options)), ...(await leftOutClasses(graph, options)) };
}

export const suite: Suite = {
  cases: Object.fromEntries(
    Object.keys(GRAPHS).flatMap((data) =>
      Object.keys(MODELS).flatMap((model) =>
        range(RUNS).map((seed) => [`${data} ${model} ${seed}`, () => measure(data, model, seed)]),
      ),
    ),
  ),
  tables: (results) =>
    Object.fromEntries(
      Object.keys(GRAPHS).map((data) => [
        `unfamiliar-${data}`,
        [
          ["Model", ...Object.values(COLUMNS)],
          ...Object.keys(MODELS).map((model) => [
            model,
            ...Object.keys(COLUMNS).map((field) => spread(fieldOf(results, `${data} ${model}`, field), 1, 100)),
          ]),
        ],
      ]),
    ),
};
