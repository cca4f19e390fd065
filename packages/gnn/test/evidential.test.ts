import { seededRandom } from "@graphsure/core";
import { openCompute, radialFlow } from "@graphsure/kernels";
import * as tf from "@tensorflow/tfjs-core";
import Graph from "graphology";
import { describe, expect, test } from "vitest";
import { randomValues, relativeError } from "../../kernels/test/support.ts";
import { countEnds } from "../src/evidential/count.ts";
import { invertible } from "../src/evidential/density.ts";
import { dirichletEntropy, mutualInformation } from "../src/evidential/dirichlet.ts";
import { expectedLogLikelihood, normalPosterior, normalPosteriorEntropy } from "../src/evidential/normal.ts";
import { gpn, makePass, natpn, natpnCount, postnet, WeightStore } from "../src/internal.ts";
import { diffuse } from "../src/layers/diffusion.ts";
import { digamma, logGamma, trigamma } from "../src/special/gamma.ts";
import { differentiable, operatorsOf, partsOf } from "./support.ts";

const compute = await openCompute({ threads: 1 });
const valuesOf = (make) => compute.run(() => tf.tidy(() => make().dataSync().slice()));
const near = (values, digits) => values.map((value) => expect.closeTo(value, digits));
const alphas = (...values) => Float64Array.from(values);

test("the gamma function and its derivatives have their known values", () => {
  const EULER = 0.5772156649015329;
  expect([0.5, 1, 5, 21].map(logGamma)).toEqual(
    near([Math.sqrt(Math.PI), 1, 24, 2432902008176640000].map(Math.log), 9),
  );
  expect([0.5, 1, 4].map(digamma)).toEqual(near([-EULER - 2 * Math.LN2, -EULER, 11 / 6 - EULER], 9));
  expect([0.5, 1].map(trigamma)).toEqual(near([Math.PI ** 2 / 2, Math.PI ** 2 / 6], 9));
});

describe("the Dirichlet", () => {
  const parts = partsOf(postnet({ entropyWeight: 0 }), { counts: [1, 1, 1] });
  const raw = Float32Array.from([1, 2, 4], Math.log);

  test("has its exact loss, entropy and information", () => {
    expect(compute.run(() => differentiable(parts.loss(alphas(2)), 3).value(raw))).toBeCloseTo(0.745635, 5);
    expect(dirichletEntropy(alphas(2, 3, 5))).toBeCloseTo(-1.461182, 6);
    expect(dirichletEntropy(alphas(1, 1, 1))).toBeCloseTo(-Math.LN2, 9);
    expect(mutualInformation(alphas(2, 3, 5))).toBeCloseTo(0.092351, 6);
    expect([...parts.read(raw).values]).toEqual(near([0.2, 0.3, 0.5], 6));
    const { total, aleatoric, epistemic, evidence } = parts.uncertainty(raw);
    expect([total[0], aleatoric[0], epistemic[0], evidence[0]]).toEqual(near([1.029653, 0.937302, 0.092351, 7], 5));
  });

  test("keeps its precision with huge evidence", () => {
    expect(dirichletEntropy(alphas(1e7, 1, 1))).toBeCloseTo(-30.236, 3);
    expect(dirichletEntropy(alphas(1e4, 1, 1, 1, 1, 1, 1))).toBeCloseTo(-49.27, 2);
    // The information tends to (classes - 1) / (2 alpha_0).
    expect(mutualInformation(alphas(1e12, 3e12)) * 8e12).toBeCloseTo(1, 3);
    const loss = partsOf(postnet({ entropyWeight: 0.1 }), { counts: [1, 1, 1] }).loss(alphas(0, 1));
    const slopes = compute.run(() => differentiable(loss, 3).gradient([Math.log(1e12), 0, -80, 90, 0, 0]));
    expect(slopes.every(Number.isFinite)).toBe(true);
    expect(slopes[0]).toBeCloseTo(0.1, 3);
  });
});

