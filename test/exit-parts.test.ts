// One trained network, from the inside: inference against training's own pass, and coverage over many splits.
import { answersWithin, conformalThreshold, lac, scoreRows, scoresOfTruths } from "@graphsure/conformal";
import { joinLabels, labelsAt, seededRandom } from "@graphsure/core";
import { courseOn, runExits, startNarrowing, traceExits } from "@graphsure/early-exit";
import { POOLINGS, withStored } from "@graphsure/gnn";
import * as tf from "@tensorflow/tfjs-core";
import { describe, expect, test } from "vitest";
import { doubtsOf } from "../packages/early-exit/src/policies/doubts.ts";
import { gumbelLoss } from "../packages/early-exit/src/training/gumbel.ts";
import { lossAtExits } from "../packages/early-exit/src/training/heads-at-exits.ts";
import { designFor } from "../packages/graphsure/src/design.ts";
import { nest } from "../packages/graphsure/src/exits/nest.ts";
import { planFor } from "../packages/graphsure/src/fit.ts";
import { infer, sceneFor } from "../packages/graphsure/src/network.ts";
import { prepare } from "../packages/graphsure/src/prepare.ts";
import { policyFor, trainOn } from "../packages/graphsure/src/train-network.ts";
import { coverageLaw, distanceFromLaw } from "./support/coverage-law.ts";
import { communityGraph, edgeTaskGraph, ringsAndPaths } from "./support/graphs.ts";
import { POLICIES } from "./support/policies.ts";

async function trained(data, own) {
  const options = { depth: 6, width: 8, epochs: 12, threads: 1, onWarning() {}, ...own };
  const prepared = prepare(data, options, options.onWarning);
  const plan = planFor(prepared, options);
  const design = await designFor(prepared, plan, options);
  const policy = await policyFor(prepared, design, (await trainOn(prepared, design, options)).weights);
  return { ...prepared, ...design, plan, policy, course: courseOn(policy.exits, prepared.inputs) };
}

/** Training's pass without noise: the outputs that each of its losses reads, and what it adds to a loss of 0. */
function densePass({ compute, architecture, course }, weights, build) {
  const [[batch], seen] = [course.batches(), []];
  const lossOf = (raw) => {
    seen.push(architecture.head.read(raw.dataSync().slice()).values);
    return tf.scalar(0);
  };
  return { seen, added: withStored(compute, weights, (store) => build(store)(batch, lossOf).dataSync()[0]) };
}

const largestGap = (left, right) => Math.max(...left.map((value, at) => Math.abs(value - right[at])));

const ofNodes = { target: "topic", features: ["hint"], weight: null };
const INPUTS = [
  ["nodes", edgeTaskGraph, ofNodes],
  ["nodes with edge features", edgeTaskGraph, { ...ofNodes, edgeFeatures: ["length"] }],
  ...POOLINGS.map((pooling) => [
    `graphs with edge features and ${pooling} pooling`,
    () => ringsAndPaths(60),
    { target: "mass", edgeFeatures: ["length"], pooling },
  ]),
];

