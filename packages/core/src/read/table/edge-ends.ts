import { InputError, quote } from "../../errors.ts";
import { LIMITS } from "../../limits.ts";
import { emptyKey, keyPool, type NodeTable, tooManyNodes } from "./nodes.ts";
import type { RowScanner } from "./scanner.ts";
import { essenceOf } from "./spellings.ts";
import type { Table } from "./table.ts";
import type { TextPool } from "./text-pool.ts";

/** The keys that are looked up together. */
const BATCH = 1024;

function unknownNode(place: string, key: string, nodes: NodeTable): InputError {
  if (key === nodes.keyName) {
    return new InputError(
      `${place}: the node ${quote(key)} is only in the header of ${nodes.origin}. Add a header such as "id,label" above its row.`,
    );
  }
  const essence = essenceOf(key);
  const near = nodes.keys.find((other) => essenceOf(other) === essence);
  const remedy =
    near === undefined
      ? 'Add the node or delete the edge; if the keys are in another column, name that one "id"'
      : `It has ${quote(near)}: write the two alike`;
  return new InputError(`${place}: the node ${quote(key)} is not in ${nodes.origin}. ${remedy}.`);
}

/** Turns the keys at the two ends of each row into node numbers, a batch at a time. */
export class EdgeEnds {
  private readonly table: Table;
  private readonly nodes: NodeTable | undefined;
  private readonly pool: TextPool;
  private readonly columns: readonly [number, number];
  private readonly sources: Int32Array;
  private readonly targets: Int32Array;
  private readonly starts = new Int32Array(BATCH);
  private readonly ends = new Int32Array(BATCH);
  private readonly codes = new Int32Array(BATCH);
  private bytes: Uint8Array = new Uint8Array(0);
  private waiting = 0;
  private rows = 0;

  constructor(table: Table, sourceColumn: number, targetColumn: number, nodes: NodeTable | undefined) {
    this.table = table;
    this.nodes = nodes;
    this.pool = nodes?.pool ?? keyPool(table);
    this.columns = [sourceColumn, targetColumn];
    this.sources = new Int32Array(table.capacity);
    this.targets = new Int32Array(table.capacity);
  }

  add(scanner: RowScanner): void {
    const source = this.columns[0];
    const target = this.columns[1];
    if (scanner.isEmpty(source) || scanner.isEmpty(target) || scanner.escaped[source] || scanner.escaped[target]) {
      this.addAlone(scanner);
      return;
    }
    const at = this.waiting;
    this.bytes = scanner.bytes;
    this.starts[at] = scanner.starts[source];
    this.ends[at] = scanner.ends[source];
    this.starts[at + 1] = scanner.starts[target];
    this.ends[at + 1] = scanner.ends[target];
    this.waiting = at + 2;
    if (this.waiting === BATCH) this.flush();
  }

  finish(): { sources: Int32Array; targets: Int32Array; keys: readonly string[] } {
    this.flush();
    const [sources, targets] = [this.sources, this.targets].map((ends) => ends.subarray(0, this.rows));
    return { sources, targets, keys: this.nodes?.keys ?? this.pool.texts() };
  }

  private addAlone(scanner: RowScanner): void {
    this.flush();
    for (const [side, column] of this.columns.entries()) {
      if (scanner.isEmpty(column)) throw emptyKey(this.table.placeOf(this.rows, column));
      this.codes[side] = this.pool.addCell(scanner, column);
    }
    this.store(2);
  }

  private flush(): void {
    this.pool.addMany(this.bytes, this.starts, this.ends, this.waiting, this.codes);
    this.store(this.waiting);
    this.waiting = 0;
  }

  private store(count: number): void {
    const { codes, sources, targets, nodes, pool } = this;
    const allowed = nodes?.keys.length ?? LIMITS.nodes;
    if (pool.size > allowed) {
      const at = codes.indexOf(allowed);
      const place = this.table.placeOf(this.rows + (at >> 1), this.columns[at & 1]);
      throw nodes ? unknownNode(place, pool.text(allowed), nodes) : tooManyNodes(place);
    }
    for (let at = 0, row = this.rows; at < count; at += 2, row++) {
      sources[row] = codes[at];
      targets[row] = codes[at + 1];
    }
    this.rows += count >> 1;
  }
}
