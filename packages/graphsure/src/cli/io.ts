// What the commands share: reading DATA, printing, warning, and guarding the user's files.
import { once } from "node:events";
import { readdir, stat } from "node:fs/promises";
import { extname, join } from "node:path";
import { type ArrayGraph, InputError, type Warn } from "@graphsure/core";
import { type ReadOptions, readGraph } from "@graphsure/core/node";

export type ReadFlags = Pick<ReadOptions, "edges" | "hyperedges" | "directed" | "encoding" | "decimal">;

const warned = new Set<string>();

export const warn: Warn = (message: string): void => {
  if (!warned.has(message)) console.error(`warning: ${message}`);
  warned.add(message);
};

export function readData(
  data: string,
  { edges, hyperedges, directed, encoding, decimal }: ReadFlags,
): Promise<ArrayGraph | ArrayGraph[]> {
  return readGraph(data, { edges, hyperedges, directed, encoding, decimal, form: "arrays", onWarning: warn });
}

/** The library knows graphs and not files, so its complaints about a graph get the file's name here. */
export function withSource(data: string, error: unknown): unknown {
  if (!(error instanceof InputError) || error.message.startsWith(`${data}, `)) return error;
  return new InputError(`${data}: ${error.message}`);
}

export async function namingSource<T>(data: string, work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw withSource(data, error);
  }
}

export async function print(pieces: Iterable<string>): Promise<void> {
  for (const piece of pieces) if (!process.stdout.write(piece)) await once(process.stdout, "drain");
}

export function formatOf<const Format extends string>(file: string, formats: readonly Format[]): Format {
  const format = formats.find((one) => extname(file).toLowerCase() === `.${one}`);
  if (format) return format;
  throw new InputError(
    `Cannot write ${file}: the name must end in .${formats.slice(0, -1).join(", .")} or .${formats.at(-1)}.`,
  );
}

export async function refuseToOverwrite(output: string, inputs: readonly (string | undefined)[]): Promise<void> {
  const identity = (path: string): Promise<string | undefined> =>
    stat(path, { bigint: true }).then(
      ({ dev, ino }) => `${dev}:${ino}`,
      () => undefined,
    );
  const existing = await identity(output);
  for (const input of existing ? inputs : []) {
    if (!input) continue;
    const inside = (await readdir(input).catch(() => [])).map((name) => join(input, name));
    for (const file of [input, ...inside])
      if ((await identity(file)) === existing)
        throw new InputError(`Writing ${output} would overwrite the input ${file}. Choose another place.`);
  }
}
