import type { FlatColumn, JoinedGraphs } from "../collection.ts";
import { ATOM_FIELDS, BOND_FIELDS, BOND_KINDS, type PackedMolecules } from "./smiles.ts";

/** Atoms as nodes and bonds as edges, for `count` molecules. */
export async function unpackMolecules(packed: PackedMolecules, count: number): Promise<JoinedGraphs> {
  const [nodeOffsets, edgeOffsets] = [new Int32Array(count + 1), new Int32Array(count + 1)];
  for (let molecule = 0, at = 0; molecule < count; molecule++) {
    nodeOffsets[molecule + 1] = nodeOffsets[molecule] + packed[at];
    edgeOffsets[molecule + 1] = edgeOffsets[molecule] + packed[at + 1];
    at += 2 + packed[at] * ATOM_FIELDS + packed[at + 1] * BOND_FIELDS;
  }
  const [atoms, bonds] = [nodeOffsets[count], edgeOffsets[count]];
  const elements = new Int32Array(atoms);
  const [charge, hydrogens, degree] = [0, 1, 2].map(() => new Float64Array(atoms));
  const [aromatic, atomRing, bondRing] = [atoms, atoms, bonds].map((length) => new Int8Array(length));
  const [sources, targets, kinds] = [0, 1, 2].map(() => new Int32Array(bonds));
  for (let molecule = 0, at = 0; molecule < count; molecule++) {
    at += 2;
    for (let atom = nodeOffsets[molecule]; atom < nodeOffsets[molecule + 1]; atom++) {
      elements[atom] = packed[at++];
      charge[atom] = packed[at++];
      hydrogens[atom] = packed[at++];
      degree[atom] = packed[at++];
      aromatic[atom] = packed[at++];
      atomRing[atom] = packed[at++];
    }
    for (let bond = edgeOffsets[molecule]; bond < edgeOffsets[molecule + 1]; bond++) {
      sources[bond] = packed[at++];
      targets[bond] = packed[at++];
      kinds[bond] = packed[at++];
      bondRing[bond] = packed[at++];
    }
  }
  const { Molecule } = await import("openchemlib");
  const nodeAttributes = new Map<string, FlatColumn>([
    ["element", usedCategories(elements, ["*", ...Molecule.cAtomLabel.slice(1)])],
    ["charge", { type: "number", values: charge }],
    ["hydrogens", { type: "number", values: hydrogens }],
    ["degree", { type: "number", values: degree }],
    ["aromatic", { type: "boolean", values: aromatic }],
    ["ring", { type: "boolean", values: atomRing }],
  ]);
  const edgeAttributes = new Map<string, FlatColumn>([
    ["bond", usedCategories(kinds, BOND_KINDS)],
    ["ring", { type: "boolean", values: bondRing }],
  ]);
  return { nodeOffsets, edgeOffsets, sources, targets, directed: false, nodeAttributes, edgeAttributes };
}

/** Renumbers `codes` in place, so that only the names in use are categories. */
function usedCategories(codes: Int32Array, names: readonly string[]): FlatColumn {
  const used = new Uint8Array(names.length);
  for (let at = 0; at < codes.length; at++) used[codes[at]] = 1;
  const categories: string[] = [];
  const renumbered = names.map((name, code) => (used[code] ? categories.push(name) - 1 : -1));
  for (let at = 0; at < codes.length; at++) codes[at] = renumbered[codes[at]];
  return { type: "category", codes, categories };
}
