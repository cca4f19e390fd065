import type { ArrayGraph, Level } from "../graph/types.ts";
import type { Codec } from "../read/compression.ts";
import type { ParseSmiles } from "../read/molecules/smiles.ts";
import type { NamedBytes, ReadSettings } from "../read/options.ts";

/** A data set that is known by name. */
export interface DatasetInfo {
  readonly name: string;
  readonly description: string;
  /** Whose attribute the target is. At the level "graph" the set is an array of graphs. */
  readonly level: Level;
  /** Whom to cite. */
  readonly credit: string;
  readonly licence: string;
  /** Whether the licence limits use or sharing, or is not stated. */
  readonly restricted: boolean;
}

/** What the platform gives a data set to build itself from. */
export interface Materials {
  /** The unpacked file with this key in sources.json. */
  open(file: string): Promise<NamedBytes>;
  readonly settings: ReadSettings;
  readonly codec: Codec;
  readonly parseSmiles: ParseSmiles;
}

export interface Dataset extends DatasetInfo {
  build(materials: Materials): Promise<ArrayGraph | ArrayGraph[]>;
}

export type Terms = Pick<DatasetInfo, "licence" | "restricted">;
