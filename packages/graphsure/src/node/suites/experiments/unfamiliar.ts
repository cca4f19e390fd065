// How well each kind of uncertainty finds nodes of unknown classes, and nodes with junk features.
import type { FitOptions } from "../../../options.ts";
import type { Experiment, Series } from "../experiment.ts";
import { fieldOf, measured, range, spread } from "../figures.ts";
import { plainName } from "../select.ts";

const MODELS: Record<string, FitOptions> = {
  softmax: {},
  "MC dropout": { mcDropout: 10 },
  "input anchor": { anchor: "input" },
  postnet: { head: "postnet" },
  natpn: { head: "natpn" },
  gpn: { head: "gpn" },
};

/** For all but GPN, which has its own. */
const BACKBONES: Record<string, FitOptions> = {
  "cora-ml": { model: "appnp", inputDropout: 0.5 },
  "amazon-electronics-photo": { model: "gcn" },
};

/** GPN's published settings for Amazon Photo. Those for Cora-ML are its defaults. */
const GPN_ON_PHOTO = { latent: 10, restart: 0.2, entropyWeight: 1e-5 };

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

function seriesOf(data: string, model: string): Series {
  const isGpn = model === "gpn";
  return {
    name: `${data} ${model}`,
    data,
    model: plainName(model).replace(" ", "-"),
    protocol: { name: "unfamiliar", gpn: isGpn && data !== "cora-ml" ? GPN_ON_PHOTO : undefined },
    options: {
      ...MODELS[model],
      ...(isGpn ? {} : BACKBONES[data]),
      ...{ method: "split", split: "stratified:5/15/20/60", epochs: 500 },
    },
    seeds: range(5),
  };
}

export const UNFAMILIAR: Experiment = {
  name: "unfamiliar",
  about: "In percent, how well each model finds the nodes of three left-out classes, and nodes with junk features.",
  series: Object.keys(BACKBONES).flatMap((data) => Object.keys(MODELS).map((model) => seriesOf(data, model))),
  tables: (results) =>
    Object.fromEntries(
      measured(results, Object.keys(BACKBONES)).map((data) => [
        `unfamiliar-${data}`,
        [
          ["Model", ...Object.values(COLUMNS)],
          ...measured(results, Object.keys(MODELS), (model) => `${data} ${model}`).map((model) => [
            model,
            ...Object.keys(COLUMNS).map((field) => spread(fieldOf(results, `${data} ${model}`, field), 1, 100)),
          ]),
        ],
      ]),
    ),
};
