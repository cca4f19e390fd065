// What every benchmark leaves: its journal, its progress, its table and its failures.
import { rm } from "node:fs/promises";
import { resolve } from "node:path";
import { checkOption, InputError, oneOf, refuseOption } from "@graphsure/core";
import { writeAtomically } from "@graphsure/core/node";
import { errorOf, type Failure } from "../node/jobs/results.ts";
import { openJournal } from "../node/studies/journal.ts";
import type { Tracking } from "../node/studies/resume.ts";
import { formatOf, refuseToOverwrite, warn } from "./io.ts";
import { progressLine } from "./studies.ts";

const FORMATS = { txt: "text", md: "markdown", csv: "csv", json: "json" } as const;

export type Format = (typeof FORMATS)[keyof typeof FORMATS];

export interface OutputFlags {
  readonly format?: Format;
  readonly json?: boolean;
  readonly out?: string;
  readonly journal?: string;
  readonly progress?: boolean;
}

export interface Ending {
  /** What a failure's message starts with. */
  readonly subject: string;
  readonly failure?: Failure;
}

export interface Output extends Tracking {
  /** Throws if any run failed, after writing what the others gave. */
  finish(endings: readonly Ending[], text: (format: Format) => string): Promise<void>;
}

export function printedFormat({ format, json }: OutputFlags): Format {
  if (format !== undefined) checkOption("format", format, oneOf(Object.values(FORMATS)));
  if (json && (format ?? "json") !== "json") refuseOption("format", `is ${format}, but --json is given. Leave one out`);
  return json ? "json" : (format ?? "text");
}

/** `labels` name the runs in the lines of progress. */
export async function track(
  labels: readonly string[],
  { journal, progress }: Pick<OutputFlags, "journal" | "progress">,
): Promise<Tracking> {
  let count = labels.length;
  return {
    journal: journal === undefined ? undefined : await openJournal(journal),
    progress,
    onStart(left) {
      count = left;
      if (left < labels.length)
        console.error(`${labels.length - left} of ${labels.length} runs are in ${journal} already.`);
    },
    onFinished: ({ at, done, outcome }) =>
      progressLine({ progress }, `${done}/${count} ${labels[at]}${outcome.failure ? ": failed" : ""}`),
  };
}

export async function throwFailures(endings: readonly Ending[]): Promise<void> {
  const failures = endings.flatMap(({ subject, failure }) =>
    failure ? { ...failure, message: `${subject}: ${failure.message}` } : [],
  );
  const [first] = failures;
  if (!first) return;
  if (failures.length === endings.length) throw await errorOf(first);
  for (const { message } of failures) if (message !== first.message) warn(message);
  throw await errorOf({ ...first, message: `${failures.length} of ${endings.length} runs failed. ${first.message}` });
}

/** `inputs` are the files that must not be overwritten. */
export async function openOutput(
  flags: OutputFlags,
  labels: readonly string[],
  inputs: readonly (string | undefined)[] = [],
): Promise<Output> {
  const [{ out, progress }, printed] = [flags, printedFormat(flags)];
  const extensions = Object.keys(FORMATS) as (keyof typeof FORMATS)[];
  const written = out === undefined ? undefined : FORMATS[formatOf(out, extensions)];
  const journal = flags.journal ?? (out && `${out}.journal`);
  if (out !== undefined && resolve(out) === resolve(journal ?? ""))
    throw new InputError(`${out} cannot hold both the table and the journal. Name two files.`);
  for (const file of [out, journal]) if (file !== undefined) await refuseToOverwrite(file, inputs);
  return {
    ...(await track(labels, { journal, progress })),
    async finish(endings, text) {
      if (endings.some(({ failure }) => !failure)) {
        console.log(text(printed));
        if (out !== undefined && written) await writeAtomically(out, `${text(written)}\n`);
      }
      await throwFailures(endings);
      if (flags.journal === undefined && journal) await rm(journal, { force: true });
    },
  };
}
