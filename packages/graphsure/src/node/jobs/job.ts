// What a job is: plain data that names its graph and model by their hashes.
import { checkOptions, InputError, quote, refuseOption } from "@graphsure/core";
import { z } from "zod";
import manifest from "../../../../../package.json" with { type: "json" };
import { FIT_RULES, type FitOptions } from "../../options.ts";
import type { RunOptions } from "../../shared-options.ts";
import { COUNT, checked } from "./cargo.ts";
import { PROTOCOL, type Protocol } from "./protocol.ts";

/** `version` is that of the jobs' form. Another release may compute other results from the same job. */
export const STAMP: { readonly version: number; readonly release: string } = { version: 1, release: manifest.version };

/** The options that concern one machine, its process or its disk. No job can set them. */
const LOCAL_OPTIONS = [
  "queue",
  "threads",
  "progress",
  "onEpoch",
  "onWarning",
  "signal",
  "frozen",
  "checkpoint",
  "checkpointEvery",
];

interface FitJob {
  readonly data: string;
  readonly options: FitOptions;
}

export interface Jobs {
  /** A whole fit, for a benchmark. */
  readonly run: FitJob;
  /** One case of a named suite. */
  readonly case: FitJob & { readonly protocol: Protocol };
  /** A training that is measured on the validation labels. */
  readonly trial: FitJob;
  /** One network of an ensemble. */
  readonly member: FitJob & { readonly member: number; readonly frozen?: string };
  /** The network's outputs for one of so many equal ranges of rows. */
  readonly shard: Pick<RunOptions, "backend"> & {
    readonly data: string;
    readonly model: string;
    readonly shard: number;
    readonly shards: number;
  };
}

export type Kind = keyof Jobs;
export type Job<K extends Kind = Kind> = { [Own in K]: Jobs[Own] & { readonly kind: Own } }[K];

const hash = z.string().regex(/^[0-9a-f]{64}$/);
const scalar = z.union([z.string(), z.number(), z.boolean(), z.null()]);
const optionValue = z.union([scalar, z.array(scalar)]);
const stamped = z.strictObject({ version: z.literal(STAMP.version), release: z.string(), data: hash });
const fitJob = stamped.extend({ options: z.record(z.string(), optionValue) });

const jobSchema = z.discriminatedUnion("kind", [
  fitJob.extend({ kind: z.literal("run") }),
  fitJob.extend({ kind: z.literal("case"), protocol: PROTOCOL }),
  fitJob.extend({ kind: z.literal("trial") }),
  fitJob.extend({ kind: z.literal("member"), member: COUNT, frozen: hash.optional() }),
  stamped.extend({
    kind: z.literal("shard"),
    model: hash,
    shard: COUNT,
    shards: z.int().positive(),
    backend: z.custom<RunOptions["backend"]>(FIT_RULES.backend.accepts).optional(),
  }),
]);

const JOB_RULES = Object.fromEntries(Object.entries(FIT_RULES).filter(([name]) => !LOCAL_OPTIONS.includes(name)));

export function isJobOption(name: string): name is keyof FitOptions {
  return Object.hasOwn(JOB_RULES, name);
}

export function checkedJob(value: unknown): Job {
  const { version, release } = checked(z.object({ version: z.number(), release: z.string() }), value, "The job");
  if (version !== STAMP.version || release !== STAMP.release)
    throw new InputError(
      `The job is from Graphsure ${quote(release)} (job version ${version}), and the worker has ${quote(STAMP.release)} (job version ${STAMP.version}). Install the same release on every machine.`,
    );
  const job = checked(jobSchema, value, "The job");
  if (job.kind !== "shard") checkOptions("A job", job.options, JOB_RULES);
  return job;
}

/** Those of the options that a job carries, by name. */
export function jobOptions(options: FitOptions): FitOptions {
  const carried = Object.entries(options).filter(
    ([name, value]) => value !== undefined && !LOCAL_OPTIONS.includes(name),
  );
  for (const [name, value] of carried)
    if (!optionValue.safeParse(value).success)
      refuseOption(name, "is code, and a job holds only data. Give a built-in one by its name, or use no queue");
  checkOptions("fit", Object.fromEntries(carried), JOB_RULES);
  return Object.fromEntries(carried.sort(([a], [b]) => (a < b ? -1 : 1)));
}
