// The saved form of a nesting. Only what loads a model imports this file, as zod is heavy.
import { LIMITS } from "@graphsure/core";
import { z } from "zod";
import { LEAST_CUTOFF } from "./dirichlet.ts";
import type { Nesting } from "./nesting.ts";

const count = z.number().int().min(0);
const columns = count.min(1).max(LIMITS.classes);
const rising = z
  .array(z.number())
  .min(2)
  .refine((values) => values.every((value, at) => at === 0 || value > values[at - 1]), "it must rise");

const cdf = z
  .object({ scores: rising, shares: rising })
  .refine(({ scores, shares }) => scores.length === shares.length, "it needs one share for each score");

const conformal = z.object({
  kind: z.literal("conformal"),
  columns,
  cdfs: z.array(cdf).min(1),
  calibration: z.object({
    alpha: z.number().gt(0).lt(1),
    count,
    rank: count,
    threshold: z.union([z.number(), z.literal("Infinity").transform(Number)]),
  }),
});

const bayesHead = z
  .object({ noise: z.number().positive(), mean: z.array(z.number()).min(1), covariance: z.array(z.number()) })
  .refine(
    ({ mean, covariance }) => 2 * covariance.length === mean.length * (mean.length + 1),
    "its covariance does not match its mean",
  );

const avcs = z.object({ kind: z.literal("avcs") });

export const nestingSchema: z.ZodType<Nesting> = z.union([
  conformal,
  avcs.extend({ columns, cutoffs: z.array(z.number().min(LEAST_CUTOFF)).min(1) }),
  avcs.extend({ mean: z.number(), deviation: z.number().positive(), heads: z.array(bayesHead).min(1) }),
]);
