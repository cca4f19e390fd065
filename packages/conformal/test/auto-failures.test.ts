// What must be refused before training, and what must not end a run after it.
import { DivergenceError } from "@graphsure/gnn";
import { expect, it } from "vitest";
import { checkPlanLabels, planMethod } from "../src/internal.ts";
import { fitted, sceneWith, world } from "./worlds.ts";

it("auto leaves out a network that its labels are too few for", async () => {
  const { choice } = await fitted(world("classification", { count: 100 }), { method: "auto", alpha: 0.5 });
  expect(new Set(choice.candidates.map(({ method }) => method))).toEqual(new Set(["split", "neighbours", "cf-gnn"]));
  expect(choice.reason).not.toContain("failed");
});

it("auto names the candidates that fail, and chooses among the others", async () => {
  const failing = (error) =>
    fitted(world("regression"), { method: "auto" }, { openCompute: () => Promise.reject(error) });
  const { name, choice } = await failing(new DivergenceError("Training diverged."));
  expect(name).toBe("neighbours");
  expect(choice.reason).toMatch(/cf-gnn failed and was left out; rr-gnn failed/);
  await expect(failing(new TypeError("a bug"))).rejects.toThrow("a bug");
});

it("auto outlives outputs that are too large for its networks", async () => {
  const from = world("regression", { count: 400 });
  from.estimates.values[2] = 1e200;
  const { choice } = await fitted(from, { method: "auto" });
  expect(choice.reason).toContain("cf-gnn failed");
  expect(choice.candidates.every(({ gain, error }) => Number.isFinite(gain + error))).toBe(true);
});

const planned = (options, attributes) =>
  planMethod(options, { items: sceneWith(2, attributes).items, task: "classification", target: "y" }, "split");

it("the plan refuses a group or an importance that calibration would", () => {
  expect(() =>
    planned(
      { group: "v" },
      {
        v: [
          [1, 2],
          [3, 4],
        ],
      },
    ),
  ).toThrow(/cannot be the group: each row/);
  expect(() => planned({ importance: "w" }, { w: [1, undefined] })).toThrow(/importance "w" .* is missing/);
});

it("the plan counts the labels that a corrector will get", () => {
  const labels = (validation, calibration) => ({
    validation: { rows: new Int32Array(validation) },
    calibration: { rows: new Int32Array(calibration) },
  });
  expect(() => checkPlanLabels(planned({ method: "cf-gnn" }), labels(6, 40))).toThrow(/at least 27 labels.* has 26/);
  expect(() => checkPlanLabels(planned({ method: "cf-gnn" }), labels(7, 40))).not.toThrow();
});
