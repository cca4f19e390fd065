// Flagging, abstaining and estimating accuracy.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { seededRandom } from "@graphsure/core";
import { fit, load } from "graphsure";
import { describe, expect, test } from "vitest";
import { graphsure, parseCsv, writeTables } from "./support/cli.ts";
import { coverageLaw, distanceFromLaw } from "./support/coverage-law.ts";
import { communityGraph } from "./support/graphs.ts";
import { scratchFolder } from "./support/scratch.ts";

const RUN = { threads: 1, onWarning: () => {} };
const QUICK = { ...RUN, target: "topic", method: "split", model: "mlp", width: 8, dropout: 0 };
const share = (rows, holds) => rows.filter(holds).length / rows.length;

const graph = communityGraph({ nodes: 3000 });
const model = await fit(graph, { ...QUICK, head: "postnet", epochs: 60, split: "20/20/30/30" });

const testRows = (predictions, truths = graph) =>
  [...predictions].flatMap(([key, one]) =>
    one.split === "test" ? [{ ...one, key, isWrong: one.label !== truths.getNodeAttribute(key, "topic") }] : [],
  );

test("false alarms and abstentions on familiar nodes follow the exact law", async () => {
  const [unflagged, answered] = [[], []];
  for (let seed = 0; seed < 150; seed++) {
    const small = communityGraph({ nodes: 60, seed });
    const own = await fit(small, { ...QUICK, ensemble: 2, epochs: 2, split: "25/25/25/25", seed });
    const rows = testRows(own.predict(small, { falseAlarms: 0.2, abstain: 0.4 }), small);
    unflagged.push(rows.filter(({ unfamiliar }) => !unfamiliar).length);
    answered.push(rows.filter(({ abstained }) => !abstained).length);
  }
  expect(distanceFromLaw(unflagged, coverageLaw(15, 15, 13))).toBeLessThan(1.95);
  expect(distanceFromLaw(answered, coverageLaw(15, 15, 10))).toBeLessThan(1.95);
});

describe("unfamiliar nodes", () => {
  const [changed, strangers] = [graph.copy(), Array.from({ length: 300 }, (_, at) => `new${at}`)];
  const random = seededRandom(4);
  for (const key of strangers)
    changed.addNode(key, {
      ...graph.getNodeAttributes("n0"),
      topic: undefined,
      hint: [0, 1, 2].map(() => 99 * random()),
    });

  test("have the p-value of their evidence's rank among the calibration nodes'", () => {
    const rows = [...model.predict(changed, { falseAlarms: 0.05 }).values()];
    const held = rows.filter(({ split }) => split === "calibration").map(({ uncertainty }) => uncertainty.evidence);
    for (const { split, uncertainty, familiarity, unfamiliar } of rows.slice(-400)) {
      if (split === "calibration") continue;
      const expected = (1 + held.filter((evidence) => evidence <= uncertainty.evidence).length) / (held.length + 1);
      expect([familiarity, unfamiliar]).toEqual([expect.closeTo(expected, 12), expected <= 0.05]);
    }
  });

  test("are found with few false discoveries, and none are made where all are familiar", () => {
    const flagged = (data) =>
      [...model.predict(data, { falseDiscoveries: 0.1 })].filter(
        ([, one]) => one.unfamiliar && (one.split ?? "test") === "test",
      );
    const found = flagged(changed);
    expect(found.filter(([key]) => strangers.includes(key)).length).toBeGreaterThan(280);
    expect(share(found, ([key]) => !strangers.includes(key))).toBeLessThan(0.15);
    expect(flagged(graph)).toEqual([]);
  });
});

