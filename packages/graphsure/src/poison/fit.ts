import type { Graphs } from "@graphsure/core";
import { vote } from "./ensemble.ts";
import { checkPoisonOptions } from "./options.ts";
import { certifiedSets } from "./sets.ts";
import type { PoisonOptions, PoisonSets } from "./types.ts";

export async function fitInParts(input: Graphs, options: PoisonOptions): Promise<PoisonSets> {
  checkPoisonOptions(options);
  options.signal?.throwIfAborted();
  return certifiedSets(await vote(input, options), options);
}