describe("the radial flow", () => {
  const free = randomValues(2 * 3 * 4, 3, 1.5);
  const logDensity = (z) => radialFlow(z, invertible(tf.tensor2d(free, [6, 4])), 2);

  test("integrates to 1", () => {
    const [side, step] = [600, 0.04];
    const grid = Float32Array.from({ length: 2 * side * side }, (_, at) => {
      const point = at >> 1;
      return ((at % 2 ? point % side : Math.floor(point / side)) - side / 2) * step;
    });
    const sums = [0, 0];
    for (const [at, log] of valuesOf(() => logDensity(tf.tensor2d(grid, [side * side, 2]))).entries())
      sums[at % 2] += Math.exp(log) * step * step;
    expect(sums).toEqual(near([1, 1], 2));
  });

  test("has the density of its numerical Jacobian", () => {
    const softplus = (x) => Math.log1p(Math.exp(x));
    const moved = (start) =>
      [0, 4, 8].reduce((z, at) => {
        const [offset, a] = [z.map((x, axis) => x - free[at + axis]), softplus(free[at + 2])];
        return z.map((x, axis) => x + ((softplus(free[at + 3]) - a) * offset[axis]) / (a + Math.hypot(...offset)));
      }, start);
    const [z, step] = [[0.3, -0.8], 1e-6];
    const [[a, b], [c, d]] = [0, 1].map((axis) =>
      moved(z.with(axis, z[axis] + step)).map((x, at) => (x - moved(z)[at]) / step),
    );
    const expected = Math.log((a * d - b * c) / (2 * Math.PI)) - Math.hypot(...moved(z)) ** 2 / 2;
    expect(valuesOf(() => logDensity(tf.tensor2d([z])))[0]).toBeCloseTo(expected, 4);
  });

  test("has a finite gradient at a layer's centre", () => {
    const slopes = compute.run(() => differentiable((z) => tf.sum(logDensity(z)), 2).gradient(free.slice(0, 2)));
    expect(slopes.every(Number.isFinite)).toBe(true);
  });
});

describe("PostNet", () => {
  const rawOf = (counts, z) => {
    const parts = partsOf(postnet({ latent: 2, norm: false }), { counts });
    // With equal free parameters b = 0, and each layer is the identity.
    const identity = { matrix: (_name, rows, columns) => tf.zeros([rows, columns]) };
    return valuesOf(() => parts.layers.build(identity)(tf.tensor2d([z]), makePass()));
  };

  test("gives each class its share of the budget 4 pi, times the density 1 / 2 pi", () => {
    expect([...rawOf([10, 30], [0, 0])].map(Math.exp)).toEqual(near([0.5, 1.5], 5));
  });

  test("falls back to the prior far away, and stays finite for a class without labels", () => {
    const { values } = partsOf(postnet(), { counts: [10, 30] }).read(rawOf([10, 30], [1e4, 0]));
    expect([...values]).toEqual(near([0.5, 0.5], 9));
    expect(rawOf([10, 0], [0, 0]).every(Number.isFinite)).toBe(true);
  });
});

describe("NatPN", () => {
  test("has the exact normal-inverse-gamma", () => {
    const { count, mean, variance } = normalPosterior([Math.log(9), 2, 0], 0);
    expect([mean, variance, count / 2, (count * variance) / 2]).toEqual(near([1.8, 11.26, 5, 56.3], 9));
    const posterior = { count: 4, mean: 0, variance: 1.5 };
    expect(expectedLogLikelihood(posterior, 1)).toBeCloseTo(-1.715186, 6);
    expect(normalPosteriorEntropy(posterior)).toBeCloseTo(2.893965, 6);
  });

  test("without evidence gives the prior's Cauchy interval", () => {
    expect([...partsOf(natpn()).read(Float32Array.of(-99, 2, 0)).values]).toEqual(near([0, -89.3, 89.3], 1));
  });

  test.each([
    ["numbers", partsOf(natpn()), [1, 2, -1], [0]],
    ["counts", partsOf(natpnCount()), [1, 2], [0]],
    ["classes", partsOf(natpn(), { counts: [1, 1] }), [1, 0, Math.log(1 + Math.E)], [0, 1, 2]],
  ])("two equal members for %s are one with twice the evidence", (_, { pool }, raw, ofEvidence) => {
    const members = [Float32Array.from(raw), Float32Array.from(raw)];
    const doubled = raw.map((value, at) => value + Math.LN2 * Number(ofEvidence.includes(at)));
    expect([...pool(members, 1)]).toEqual(near(doubled, 5));
    // Passes of one network share its evidence.
    expect([...pool(members, 2)]).toEqual(near(raw, 5));
  });

  test.each([
    [1, 1],
    [7, 2],
    [900, 3],
    [5e6, 1e3],
  ])("the ends for counts are the quantiles of the negative binomial (%d, %d), which sums to 1", (a, b) => {
    let sum = 0;
    const sums = Array.from({ length: 8000 }, (_, y) => {
      sum += Math.exp(
        logGamma(y + a) - logGamma(a) - logGamma(y + 1) + a * Math.log(b / (b + 1)) - y * Math.log(b + 1),
      );
      return sum;
    });
    expect(sum).toBeCloseTo(1, 5);
    expect(countEnds(a, b, 0.1, 1.645)).toEqual([0.05, 0.95].map((level) => sums.findIndex((one) => one >= level)));
  });
});

