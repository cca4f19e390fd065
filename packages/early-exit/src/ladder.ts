// A SAS-GNN with exits: where they are, and which weights each one has.
import type { Architecture } from "@graphsure/gnn";
import type { SasOptions } from "./sas.ts";

/** One network of a chain. Without EANN there is just one. */
export interface Member {
  /** Before the names of its weights. */
  readonly prefix: string;
  /** The steps before each of its exits, ascending. */
  readonly depths: readonly number[];
}

export interface Ladder extends Architecture {
  readonly members: readonly Member[];
  /** With Gumbel exits, one gate and one head serve all depths. Otherwise each exit has a head of its own. */
  readonly isGated: boolean;
}

export const GATE_WIDTH = 8;

export function sasSettings({ backbone }: Architecture): Required<SasOptions> {
  return backbone.options as unknown as Required<SasOptions>;
}

export function headPrefix({ isGated }: Pick<Ladder, "isGated">, depth: number): string {
  return isGated ? "" : `exits.${depth}.`;
}

/** Of the exit whose own head has a weight of this name, if there is one. */
export function depthOfHead(name: string): number | undefined {
  const found = /^exits\.(\d+)\./.exec(name);
  return found ? Number(found[1]) : undefined;
}

/** Every `every` steps, and at the last. */
export function evenDepths(depth: number, every: number): number[] {
  return Array.from({ length: Math.ceil(depth / every) }, (_, at) => Math.min(depth, (at + 1) * every));
}

/** The steps that have run when each exit is reached. A chain's members run one after another. */
export function exitDepths(members: readonly Member[]): number[] {
  let before = 0;
  return members.flatMap(({ depths }) => {
    const own = depths.map((depth) => before + depth);
    before = own[own.length - 1];
    return own;
  });
}
