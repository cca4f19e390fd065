// The counterparts of node/index.ts. Users' types come from there.
import { InputError, quote } from "../errors.ts";
import { generateByName } from "../generators/by-name.ts";
import type { GeneratedName, GenerateOptions } from "../generators/long-range.ts";
import type { AnyGraph } from "../graph/types.ts";
import { webCodec } from "../read/compression.ts";
import { type Heap, inForm } from "../read/form.ts";
import type { ReadOptions } from "../read/options.ts";
import {
  checkedSettings,
  type FileReading,
  isNamedFile,
  type NamedFile,
  readFiles,
  type SourceOptions,
} from "../read/sources.ts";
import { fetchBytes, toUrl, urlName } from "./fetch-bytes.ts";

export { listDatasets } from "../datasets/catalogue.ts";
export * from "./fetch-bytes.ts";

/** Browsers do not state their limit. This is Chromium's on a 64-bit machine. */
const HEAP: Heap = { owner: "the browser", bytes: 2 ** 32 };

function onlyInNode(what: string, remedy: string): never {
  throw new InputError(`${what} works only in Node. ${remedy}`);
}

const OVER_THE_WEB: FileReading = {
  bytesAt: (address) => fetchBytes(toUrl(address)),
  codec: webCodec,
  parseSmiles: async () => onlyInNode("Reading SMILES", "Read the table there, and send its graphs to the page."),
};

export async function readGraph(
  given: string | URL | NamedFile,
  options: SourceOptions = {},
): Promise<AnyGraph | AnyGraph[]> {
  const source = given instanceof URL ? given.href : given;
  if (!isNamedFile(source) && (typeof source !== "string" || source === ""))
    throw new InputError(`readGraph needs a URL or a File, but got ${quote(source)}.`);
  const settings = checkedSettings(options);
  const held = await readFiles(source, options, settings, OVER_THE_WEB);
  return inForm(held, isNamedFile(source) ? source.name : urlName(toUrl(source)), options, HEAP);
}

export function generateDataset(
  name: GeneratedName,
  options: ReadOptions & GenerateOptions = {},
): AnyGraph | AnyGraph[] {
  return generateByName(name, options, HEAP);
}

export async function loadDataset(): Promise<never> {
  return onlyInNode("loadDataset", "Serve the data as a file, and give readGraph its URL.");
}

export async function writeGraph(): Promise<never> {
  return onlyInNode(
    "writeGraph",
    "In a browser, JSON.stringify(graph) gives a graphology graph as a text that readGraph reads.",
  );
}