describe("GPN", () => {
  const graphOf = (nodes, edges) => {
    const graph = new Graph({ type: "undirected" });
    for (const node of nodes) graph.addNode(node);
    for (const [a, b] of edges) graph.addEdge(a, b);
    return operatorsOf(graph);
  };
  const spread = (graph, start, hops, restart, name) =>
    Array.from(valuesOf(() => diffuse(graph, tf.tensor2d(start), hops, restart, name)));
  const pair = [
    [10, 0],
    [0, 2],
  ];
  const star = graphOf(
    Array.from({ length: 101 }, (_, at) => at),
    Array.from({ length: 100 }, (_, at) => [0, at + 1]),
  );

  test.each([1, 7])("spreads evidence between two nodes exactly, in %d steps", (hops) => {
    expect(spread(graphOf([0, 1], [[0, 1]]), pair, hops, 0.1)).toEqual(near([5.5, 0.9, 4.5, 1.1], 5));
    expect(spread(graphOf([0, 1], [[0, 1]]), pair, hops, 1)).toEqual(pair.flat());
    expect(spread(graphOf([0, 1], []), pair, hops, 0.1)).toEqual(near(pair.flat(), 5));
  });

  test("gives a hub more evidence only with the symmetric operator", () => {
    const ones = Array.from({ length: 101 }, () => [1]);
    expect(spread(star, ones, 10, 0.1, "gcn").slice(0, 2)).toEqual(near([4.77, 0.73], 1));
    expect(spread(star, ones, 10, 0.1, "walk").slice(0, 2)).toEqual(near([1, 1], 5));
  });

  test("solves (I - (1 - tau) Â) beta = tau start after many steps, and more evidence lowers none", () => {
    const start = Array.from(randomValues(101, 1), (value) => [value + 1]);
    const beta = spread(star, start, 200, 0.1);
    const leaves = beta.slice(1).reduce((a, b) => a + b);
    const applied = beta.map((own, at) =>
      at === 0 ? own / 101 + leaves / 202 ** 0.5 : own / 2 + beta[0] / 202 ** 0.5,
    );
    const left = beta.map((own, at) => (own - 0.9 * applied[at]) / 0.1);
    expect(relativeError(left, start.flat())).toBeLessThan(1e-4);
    for (const [at, more] of spread(star, start.with(5, [9]), 200, 0.1).entries())
      expect(more).toBeGreaterThan(beta[at]);
  });

  test("relabelling the nodes permutes the output", () => {
    const parts = partsOf(gpn({ latent: 2 }), { counts: [3, 1] });
    const [edges, z] = [
      [
        [0, 1],
        [1, 2],
        [1, 3],
        [2, 3],
      ],
      randomValues(8, 2),
    ];
    const rowsFor = (order) => {
      const store = new WeightStore(seededRandom(1));
      const latent = order.map((node) => [z[2 * node], z[2 * node + 1]]);
      const raw = valuesOf(() => parts.layers.build(store)(tf.tensor2d(latent), makePass(graphOf(order, edges))));
      store.dispose();
      return [0, 1, 2, 3].flatMap((node) => [...raw.subarray(3 * order.indexOf(node), 3 * order.indexOf(node) + 3)]);
    };
    expect(rowsFor([2, 0, 3, 1])).toEqual(near(rowsFor([0, 1, 2, 3]), 5));
  });
});
