// What the saved forms of a model and of a calibrator have in common, besides the conformal state.
import { type InputEncoding, LEVELS, type Level, LIMITS, type Task } from "@graphsure/core";
import { z } from "zod";
import type { TestMetrics } from "../report.ts";
import { count, texts, unbounded } from "./conformal-schema.ts";

export const positive: z.ZodNumber = z.number().positive();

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

export const encoding: z.ZodType<InputEncoding> = z.object({
  direction: z.enum(["both", "forward"]),
  weight: z.object({ attribute: z.string(), mean: positive }).nullable(),
  features,
  edgeFeatures: features.optional(),
});

const metric = z.number().optional();

export const sharedReport: z.ZodType<{ task: Task; level: Level; target: string; seed: number; test: TestMetrics }> =
  z.object({
    task: z.enum(["classification", "regression", "multilabel"]),
    level: z.enum(LEVELS),
    target: z.string(),
    seed: count,
    test: z.object({
      accuracy: metric,
      auc: metric,
      averagePrecision: metric,
      ece: metric,
      rmse: metric,
      r2: metric,
      coverage: metric,
      meanSize: metric,
      meanDepth: metric,
      meanWidth: unbounded.optional(),
    }),
  });
