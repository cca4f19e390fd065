import { expect, it } from "vitest";
import { clusterErrors } from "../src/policies/cluster-errors.ts";
import { quee } from "../src/policies/quee.ts";
import { gatesOf } from "../src/policies/quee-gates.ts";
import { bestPath, fallingPaths, pathCost } from "../src/policies/quee-paths.ts";
import { COARSE, STAY } from "../src/policy.ts";
import { fitted, generatedJob } from "./policy-support.ts";

const shareCoarse = ({ answers }) => {
  const onward = answers.flat().filter((answer) => answer === COARSE || answer === STAY);
  return onward.filter((answer) => answer === COARSE).length / onward.length;
};

it("lists the paths that never rise", () => {
  const widths = [8, 7, 6, 5];
  const longer = (paths) => paths.flatMap((path) => widths.map((bits) => [...path, bits]));
  const all = [longer([[]]), longer(longer([[]])), longer(longer(longer([[]])))].flat();
  const paths = fallingPaths(3, widths).slice(1);
  expect([all.length, paths.length, paths.filter(([first]) => first === 8).length]).toEqual([84, 34, 15]);
  expect(paths.toSorted()).toEqual(all.filter((path) => path.every((bits, at) => !(bits > path[at - 1]))).sort());
});

it("prices paths, and picks by error plus cost, the cheaper on a tie", () => {
  expect(pathCost([8, 4], [1, 1, 1], (bits) => bits / 8)).toBe(0.5);
  expect([...gatesOf([1, 2, 8], 0.5)[1].costs]).toEqual([0, 3 / 8, 6 / 8]);
  const charges = (lambda) => Float64Array.of(1, 2, 3).map((depth) => (lambda * depth) / 3);
  const choice = (errors, lambda) => bestPath(Int32Array.of(0, 1, 2), charges(lambda), Float32Array.from(errors), 0);
  expect([0, 0.3, 1].map((lambda) => choice([0.3, 0.12, 0.1], lambda))).toEqual([2, 1, 0]);
  expect(choice([0.3, 0.1, 0.1], 0)).toBe(1);
});

it("gives the overall error rate with one cluster, and shrunken rates with two", () => {
  const line = (values) => ({ rows: values.length, columns: 1, values: Float32Array.from(values) });
  const ratesOf = (count) => {
    const errors = new Float64Array(count).map((_, at) => at % 2);
    return [...clusterErrors(line(errors.map((error, at) => 10 * error + at / 100)), errors, line([1, 9]), 0)];
  };
  expect(ratesOf(20)).toEqual([0.5, 0.5]);
  expect(ratesOf(40)).toEqual([0.5 / 21, 20.5 / 21].map(Math.fround));
});

it("lowers precision where that is cheap and harmless, and not where it is dear or harmful", async () => {
  const shareWith = async (options) => shareCoarse((await fitted(quee, generatedJob("classes", options))).run(0));
  expect(await shareWith({ coarseCost: 0.5 })).toBeGreaterThan(0.7);
  expect(await shareWith({ coarseCost: 0.5, coarseNoise: 5 })).toBeLessThan(0.15);
  expect(await shareWith({ coarseCost: 1 })).toBe(0);
});

it("bounds its traces and paths with many exits, and never raises precision", async () => {
  const job = generatedJob("classes", { units: 600, exits: 30, coarseCost: 0.5 });
  const traced = [];
  const trace = (from, heads) => traced.push(from) && job.trace(from, heads);
  const { run } = await fitted(quee, { ...job, trace });
  const gates = gatesOf(job.depths, 0.5);
  expect(traced.slice(0, -2)).toEqual([undefined, ...gates.map(({ exit }) => exit + 1)]);
  expect([gates.length, gates[0].paths.length]).toEqual([7, 36]);
  const natural = run(0);
  expect(shareCoarse(natural)).toBeGreaterThan(0.3);
  expect(natural.answers.filter((own) => own.join("").includes(`${COARSE}${STAY}`))).toEqual([]);
  expect(shareCoarse(run(-40))).toBe(0);
});

it("routes a long batch as it does a short one", async () => {
  const job = generatedJob("value", { units: 300, coarseCost: 0.5 });
  const { run } = await fitted(quee, job);
  const repeated = new Int32Array(5000).map((_, at) => job.test.rows[at % 100]);
  expect(run(0, repeated).answers.slice(-1000)).toEqual(Array(10).fill(run(0).answers).flat());
});
