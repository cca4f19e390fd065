import { fit, readGraph } from "graphsure";
import { expect, test } from "vitest";
import { dataRoot, hasData } from "./support/shared-data.ts";

process.env.GRAPHSURE_DATA = dataRoot;

test.skipIf(!hasData)("the default model gives small sets on Cora-ML", async () => {
  const { report } = await fit(await readGraph("cora_ml"), { split: "20/10/35/35", alpha: 0.05, threads: 1 });
  expect(report.test.accuracy).toBeGreaterThan(0.85);
  expect(report.test.meanSize).toBeLessThan(1.5);
  expect(Math.abs(report.test.coverage - 0.95)).toBeLessThan(0.03);
});

test.skipIf(!hasData)("the default model finds mines on minesweeper's public split", async () => {
  const { report } = await fit(await readGraph("minesweeper"), { epochs: 250, method: "split", threads: 1 });
  expect(report.counts).toEqual({ train: 5000, validation: 2500, calibration: 1250, test: 1250 });
  expect(report.test.auc).toBeGreaterThan(0.9);
});
