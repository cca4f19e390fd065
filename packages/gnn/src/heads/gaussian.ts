// A normal distribution for each row (Nix and Weigend 1994), trained on its negative log-likelihood.
import { LOG_TWO_PI } from "../special/gamma.ts";
import { normalReach } from "../special/reaches.ts";
import { builtInHead, meanRowLoss, overRows, readEnds, sigmoid, softplus } from "./built-in.ts";
import type { Head, HeadParts, HeadTarget } from "./head.ts";

const LEAST_DEVIATION = 1e-3;

function create({ alpha }: HeadTarget): HeadParts {
  const deviationAt = (raw: Float32Array, at: number): number => softplus(raw[at + 1]) + LEAST_DEVIATION;
  const reach = normalReach(alpha);
  return {
    width: 2,
    loss: meanRowLoss((truth, raw, at, slopes) => {
      const deviation = deviationAt(raw, at);
      const z = (truth - raw[at]) / deviation;
      slopes[at] = -z / deviation;
      slopes[at + 1] = ((1 - z * z) / deviation) * sigmoid(raw[at + 1]);
      return (z * z + LOG_TWO_PI) / 2 + Math.log(deviation);
    }),
    read: readEnds(2, (raw, at) => [0, -reach, reach].map((z) => raw[at] + z * deviationAt(raw, at))),
    uncertainty(raw) {
      const deviations = overRows(raw, 2, (at) => deviationAt(raw, at));
      return { total: deviations, aleatoric: deviations };
    },
  };
}

export function gaussian(options: object = {}): Head {
  return builtInHead({ name: "gaussian", tasks: ["regression"], defaults: {}, rules: {}, create }, options);
}
