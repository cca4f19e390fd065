// A benchmark's finished runs, in a file, so that it can go on after a stop.
import { readFile, rm } from "node:fs/promises";
import { InputError } from "@graphsure/core";
import { writeAtomically } from "@graphsure/core/node";
import { toJson } from "../../json.ts";
import { type Job, STAMP } from "../jobs/job.ts";
import { hashOf, pack } from "../jobs/parcel.ts";
import { type Results, runResult } from "../jobs/results.ts";

const FORMAT = "graphsure-journal";

export interface Entry {
  readonly result: Results["run"];
  readonly warnings: readonly string[];
}

export interface Journal {
  /** Only a run with the same data, options, seed and release is found. */
  find(job: Job<"run">): Entry | undefined;
  add(job: Job<"run">, entry: Entry): Promise<void>;
}

async function readEntries(path: string): Promise<[string, Entry][]> {
  try {
    const revive = (key: string, value: unknown): unknown => (key === "meanWidth" ? Number(value) : value);
    const { format, runs } = JSON.parse(await readFile(path, "utf8"), revive);
    if (format !== FORMAT) throw new TypeError("another format");
    return Object.entries<Entry>(runs).map(([key, { result, warnings }]) => [
      key,
      { result: runResult(result, "A run"), warnings: warnings.map(String) },
    ]);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ENOENT") return [];
    throw new InputError(`${path} cannot be read as a benchmark's journal. Remove it, or name another with --journal.`);
  }
}

export async function openJournal(path: string): Promise<Journal> {
  const entries = new Map(await readEntries(path));
  const keyOf = ({ data, options }: Job<"run">): string => hashOf(pack([STAMP.release, data, options]));
  const write = (): Promise<void> =>
    writeAtomically(path, `${toJson({ format: FORMAT, version: 1, runs: Object.fromEntries(entries) }, 0)}\n`);
  // A place that cannot be written to shows before any run.
  await write();
  if (entries.size === 0) await rm(path);
  return {
    find: (job) => entries.get(keyOf(job)),
    add(job, entry) {
      entries.set(keyOf(job), entry);
      return write();
    },
  };
}
