// QuEE: after each block, takes the next step of the path with the least predicted error + lambda * cost.
import { storeVectors } from "@graphsure/conformal";
import type { Outputs } from "@graphsure/core";
import { allRows } from "@graphsure/gnn";
import type { DenseLayer } from "../descent-types.ts";
import { COARSE, type ExitView, LEAVE, STAY } from "../policy.ts";
import type { PolicyData, PolicyKind } from "./kind.ts";
import { fitErrorNetworks } from "./quee-fit.ts";
import { FULL_BITS, gateInputs, gatesOf, HIDDEN, inputWidth } from "./quee-gates.ts";
import { bestPath } from "./quee-paths.ts";
import { runLayers } from "./small-network.ts";
import { finiteVector, positiveSetting } from "./stored.ts";

/** The whole depth is worth this much error. */
const DEFAULT_LAMBDA = 0.03;
/** Eagerness multiplies lambda, so it cannot be 0. */
const LEAST_LAMBDA = 1e-6;
/** Rows routed at a time, so that their errors stay in the cache. */
const CHUNK = 4096;

/** Even free depth is declined where it is predicted to harm. So far below 0, lambda turns negative and rewards it. */
function lambdaAt(lambda: number, eagerness: number): number {
  return lambda * Math.exp(eagerness) - Math.exp(-eagerness - 25);
}

function chunkOf({ rows, columns, values }: Outputs, first: number): Outputs {
  const end = Math.min(rows, first + CHUNK);
  return { rows: end - first, columns, values: values.subarray(first * columns, end * columns) };
}

function storedLayer(data: PolicyData, name: string, inputs: number, width: number, relu: boolean): DenseLayer {
  const weights = finiteVector(data, `${name}.weights`, inputs * width);
  return { weights, bias: finiteVector(data, `${name}.bias`, width), relu };
}

/** Within a block, each row keeps its precision. */
function carryOn({ rows, memory }: ExitView): Uint8Array {
  const choices = new Uint8Array(rows.length);
  for (let at = 0; at < rows.length; at++) choices[at] = memory[rows[at]] > 0 ? COARSE : STAY;
  return choices;
}

/** A row's memory is the first block that it ran in lower precision, or 0. */
export const quee: PolicyKind = {
  async fit(job) {
    const vectors = (await fitErrorNetworks(job)).flatMap((layers, block) =>
      layers.flatMap(({ weights, bias }, at) => [
        [`gate${block}.${at}.weights`, weights],
        [`gate${block}.${at}.bias`, bias],
      ]),
    );
    return {
      settings: { lambda: Math.max(job.depthCost ?? DEFAULT_LAMBDA, LEAST_LAMBDA), coarseCost: job.coarseCost },
      weights: storeVectors(Object.fromEntries(vectors)),
    };
  },
  open(data, shape, compute) {
    const lambda = positiveSetting(data, "lambda");
    const gates = gatesOf(shape.depths, positiveSetting(data, "coarseCost")).map(({ exit, paths, costs }, block) => ({
      exit,
      block,
      costs,
      layers: [
        storedLayer(data, `gate${block}.0`, inputWidth(shape), HIDDEN, true),
        storedLayer(data, `gate${block}.1`, HIDDEN, paths.length, false),
      ],
      nextSteps: Uint8Array.from(paths, (path) => (path.length === 0 ? LEAVE : path[0] === FULL_BITS ? STAY : COARSE)),
      afterFull: allRows(paths.length),
      afterCoarse: allRows(paths.length).filter((at) => paths[at][0] !== FULL_BITS),
    }));
    const room = new Float32Array(CHUNK * inputWidth(shape));

    function route(view: ExitView, gate: (typeof gates)[number]): Uint8Array {
      const { block, costs, layers, nextSteps, afterFull, afterCoarse } = gate;
      const { rows, memory } = view;
      const [outputs, previous] = [view.outputs(), view.previous()];
      const charges = costs.map((cost) => cost * lambdaAt(lambda, view.eagerness));
      const choices = new Uint8Array(rows.length);
      for (let first = 0; first < rows.length; first += CHUNK) {
        const before = previous && chunkOf(previous, first);
        const inputs = gateInputs(shape, chunkOf(outputs, first), before, (at) => memory[rows[first + at]], room);
        runLayers(compute, layers, inputs, (errors) => {
          for (let at = 0; at < inputs.rows; at++) {
            const isFull = memory[rows[first + at]] === 0;
            const step = nextSteps[bestPath(isFull ? afterFull : afterCoarse, charges, errors, at * costs.length)];
            if (isFull && step === COARSE) memory[rows[first + at]] = block + 1;
            choices[first + at] = step;
          }
        });
      }
      return choices;
    }

    return {
      name: "quee",
      decide(view) {
        const gate = gates.find(({ exit }) => exit >= view.exit);
        if (gate?.exit === view.exit) return route(view, gate);
        // The gate will ask for these as the previous ones.
        if (gate?.exit === view.exit + 1) view.outputs();
        return carryOn(view);
      },
    };
  },
};
