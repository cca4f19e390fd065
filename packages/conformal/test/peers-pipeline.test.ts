// benchmarks/peer/conformal_fixtures.py makes the peers' numbers.
import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { calibrateRows, thresholdsFor } from "../src/calibrators/calibration.ts";
import { scoreRows } from "../src/method.ts";
import { answersWithin } from "../src/scored.ts";
import { namedScore } from "../src/scores/named.ts";
import { graphOf, largestGap, outputsOf, sceneFor, upTo } from "./scenes.ts";

const peers = JSON.parse(readFileSync(new URL("fixtures/peers.json", import.meta.url), "utf8"));
const { alpha, calibration: count } = peers;
const scene = sceneFor(graphOf(peers.labels.length));

it.each([
  ["lac", "classification", "lac", undefined],
  ["class-conditional", "classification", "lac", { by: "class" }],
  ["absolute", "regression", "absolute", undefined],
  ["cqr", "regression", "cqr", undefined],
])("%s has the peers' thresholds and answers", (name, task, score, grouping) => {
  const [outputs, truths] =
    task === "regression" ? [peers.quantiles, peers.truths] : [peers.probabilities, peers.labels];
  const method = { task, alpha, grouping, score: namedScore(task, score) };
  const scored = scoreRows(method, outputsOf(outputs), scene);
  const job = { method, scored, scene, classes: [0, 1, 2, 3], warn: expect.unreachable };
  const labels = { part: "calibration", rows: upTo(count), values: Float64Array.from(truths.slice(0, count)) };
  const calibration = calibrateRows(job, labels, () => upTo(truths.length));
  const thresholds = (calibration.groups ?? [calibration]).map(({ threshold }) => threshold);
  expect(largestGap(thresholds, peers.torchcp[name].thresholds)).toBeLessThan(1e-9);

  const { members, lower, upper } = answersWithin(
    scored,
    thresholdsFor(job, calibration, () => labels.rows),
  );
  const found = members?.subarray(4 * count) ?? [...lower].flatMap((end, row) => [end, upper[row]]).slice(2 * count);
  for (const peer of [peers.torchcp[name], peers.mapie[name]].filter(Boolean)) {
    expect(largestGap(found, peer.sets ?? peer.intervals)).toBeLessThan(1e-9);
  }
});