test("the risk-coverage curve is that of answering the surest test nodes first", () => {
  const rows = testRows(model.predict(graph)).sort((a, b) => a.uncertainty.total - b.uncertainty.total);
  const { area, points } = model.riskCoverage(graph);
  for (const { threshold, answered, risk } of points) {
    const kept = rows.filter(({ uncertainty }) => uncertainty.total <= threshold);
    expect([answered, risk]).toEqual([kept.length / rows.length, share(kept, ({ isWrong }) => isWrong)]);
  }
  const risks = rows.map((_, at) => share(rows.slice(0, at + 1), ({ isWrong }) => isWrong));
  expect([points.length, area]).toEqual([100, expect.closeTo(risks.reduce((a, b) => a + b) / rows.length, 9)]);
  expect(area).toBeLessThan(0.7 * points.at(-1).risk);
});

test("abstaining at a risk answers some nodes, and keeps their error below it", () => {
  const rows = testRows(model.predict(graph, { risk: 0.15 }));
  const answered = rows.filter(({ abstained }) => !abstained);
  expect(share(rows, ({ isWrong }) => isWrong)).toBeGreaterThan(0.2);
  expect(share(answered, ({ isWrong }) => isWrong)).toBeLessThan(0.15);
  expect(answered.length).toBeGreaterThan(0.2 * rows.length);
});

test("accuracy is estimated without labels, and falls when the features say less", () => {
  expect(Math.abs(model.estimateAccuracy(graph) - model.report.test.accuracy)).toBeLessThan(0.06);
  const blurred = graph.copy();
  blurred.updateEachNodeAttributes((_, { topic, hint, ...rest }) => ({ ...rest, hint: hint.map((x) => 1 + x / 4) }));
  expect(model.estimateAccuracy(blurred)).toBeLessThan(model.estimateAccuracy(graph) - 0.15);
});

test.each([
  [{ falseAlarms: 5 }, "above 0 and below 1"],
  [{ falseAlarms: 0.1, falseDiscoveries: 0.1 }, "does not combine"],
  [{ falseAlarms: 0.1, flagBy: "ownEvidence" }, "this model has only"],
  [{ abstain: 0.1, risk: 0.1 }, "does not combine"],
  [{ risk: 0.1, tolerance: 1 }, "on numbers or many labels"],
])("predict refuses %j", (options, cause) => {
  expect(() => model.predict(graph, options)).toThrow(cause);
});

test("a model that is equally sure of all values does not rank them", async () => {
  const plain = await fit(graph, { ...QUICK, target: "price", head: "value", epochs: 1 });
  expect(() => plain.predict(graph, { abstain: 0.1 })).toThrow("equally sure");
  expect(() => plain.estimateAccuracy(graph)).toThrow("one class a row");
});

test("the command line anchors a saved model, and writes the library's flags and curve", async () => {
  const [folder, small] = [scratchFolder(), communityGraph()];
  const data = writeTables(folder, small);
  const train = `train ${data} --epochs 20 --method split --threads 1`;
  expect(graphsure(folder, `${train} --target topic --out plain`).status).toBe(0);
  expect(graphsure(folder, `${train} --frozen plain --anchor readout --out run`).stdout).toContain(
    "10 readout anchors",
  );
  const asked = "--false-alarms 0.1 --abstain 0.3 --risk-coverage curve.json --estimate-accuracy";
  const { stdout, stderr } = graphsure(folder, `predict run ${data} ${asked}`);
  const loaded = await load(join(folder, "run"), RUN);
  const predictions = loaded.predict(small, { falseAlarms: 0.1, abstain: 0.3 });
  const rows = parseCsv(stdout);
  expect(rows).toHaveLength(small.order);
  for (const row of rows) {
    const { uncertainty, familiarity, unfamiliar, abstained } = predictions.get(row.id);
    const fields = {
      uncertainty: uncertainty.total,
      epistemic: uncertainty.epistemic,
      familiarity,
      unfamiliar,
      abstained,
    };
    for (const [name, value] of Object.entries(fields)) expect(row[name]).toBe(String(value));
  }
  expect(JSON.parse(readFileSync(join(folder, "curve.json"), "utf8"))).toEqual(loaded.riskCoverage(small));
  expect(stderr).toContain(`Estimated accuracy: ${(100 * loaded.estimateAccuracy(small)).toFixed(1)}%`);
});
