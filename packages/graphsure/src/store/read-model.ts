// The saved form of a trained model.
import { LEVELS, LIMITS } from "@graphsure/core";
import { POOLINGS } from "@graphsure/gnn";
import { z } from "zod";
import type { ModelState } from "../model-state.ts";
import { count, methodReport, scalar, texts, unbounded } from "./conformal-schema.ts";
import type { ModelFiles } from "./model-files.ts";
import { fromFiles } from "./read-files.ts";

const positive = z.number().positive();

const numericFeature = z
  .object({
    kind: z.literal("numeric"),
    attribute: z.string().nullable(),
    derived: z.enum(["shape", "walks", "edges", "edgesInOut"]).optional(),
    width: count.max(LIMITS.featureWidth),
    means: z.array(z.number()).nullable(),
    scales: z.array(positive),
    marksMissing: z.boolean(),
  })
  .refine(
    ({ width, means, scales }) => (means ? means.length === width && scales.length === width : scales.length === 1),
    "means and scales do not match the width",
  );

const features = z.array(
  z.discriminatedUnion("kind", [
    numericFeature,
    z.object({ kind: z.literal("category"), attribute: z.string(), categories: texts }),
  ]),
);

const HEADS_OF_TASK = { classification: ["softmax"], multilabel: ["sigmoid"], regression: ["value", "quantile"] };

const metric = z.number().optional();

const description = z
  .object({
    report: z
      .object({
        task: z.enum(["classification", "regression", "multilabel"]),
        level: z.enum(LEVELS),
        target: z.string(),
        model: z.string(),

        backend: z.string(),
        seed: count,
        split: z.string(),
        caveat: z.string().optional(),
        features: texts,
        edgeFeatures: texts,
        leftOut: z.array(z.object({ name: z.string(), reason: z.string(), level: z.literal("edge").optional() })),
        epochs: count,
        bestEpoch: count,

        test: z.object({
          accuracy: metric,
          auc: metric,
          averagePrecision: metric,
          ece: metric,
          rmse: metric,
          r2: metric,
          coverage: metric,
          meanSize: metric,
          meanWidth: unbounded.optional(),
        }),
      })
      .and(methodReport),
    classes: z.array(scalar).max(LIMITS.classes),
    encoding: z.object({
      direction: z.enum(["both", "forward"]),
      weight: z.object({ attribute: z.string(), mean: positive }).nullable(),
      features,
      edgeFeatures: features.optional(),
    }),
    // A built-in backbone checks its own options, and those of a user's own are only a record.
    backbone: z.object({ name: z.string(), builtIn: z.boolean(), options: z.record(z.string(), z.any()) }),
    readout: z.discriminatedUnion("level", [
      z.object({ level: z.literal("node") }),
      z.object({ level: z.literal("edge"), directed: z.boolean() }),
      z.object({ level: z.literal("graph"), pooling: z.enum(POOLINGS), typicalNodes: positive }),
    ]),
    head: z.discriminatedUnion("kind", [
      z.object({ kind: z.enum(["softmax", "sigmoid"]), learnt: count.min(1), classes: count }),
      z.object({ kind: z.literal("value"), mean: z.number(), deviation: positive }),
      z.object({ kind: z.literal("quantile"), mean: z.number(), deviation: positive, alpha: positive.lt(1) }),
    ]),
  })
  .refine(
    ({ head, readout, classes, report }) =>
      HEADS_OF_TASK[report.task].includes(head.kind) &&
      readout.level === report.level &&
      ("classes" in head ? head.classes === classes.length && head.learnt <= head.classes : classes.length === 0),
    { message: "it does not match the task or the classes", path: ["head"] },
  );

export function fromModelFiles(files: ModelFiles): Promise<ModelState> {
  return fromFiles(files, () => description);
}
