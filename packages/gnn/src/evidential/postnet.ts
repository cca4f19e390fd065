// PostNet (Charpentier et al. 2020): a flow for each class, and beta_c = N_H P(c) P(z | c). The paper's budget, the
// number of labels, leaves the few labels of a graph with next to no evidence.
import { builtInHead, meanRowLoss, type OwnParts } from "../heads/built-in.ts";
import type { Head, HeadTarget } from "../heads/head.ts";
import { buildDensity, EVIDENTIAL_RULES, type EvidentialOptions, logBudget } from "./density.ts";
import { dirichletParts } from "./dirichlet.ts";

const DEFAULTS: Required<EvidentialOptions> = { latent: 6, layers: 6, entropyWeight: 1e-5, norm: true };

/** In place of 0, for a class that only validation has met. */
const LEAST_COUNT = 1e-3;

export function postnetParts(
  { counts }: HeadTarget,
  options: Required<EvidentialOptions>,
): Required<Pick<OwnParts, "layers">> & OwnParts {
  const total = counts.reduce((a, b) => a + b);
  const logBudgets = counts.map((count) => logBudget(options.latent) + Math.log(Math.max(LEAST_COUNT, count) / total));
  return {
    width: options.latent,
    layers: {
      width: counts.length,
      build(weights) {
        const density = buildDensity(weights, options, logBudgets);
        return (linear, pass) => density(linear, pass).logEvidence;
      },
    },
    ...dirichletParts(counts.length, counts.length, options.entropyWeight),
    flows: {
      loss: meanRowLoss((truth, raw, at, slopes) => {
        slopes[at + truth] = -1;
        return -raw[at + truth];
      }),
    },
  };
}

/** A Dirichlet for each row, whose evidence is the density of its vector under each class. */
export function postnet(options: EvidentialOptions = {}): Head {
  const kind = { name: "postnet", tasks: ["classification"], defaults: DEFAULTS, rules: EVIDENTIAL_RULES } as const;
  return builtInHead({ ...kind, create: postnetParts }, options);
}
