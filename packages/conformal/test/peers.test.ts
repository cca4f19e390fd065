// benchmarks/peer/conformal_fixtures.py makes the peers' numbers.
import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { napsThresholds } from "../src/calibrators/naps.ts";
import { conformalThreshold } from "../src/rank.ts";
import { aps, raps, saps } from "../src/scores/cumulative.ts";
import { daps, snaps } from "../src/scores/smoothed.ts";
import { denseOf, graphOf, largestGap, listsOf, outputsOf, sceneFor, upTo } from "./scenes.ts";

const peers = JSON.parse(readFileSync(new URL("fixtures/peers.json", import.meta.url), "utf8"));
const { alpha, labels, calibration } = peers;
const probabilities = outputsOf(peers.probabilities);
const scene = {
  ...sceneFor(graphOf(labels.length, peers.edges), {
    features: denseOf(peers.features),
    weights: Float64Array.from(peers.weights),
  }),
  uniforms: () => Float64Array.from(peers.uniforms),
};
const ofTruths = (scores) => listsOf(scores).map((row, at) => row[labels[at]]);

it.each([
  ["aps", aps()],
  ["plain aps", aps({ randomised: false })],
  ["raps", raps({ penalty: 0.05, freeRanks: 2 })],
  ["saps", saps({ rankWeight: 0.15 })],
  ["daps", daps(aps(), { neighbourWeight: 0.4 })],
  ["snaps", snaps(aps(), { similarWeight: 0.2, neighbourWeight: 0.5, similarCount: 6 })],
])("%s has TorchCP's scores and threshold", (name, score) => {
  const scores = score.scores(probabilities, scene);
  expect(largestGap(scores.values, peers.scores[name].scores)).toBeLessThan(1e-7);
  const { threshold } = conformalThreshold(ofTruths(scores).slice(0, calibration), alpha);
  expect(threshold).toBeCloseTo(peers.scores[name].threshold, 7);
});

it.each(["none", "inverse", "halving"])("NAPS with decay %s has TorchCP's thresholds", (decay) => {
  const scores = ofTruths(aps({ randomised: false }).scores(probabilities, scene));
  const found = napsThresholds(scene.neighbours(), upTo(labels.length), scores, peers.naps.alpha, { decay });
  expect(largestGap(found, peers.naps[decay].map(Number))).toBeLessThan(1e-7);
});
