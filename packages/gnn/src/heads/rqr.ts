// Relaxed quantile regression (Pouplin et al. 2024), with its penalty on width. With q = (y - lower)(y - upper),
//   loss = (1 - alpha + 2 lambda - [q < 0]) q + lambda (upper - lower)^2 / 2 + relu(lower - upper)
import { builtInHead, meanRowLoss, readEnds } from "./built-in.ts";
import type { Head, HeadParts, HeadTarget } from "./head.ts";

const LAMBDA = 1;
/** The ends start this far apart, since equal ones get no push outward. */
const FIRST_HALF_WIDTH = 1;

function create({ alpha }: HeadTarget): HeadParts {
  return {
    width: 2,
    loss: meanRowLoss((truth, raw, at, slopes) => {
      const [lower, upper] = [raw[at] - FIRST_HALF_WIDTH, raw[at + 1] + FIRST_HALF_WIDTH];
      const [product, width] = [(truth - lower) * (truth - upper), upper - lower];
      const weight = 1 - alpha + 2 * LAMBDA - Number(product < 0);
      const dWidth = LAMBDA * width - Number(width < 0);
      slopes[at] = weight * (upper - truth) - dWidth;
      slopes[at + 1] = weight * (lower - truth) + dWidth;
      return weight * product + (LAMBDA * width * width) / 2 + Math.max(0, -width);
    }),
    read: readEnds(2, (raw, at) => [
      (raw[at] + raw[at + 1]) / 2,
      raw[at] - FIRST_HALF_WIDTH,
      raw[at + 1] + FIRST_HALF_WIDTH,
    ]),
  };
}

export function rqr(options: object = {}): Head {
  return builtInHead({ name: "rqr", tasks: ["regression"], defaults: {}, rules: {}, create }, options);
}
