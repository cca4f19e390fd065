import { InputError, quote } from "../../errors.ts";
import { type Describe, valueAt } from "../../graph/columns.ts";
import type { Column } from "../../graph/types.ts";
import { LIMITS } from "../../limits.ts";
import { Attribute } from "./attribute.ts";
import { detached, RECORD_LIMITS, type Source } from "./source.ts";

export type Owner = "node" | "edge";

/** Room that any file gets, however short. */
const FREE_CELLS = 10_000_000;

/** All attributes of the nodes, or of the edges. */
export class AttributeSet {
  private readonly data = new Map<string, Attribute>();
  private readonly builtIns = new Map<string, Attribute>();

  constructor(
    private readonly owner: Owner,
    private readonly source: Source,
  ) {}

  /** An attribute whose name the file's author chose. */
  named(name: string, at: number): Attribute {
    return this.data.get(name) ?? this.add(this.data, name, at);
  }

  /** An attribute whose name the format chose, such as a display label. It gives way to the author's. */
  builtIn(name: string, at: number): Attribute {
    return this.builtIns.get(name) ?? this.add(this.builtIns, name, at);
  }

  private add(attributes: Map<string, Attribute>, name: string, at: number): Attribute {
    if (this.data.size + this.builtIns.size >= LIMITS.tableColumns) {
      const passed = `the limit of ${LIMITS.tableColumns} ${this.owner} attributes is passed`;
      throw this.source.error(at, `${passed}. Put many numbers in one list.`);
    }
    const attribute = new Attribute(detached(name), this.source);
    attributes.set(attribute.name, attribute);
    return attribute;
  }

  private checkCells(count: number): void {
    const used = [...this.data.values(), ...this.builtIns.values()].reduce((sum, { width }) => sum + width, 0);
    const most = Math.min(LIMITS.tableCells, FREE_CELLS + RECORD_LIMITS.cellsPerByte * this.source.bytes.length);
    if (used * count <= most) return;
    throw new InputError(
      `${this.source.name} has ${used} attributes and list entries for each of ${count} ${this.owner}s, above the limit of ${most} cells for a file of its size. Leave out the attributes that few ${this.owner}s have.`,
    );
  }

  finish(count: number, describe: Describe): Map<string, Column> {
    this.checkCells(count);
    const columns = new Map<string, Column>();
    for (const attribute of [...this.data.values(), ...this.builtIns.values()]) {
      const column = attribute.isEmpty ? undefined : attribute.finish(count, describe);
      const rival = columns.get(attribute.name);
      if (!column || (rival && repeats(column, rival, count))) continue;
      let name = attribute.name;
      for (let copy = 2; columns.has(name); copy++) name = `${attribute.name}_${copy}`;
      columns.set(name, column);
      if (!rival) continue;
      const message = `an attribute is named ${quote(attribute.name)} too, so the ${this.owner}'s own is read as ${quote(name)}.`;
      this.source.warn(`renamed ${name}`, attribute.firstAt, message);
    }
    return columns;
  }
}

/** Whether a column says nothing that its rival does not. */
function repeats(column: Column, rival: Column, count: number): boolean {
  if (column.type === "other" || rival.type === "other") return false;
  for (let row = 0; row < count; row++) {
    const value = valueAt(column, row);
    if (value !== undefined && String(value) !== String(valueAt(rival, row))) return false;
  }
  return true;
}
