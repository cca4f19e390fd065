// What the builders of data sets share.
import { InputError, quote } from "../errors.ts";
import type { Column } from "../graph/types.ts";
import type { NamedBytes } from "../read/options.ts";
import { Table } from "../read/table/table.ts";

export function notAsPublished(file: string, cause: string): InputError {
  return new InputError(`${file} is not as published: ${cause}. Copy or download it again.`);
}

export function numbers(values: ArrayLike<number>): Column {
  return { type: "number", values: Float64Array.from(values) };
}

export function parseJson<Content>({ name, bytes }: NamedBytes): Content {
  try {
    return JSON.parse(new TextDecoder().decode(bytes));
  } catch {
    throw notAsPublished(name, "it is not JSON");
  }
}

/** The named columns of a published table, as numbers. */
export async function readNumberColumns(file: NamedBytes, names: readonly string[]): Promise<Float64Array[]> {
  // The layout of these tables is known, so the reader's guesses need no mention.
  const settings = { encoding: "windows-1252", decimal: "point", warn: (): void => {} } as const;
  const table = await Table.open(file, (header) => header.includes(names[0]), settings);
  const positions = names.map((name) => table.names.indexOf(name));
  const columns = table.readRows({
    keyColumns: [...table.names.keys()].filter((column) => !positions.includes(column)),
    declared: new Map(positions.map((column) => [column, "number"])),
    visit: () => {},
  });
  return positions.map((position, at) => {
    const column = columns.get(position);
    if (column?.type !== "number") throw notAsPublished(file.name, `it has no column ${quote(names[at])} of numbers`);
    return column.values;
  });
}

/** Distinct undirected edges without loops. */
export class EdgeSet {
  private readonly codes = new Set<number>();
  private readonly nodeCount: number;

  constructor(nodeCount: number) {
    this.nodeCount = nodeCount;
  }

  add(a: number, b: number): void {
    if (a !== b) this.codes.add(Math.min(a, b) * this.nodeCount + Math.max(a, b));
  }

  ends(): { sources: Int32Array; targets: Int32Array } {
    return {
      sources: Int32Array.from(this.codes, (code) => Math.floor(code / this.nodeCount)),
      targets: Int32Array.from(this.codes, (code) => code % this.nodeCount),
    };
  }
}

/** The values as numbers of nodes. */
export function nodeNumbers(file: string, values: ArrayLike<number>, nodeCount: number): Int32Array {
  return Int32Array.from(values, (value) => {
    if (Number.isInteger(value) && value >= 0 && value < nodeCount) return value;
    throw notAsPublished(file, `it names node ${value} of ${nodeCount}`);
  });
}
