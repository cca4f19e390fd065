// Simultaneous quantile regression (Tagasovska and Lopez-Paz 2019): one network reads a level t and is trained on its
// pinball loss, for t drawn at random. The level enters a hidden layer of the head, so that the backbone runs once.
import { joinColumns, product } from "@graphsure/kernels";
import * as tf from "@tensorflow/tfjs-core";
import { linearLayer } from "../layers/layer.ts";
import { builtInHead, meanRowLoss, readEnds } from "./built-in.ts";
import type { Head, HeadParts, HeadTarget } from "./head.ts";

const HIDDEN = 32;

/** A row's raw outputs are three quantiles and then their levels: in prediction the median and the two ends. */
function create({ alpha }: HeadTarget): HeadParts {
  return {
    width: HIDDEN,
    layers: {
      width: 6,
      build(weights) {
        const ofLevel = weights.matrix("level", 1, HIDDEN, 1);
        const output = linearLayer(weights, "quantile", HIDDEN, 1);
        return (hidden, pass) => {
          const [rows] = hidden.shape;
          const column = (values: Float32Array): tf.Tensor2D => tf.tensor2d(values, [rows, 1]);
          const levels = [0.5, alpha / 2, 1 - alpha / 2].map((level) =>
            new Float32Array(rows).map(() => pass.random?.() ?? level),
          );
          const quantiles = levels.map((own) => {
            const standardised = column(own.map((level) => Math.sqrt(12) * (level - 0.5)));
            return output(product(standardised, ofLevel, { addend: hidden, relu: true }), pass);
          });
          return joinColumns([...quantiles, ...levels.map(column)]);
        };
      },
    },
    loss: meanRowLoss((truth, raw, first, slopes) => {
      let loss = 0;
      for (let at = first; at < first + 3; at++) {
        slopes[at] = Number(truth < raw[at]) - raw[at + 3];
        loss += slopes[at] * (raw[at] - truth);
      }
      return loss;
    }),
    read: readEnds(6, (raw, at) => [raw[at], raw[at + 1], raw[at + 2]]),
  };
}

export function sqr(options: object = {}): Head {
  return builtInHead({ name: "sqr", tasks: ["regression"], defaults: {}, rules: {}, create }, options);
}
