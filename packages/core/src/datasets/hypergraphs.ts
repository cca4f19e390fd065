// Hypergraphs whose nodes have a class and no features.
import { NUMBERED_FILES, readNumberedHypergraph } from "../read/hyperedges/numbered.ts";
import type { NamedBytes } from "../read/options.ts";
import type { Dataset } from "./types.ts";

const ENTRIES = [
  ["congress-bills", "Hypergraph of legislators who sponsor bills, by party", "Fowler 2006"],
  ["contact-high-school-classes", "Hypergraph of pupils who meet, by class", "SocioPatterns; Mastrandrea et al. 2015"],
  ["house-committees", "Hypergraph of representatives on committees, by party", "Stewart and Woon"],
  ["walmart-trips", "Hypergraph of products in baskets, by department", "Walmart; Amburg et al. 2020"],
] as const;

export const HYPERGRAPH_SETS: readonly Dataset[] = ENTRIES.map(([name, description, credit]) => ({
  name,
  description,
  level: "node",
  credit: `${credit}; Chodrow, Veldt and Benson 2021`,
  licence: "MIT (hosting repository)",
  restricted: false,
  async build({ open, settings, codec }) {
    const files: NamedBytes[] = [];
    for (const start of NUMBERED_FILES) files.push(await open(`hypergraph/${name}/${start}${name}.txt`));
    return readNumberedHypergraph(files, settings, codec);
  },
}));
