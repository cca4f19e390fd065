import type { Molecule } from "openchemlib";
import { InputError, quote, quoteList } from "../../errors.ts";
import { LIMITS } from "../../limits.ts";

/**
 * Molecules end to end. Each is its count of atoms and of bonds; for each atom its atomic number, charge, hydrogens,
 * degree, and whether it is aromatic and in a ring; for each bond its two atoms, kind, and whether it is in a ring.
 */
export type PackedMolecules = Int16Array;
export const ATOM_FIELDS = 6;
export const BOND_FIELDS = 4;
export const BOND_KINDS: readonly string[] = ["single", "double", "triple", "aromatic", "other"];

export interface RowPlaces {
  placeOf(row: number): string;
  lineOf(row: number): number;
}

export type ParseSmiles = (texts: readonly string[], places: RowPlaces) => Promise<PackedMolecules>;

const TOKEN =
  /(\[\d*[A-Za-z*][A-Za-z\d@+:-]*\]|Cl|Br|[BCNOPSFIbcnops*])|(->|<-|[-=#$:/\\.])|(\d|%\d\d|%\(\d{1,5}\))|(\()|(\))/y;
/** What may come after each kind of token: atom, bond, ring number, opening and closing bracket. */
const FOLLOWERS: Record<string, string> = { start: "a", a: "abroc", b: "ar", r: "abroc", o: "ab", c: "abroc" };

/** Follows the bonds, since openchemlib lets a ring join two atoms a second time, as in "C1C1". */
class Bonds {
  /** Each atom's neighbour before it in the text, or -1. */
  private readonly parents: number[] = [];
  private readonly branches: number[] = [];
  private readonly openRings = new Map<string, number>();
  private readonly closures = new Set<string>();
  private atom = -1;

  get depth(): number {
    return this.branches.length;
  }

  /** False if the token closes a branch that never opened, or a ring between atoms that are one or already bonded. */
  follow(kind: string, token: string): boolean {
    if (kind === "r") return this.ring(token.replace(/\D/g, "").replace(/^0+/, ""));
    if (kind === "c" && this.depth === 0) return false;
    if (kind === "a") this.atom = this.parents.push(this.atom) - 1;
    else if (kind === "o") this.branches.push(this.atom);
    else if (kind === "c") this.atom = this.branches.pop() as number;
    else if (token === ".") this.atom = -1;
    return true;
  }

  private ring(number: string): boolean {
    const other = this.openRings.get(number);
    if (other === undefined) {
      this.openRings.set(number, this.atom);
      return true;
    }
    this.openRings.delete(number);
    const [first, last] = [Math.min(other, this.atom), Math.max(other, this.atom)];
    const isNew = first !== last && this.parents[last] !== first && !this.closures.has(`${first} ${last}`);
    this.closures.add(`${first} ${last}`);
    return isNew;
  }
}

/** Why the text is not SMILES. openchemlib alone would take a cut-off text, such as "CC(", as a smaller molecule. */
export function syntaxFault(text: string): string | undefined {
  if (text === "") return "it is empty";
  if (text.length > LIMITS.smilesCharacters)
    return `it is longer than the limit of ${LIMITS.smilesCharacters} characters`;
  const bonds = new Bonds();
  let previous = "start";
  for (let at = 0; at < text.length; at = TOKEN.lastIndex) {
    TOKEN.lastIndex = at;
    const match = TOKEN.exec(text);
    const kind = match && (match[1] ? "a" : match[2] ? "b" : match[3] ? "r" : match[4] ? "o" : "c");
    if (!kind || !FOLLOWERS[previous].includes(kind) || !bonds.follow(kind, match[0]))
      return `${quote(text[at])} at character ${at + 1} is out of place`;
    previous = kind;
  }
  if (bonds.depth > 0) return "a branch never closes";
  return previous === "b" ? "it ends in a bond" : undefined;
}

function pack(molecule: Molecule): Int16Array {
  const [atoms, bonds] = [molecule.getAtoms(), molecule.getBonds()];
  const fields = [atoms, bonds];
  for (let atom = 0; atom < atoms; atom++) {
    const degree = molecule.getConnAtoms(atom);
    fields.push(molecule.getAtomicNo(atom), molecule.getAtomCharge(atom), molecule.getAllHydrogens(atom), degree);
    fields.push(Number(molecule.isAromaticAtom(atom)), Number(molecule.isRingAtom(atom)));
  }
  for (let bond = 0; bond < bonds; bond++) {
    const order = molecule.getBondOrder(bond);
    const kind = molecule.isAromaticBond(bond) ? 3 : order >= 1 && order <= 3 ? order - 1 : 4;
    fields.push(molecule.getBondAtom(0, bond), molecule.getBondAtom(1, bond), kind, Number(molecule.isRingBond(bond)));
  }
  return Int16Array.from(fields);
}

/** Reads all texts before it refuses, so that one message lists every faulty line. */
export const parseSmiles: ParseSmiles = async (texts, { placeOf, lineOf }) => {
  const { Molecule, SmilesParser } = await import("openchemlib");
  const parser = new SmilesParser({ noCactvs: true });
  const parts: Int16Array[] = [];
  const faults: { row: number; cause: string }[] = [];
  for (const [row, text] of texts.entries()) {
    const cause = syntaxFault(text);
    if (cause) {
      faults.push({ row, cause });
      continue;
    }
    try {
      // A wildcard would make the molecule a query, which has no hydrogens; "?" is an unknown atom.
      const molecule = parser.parseMolecule(text.replaceAll("*", "?"), { noCoordinates: true, noStereo: true });
      molecule.ensureHelperArrays(Molecule.cHelperRings);
      parts.push(pack(molecule));
    } catch (error) {
      faults.push({
        row,
        cause: String((error as Error).message).replace(/^.*SmilesParser: |[.;,]? position:.*$/gi, ""),
      });
    }
  }
  if (faults.length > 0) {
    const [{ row, cause }, ...rest] = faults;
    const others =
      rest.length > 0
        ? ` Likewise on line ${quoteList(
            rest.map((fault) => lineOf(fault.row)),
            20,
          )}.`
        : "";
    throw new InputError(
      `${placeOf(row)}: ${quote(texts[row])} is not valid SMILES: ${cause}. Correct it or delete the row.${others}`,
    );
  }
  const packed = new Int16Array(parts.reduce((sum, part) => sum + part.length, 0));
  let at = 0;
  for (const part of parts) {
    packed.set(part, at);
    at += part.length;
  }
  return packed;
};