describe.each(INPUTS)("on %s, inference over active rows equals the dense pass of training", (_, make, own) => {
  test.each([1, 2])("with a Gumbel gate every %d steps", async (exitEvery) => {
    const network = await trained(make(), { ...own, exit: "gumbel", budget: 4, exitEvery });
    const { architecture, policy, course } = network;
    expect(architecture.widths.edgeSums > 0).toBe("edgeFeatures" in own);
    // The budget's search ends with a unit right at the threshold, where rounding would decide.
    const eagerness = course.eagerness + 1e-5;
    const { outputs, depths } = runExits({ ...course, eagerness });
    expect(new Set(depths).size).toBeGreaterThan(1);

    const bias = policy.weights.get("gate.bias");
    const shifted = { ...bias, values: Float32Array.of(bias.values[0] + eagerness, bias.values[1]) };
    // At this cost, the pass adds the mean depth to the loss.
    const { seen, added } = densePass(network, new Map(policy.weights).set("gate.bias", shifted), (store) =>
      gumbelLoss(architecture, course.open.depths, { cost: 6 }, store),
    );
    expect(largestGap(seen[0], outputs.values)).toBeLessThan(1e-4);
    expect(added).toBeCloseTo(depths.reduce((sum, depth) => sum + depth) / depths.length, 4);
  });

  test("with a head at each exit, where the surest nodes are frozen", async () => {
    const network = await trained(make(), { ...own, exit: "confidence" });
    const { architecture, policy, course, target } = network;
    const leavingShare = own.pooling ? 0 : 0.3;
    const surest = {
      decide({ outputs, previous }) {
        const doubts = doubtsOf({ task: target.task, head: architecture.head }, outputs(), previous);
        const least = doubts.toSorted()[Math.floor(leavingShare * doubts.length)];
        return Array.from(doubts, (doubt) => Number(doubt < least));
      },
    };
    const stages = traceExits({ ...course, policy: surest }, false);
    expect(stages.map(({ rows }) => rows.length)).toEqual(own.pooling ? [60, 60, 60] : [150, 105, 74]);
    const { seen } = densePass(network, policy.weights, (store) =>
      lossAtExits(architecture, course.open.depths, { exitWeights: "equal", leavingShare }, store),
    );
    for (const [exit, { outputs }] of stages.entries())
      expect(largestGap(seen[exit], outputs.values)).toBeLessThan(1e-4);
    expect(largestGap(seen[2], runExits({ ...course, policy: surest }).outputs.values)).toBeLessThan(1e-4);
  });
});

test.each(POLICIES)("with %j, coverage follows the exact law, at the end and at all exits at once", async (own) => {
  const [n, m, k, alpha] = [18, 27, 14, 0.3];
  const network = await trained(communityGraph({ nodes: 150 }), { ...ofNodes, ...own, alpha, split: "30/30/20/20" });
  const { policy, plan, inputs, target, course } = network;
  const [scene, random] = [sceneFor(network, 0), seededRandom(1)];
  const pool = joinLabels(target.labels.calibration, target.labels.test);
  const stages = traceExits(course, false);
  const [final, throughout] = [[], []];
  for (let split = 0; split < 1000; split++) {
    const draws = Array.from(pool.rows, () => random());
    const order = [...draws.keys()].sort((a, b) => draws[a] - draws[b]);
    const [calibration, { rows, values }] = [order.slice(0, n), order.slice(n, n + m)].map((at) => labelsAt(pool, at));
    const covered = ({ members }) => rows.filter((row, at) => members[3 * row + values[at]]).length;

    const exits = await nest(policy, plan, { inputs, scene, labels: { ...target.labels, calibration } }, () => {});
    const sets = startNarrowing(exits.nesting, { ...exits.job, scene });
    for (const [exit, stage] of stages.entries()) sets.narrow(exit, stage);
    throughout.push(covered(sets.answers));

    const { outputs, answers } = infer({ ...network, exits }, inputs, scene);
    const scored = scoreRows({ task: target.task, alpha, score: lac() }, outputs, scene);
    const { threshold } = conformalThreshold(scoresOfTruths(scored, calibration.rows, calibration.values), alpha);
    final.push(covered(answers ?? answersWithin(scored, threshold)));
  }
  const law = coverageLaw(n, m, k);
  expect(distanceFromLaw(throughout, law)).toBeLessThan(1.95);
  // A set that stops early contains the last one, so it covers at least as often.
  if (own.exit === "set") expect(final.filter((count, at) => count < throughout[at])).toEqual([]);
  else expect(distanceFromLaw(final, law)).toBeLessThan(1.95);
});

test.each([
  ["takes 16-bit steps on a dense graph", 60, true],
  ["takes none on a sparse one", 0, false],
])("QuEE %s", async (_, added, isCoarse) => {
  const graph = communityGraph({ nodes: 300 });
  for (let node = 0; node < 300; node++)
    for (let hop = 1; hop <= added; hop++) graph.mergeEdge(`n${node}`, `n${(node + 2 * hop) % 300}`);
  const { course } = await trained(graph, { ...ofNodes, exit: "quee", width: 32, budget: 5, split: "30/40/15/15" });
  const inFull = { decide: (view) => course.policy.decide(view).map((choice) => choice % 2) };
  const [own, full] = [course.policy, inFull].map((policy) => runExits({ ...course, policy }).outputs.values);
  expect(largestGap(own, full) > 0).toBe(isCoarse);
});
