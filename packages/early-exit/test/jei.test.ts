import { meanOf, seededRandom, selectRows } from "@graphsure/core";
import { expect, it } from "vitest";
import { cuesOf } from "../src/policies/cues.ts";
import { jei } from "../src/policies/jei.ts";
import { cheapestExits, exitCosts, exitShare, leaves } from "../src/policies/jei-gates.ts";
import { unitLosses } from "../src/policies/units.ts";
import { fitted, generatedJob } from "./policy-support.ts";

const sum = (values) => values.reduce((total, value) => total + value, 0);
const along = (gates, rule) => gates.map((gate, exit) => rule(gate, sum(gates.slice(0, exit))));
const closeTo = (values, digits = 9) => values.map((value) => expect.closeTo(value, digits));

it("clamps the exit distribution, and leaves on the chance given arrival", () => {
  expect(along([0.7, 0.6, 0.5, 1], exitShare)).toEqual(closeTo([0.7, 0.3, 0, 0]));
  expect(along([0.3, 0.4, 1], leaves).indexOf(true)).toBe(1);
  const random = seededRandom(0);
  for (let trial = 0; trial < 100; trial++)
    expect(sum(along([...[0, 1, 2, 3].map(() => random() ** 2), 1], exitShare))).toBeCloseTo(1, 12);
});

it("aims at the cheapest exit, which never rises with lambda", () => {
  const cheapest = (losses, lambda) =>
    cheapestExits(
      exitCosts(
        losses.map((loss) => Float64Array.of(loss)),
        [1, 2, 3],
        lambda,
      ),
    )[0];
  expect([0, 0.3, 3].map((lambda) => cheapest([1, 0.4, 0.35], lambda))).toEqual([2, 1, 0]);
  expect(cheapest([1, 1, 1], 0)).toBe(0);
  const random = seededRandom(1);
  for (let trial = 0; trial < 100; trial++) {
    const [losses, lambda] = [[0, 1, 2].map(random), random()];
    expect(cheapest(losses, lambda + random())).toBeLessThanOrEqual(cheapest(losses, lambda));
  }
});

it.each([[[0.2, 0.7, 0.1]], [[0, 1, 0]], [[0.5, 0.4999, 0.0001]]])("reads the paper's features from %j", (p) => {
  const entropy = (shares) => -sum(shares.map((share) => share && share * Math.log(share)));
  const squares = p.map((share) => share ** 2);
  const [top, second] = p.toSorted((a, b) => b - a);
  const { values } = cuesOf({ task: "classification" }, { rows: 1, columns: 3, values: Float64Array.from(p) });
  expect([...values]).toEqual(
    closeTo([top, entropy(p), entropy(squares.map((x) => x / sum(squares))), top - second], 3),
  );
});

it("improves early heads on the units that leave there, and changes neither the last nor the job's", async () => {
  const job = generatedJob("classes", { gain: 0.3, depthCost: 0.5 });
  const [heads, before] = [structuredClone(job.heads), structuredClone(job.trace())];
  const { data, run, stages } = await fitted(jei, job);
  expect(job.heads).toEqual(heads);
  expect(job.trace()).toEqual(before);
  expect(data.heads.at(-1)).toEqual(heads.at(-1));
  const { exits } = run(0);
  const lossOf = ([{ outputs }]) =>
    meanOf(unitLosses(job, selectRows(outputs, job.test.rows), job.test.values).filter((_, row) => exits[row] === 0));
  expect(lossOf(stages)).toBeLessThan(0.8 * lossOf(before));
});

it("leaves sooner as depth costs more, and chooses that cost for a budget", async () => {
  const depthWith = async (options) => (await fitted(jei, generatedJob("classes", options))).run(0).depth;
  const [cheap, dear] = [await depthWith({ depthCost: 0.01 }), await depthWith({ depthCost: 10 })];
  expect(cheap).toBeGreaterThan(4.5);
  expect(dear).toBeLessThan(2.1);
  for (const budget of [3.5, 5]) expect(Math.abs((await depthWith({ budget })) - budget)).toBeLessThan(0.7);
});
