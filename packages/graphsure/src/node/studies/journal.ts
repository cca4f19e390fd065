// A benchmark's finished runs, in a file, so that it can go on after a stop.
import { readFile, rm } from "node:fs/promises";
import { InputError } from "@graphsure/core";
import { writeAtomically } from "@graphsure/core/node";
import { toJson } from "../../json.ts";
import { STAMP } from "../jobs/job.ts";
import { hashOf, pack } from "../jobs/parcel.ts";
import { checkedResult, type Results } from "../jobs/results.ts";

const FORMAT = "graphsure-journal";

export type Journalled = "run" | "case";

/** All that decides a run's result, but for the release, as plain data. */
export type Identity = readonly unknown[];

export interface Entry<K extends Journalled> {
  readonly result: Results[K];
  readonly warnings: readonly string[];
}

export interface Journal {
  /** Only a run of the same identity and release is found. */
  find<K extends Journalled>(kind: K, identity: Identity): Entry<K> | undefined;
  add<K extends Journalled>(kind: K, identity: Identity, entry: Entry<K>): Promise<void>;
}

type Entries = { readonly [K in Journalled]: Map<string, Entry<K>> };

function checkedEntries<K extends Journalled>(kind: K, stored: Record<string, Entry<K>>): Map<string, Entry<K>> {
  return new Map(
    Object.entries(stored).map(([key, { result, warnings }]) => [
      key,
      { result: checkedResult(kind, result), warnings: warnings.map(String) },
    ]),
  );
}

async function readEntries(path: string): Promise<Entries> {
  try {
    const revive = (_: string, value: unknown): unknown => (value === "Infinity" ? Number(value) : value);
    const { format, runs, cases = {} } = JSON.parse(await readFile(path, "utf8"), revive);
    if (format !== FORMAT) throw new TypeError("another format");
    return { run: checkedEntries("run", runs), case: checkedEntries("case", cases) };
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ENOENT") return { run: new Map(), case: new Map() };
    throw new InputError(`${path} cannot be read as a benchmark's journal. Remove it, or name another with --journal.`);
  }
}

export async function openJournal(path: string): Promise<Journal> {
  const entries = await readEntries(path);
  const keyOf = (identity: Identity): string => hashOf(pack([STAMP.release, ...identity]));
  function write(): Promise<void> {
    const [runs, cases] = [Object.fromEntries(entries.run), Object.fromEntries(entries.case)];
    return writeAtomically(path, `${toJson({ format: FORMAT, version: 1, runs, cases }, 0)}\n`);
  }
  // A place that cannot be written to shows before any run.
  await write();
  if (entries.run.size + entries.case.size === 0) await rm(path);
  return {
    find: (kind, identity) => entries[kind].get(keyOf(identity)),
    add(kind, identity, entry) {
      entries[kind].set(keyOf(identity), entry);
      return write();
    },
  };
}
