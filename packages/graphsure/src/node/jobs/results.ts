// What comes back from a job.
import type { Answers, Estimates } from "@graphsure/conformal";
import { InputError } from "@graphsure/core";
import type { UncertaintyColumns } from "@graphsure/gnn";
import { z } from "zod";
import { QueueError } from "../../queue-error.ts";
import type { Report, TestMetrics } from "../../report.ts";
import type { TrainedNetwork } from "../../train-network.ts";
import { COUNT, checked } from "./cargo.ts";
import type { Kind } from "./job.ts";

/** A case's figures, and the names of what it chose. */
export type Measurement = Readonly<Record<string, number | string | undefined>>;

export interface Results {
  readonly run: Pick<Report, "task" | "model" | "method" | "split" | "epochs" | "msPerEpoch" | "test"> & {
    readonly seconds: number;
  };
  readonly case: Measurement;
  readonly trial: { readonly validation: TestMetrics; readonly epochs: number; readonly seconds: number };
  readonly member: TrainedNetwork & { readonly settings: string };
  readonly shard: {
    readonly outputs: Estimates;
    readonly uncertainty: UncertaintyColumns;
    readonly depths?: Int32Array;
    readonly answers?: Answers;
  };
}

export interface Failure {
  readonly name: string;
  readonly message: string;
}

export type Outcome<K extends Kind = Kind> =
  | { readonly result: Results[K]; readonly warnings: readonly string[]; readonly failure?: undefined }
  | { readonly failure: Failure; readonly result?: undefined };

const float64s = z.instanceof(Float64Array);
const figure = z.union([z.number(), z.literal(Number.POSITIVE_INFINITY)]);
const metrics = z.record(z.string(), figure);
const timed = z.object({ epochs: COUNT, seconds: z.number() });

const RESULTS: { readonly [K in Kind]: z.ZodType<Results[K]> } = {
  run: timed.extend({
    task: z.enum(["classification", "regression", "multilabel"]),
    model: z.string(),
    method: z.string(),
    split: z.string(),
    msPerEpoch: z.number().optional(),
    test: metrics,
  }),
  case: z.record(z.string(), z.union([figure, z.string()]).optional()),
  trial: timed.extend({ validation: metrics }),
  member: z.object({
    weights: z.map(z.string(), z.object({ shape: z.array(COUNT), values: z.instanceof(Float32Array) })),
    epochs: COUNT,
    bestEpoch: COUNT,
    msPerEpoch: z.number(),
    work: z.number(),
    history: z.array(z.object({ epoch: COUNT, trainLoss: z.number(), validationLoss: z.number().optional() })),
    settings: z.string(),
  }),
  shard: z.object({
    outputs: z.object({ rows: COUNT, columns: COUNT, values: float64s, scale: float64s.optional() }),
    uncertainty: z.record(z.string(), float64s.optional()),
    depths: z.instanceof(Int32Array).optional(),
    answers: z
      .union([
        z.object({ rows: COUNT, columns: COUNT, members: z.instanceof(Uint8Array) }),
        z.object({ lower: float64s, upper: float64s }),
      ])
      .optional(),
  }),
};

export function checkedOutcome<K extends Kind>(kind: K, value: unknown): Outcome<K> {
  const schema = Object(value).failure
    ? z.object({ failure: z.object({ name: z.string(), message: z.string() }) })
    : z.object({ result: RESULTS[kind], warnings: z.array(z.string()) });
  return checked(schema as z.ZodType<Outcome<K>>, value, `The result of a ${kind}`);
}

export function failureOf(error: unknown): Failure {
  return error instanceof Error ? { name: error.name, message: error.message } : { name: "Error", message: `${error}` };
}

/** The error that the same work would have raised here. */
export async function errorOf({ name, message }: Failure): Promise<Error> {
  if (name === "InputError") return new InputError(message);
  if (name === "DivergenceError") return new (await import("@graphsure/gnn")).DivergenceError(message);
  return new QueueError(name === "QueueError" ? message : `A job failed with ${name}: ${message}`);
}

export function checkedResult<K extends Kind>(kind: K, value: unknown): Results[K] {
  return checked(RESULTS[kind], value, `The result of a ${kind}`);
}
