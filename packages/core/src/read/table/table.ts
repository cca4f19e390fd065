import { InputError, quote, quoteList } from "../../errors.ts";
import type { Column } from "../../graph/types.ts";
import { LIMITS } from "../../limits.ts";
import type { DecimalMark, NamedBytes, ReadSettings } from "../options.ts";
import { CellCollector, type TrustedPoints } from "./collector.ts";
import { type ColumnContext, type DeclaredType, typedColumn } from "./column-types.ts";
import { toUtf8 } from "./encoding.ts";
import { findLayout, type IsHeader, type Layout } from "./layout.ts";
import { evidentMark, readNumbers } from "./numbers.ts";
import { mostRows, RowScanner } from "./scanner.ts";
import { findLookalikes } from "./spellings.ts";

/** Takes the cells of the key columns from the scanner's current row. */
export type VisitRow = (scanner: RowScanner, row: number) => void;

export interface RowPlan {
  /** Columns that `visit` reads, and that do not become attributes. */
  readonly keyColumns: readonly number[];
  readonly visit: VisitRow;
  readonly declared?: ReadonlyMap<number, DeclaredType>;
}

/** The type in a name such as "code:string", as Neo4j and Gremlin write it. */
function declaredIn(name: string): DeclaredType | undefined {
  if (/:(string|char|label|type)$/i.test(name)) return "text";
  return /:(byte|short|int|long|float|double)$/i.test(name) ? "number" : undefined;
}

/** A table whose header has been found, and whose rows are yet to be read. */
export class Table {
  readonly name: string;
  /** The header's cells; "" where a column has no name. */
  readonly names: readonly string[];
  readonly headerLine: number;
  /** No fewer than the rows, for sizing arrays. */
  readonly capacity: number;
  rowCount = 0;
  private readonly text: NamedBytes;
  private readonly layout: Layout;
  private readonly settings: ReadSettings;
  /** Rows may leave out the nameless columns at the end. */
  private readonly leastWidth: number;
  private readonly lines: Int32Array;

  static async open(file: NamedBytes, isHeader: IsHeader, settings: ReadSettings): Promise<Table> {
    const text = { name: file.name, bytes: await toUtf8(file, settings) };
    return new Table(text, findLayout(text, isHeader), settings);
  }

  private constructor(text: NamedBytes, layout: Layout, settings: ReadSettings) {
    const { header, skipped } = layout;
    this.name = text.name;
    this.text = text;
    this.layout = layout;
    this.settings = settings;
    this.names = header.cells;
    this.headerLine = header.line;
    this.leastWidth = Math.max(1, this.names.findLastIndex(Boolean) + 1);
    this.capacity = mostRows(text.bytes, header.end.offset, this.leastWidth);
    if (this.capacity * this.leastWidth > LIMITS.tableCells) {
      throw new InputError(`${this.name} has more than the limit of ${LIMITS.tableCells} cells. Use a part of it.`);
    }
    this.lines = new Int32Array(this.capacity);
    if (skipped.length > 0) {
      const title = quote(skipped[0].cells.find(Boolean) ?? "");
      settings.warn(
        `${this.name}: line ${header.line} is taken as the header; ${title} and all else above it is skipped.`,
      );
    }
  }

  lineOf(row: number): number {
    return this.lines[row];
  }

  /** File, line and column, for messages. */
  placeOf(row: number, column: number): string {
    const name = this.names[column];
    return `${this.name}, line ${this.lines[row]}, column ${name ? quote(name) : column + 1}`;
  }

  /** Reads every row, and gives the other columns by their position. */
  readRows(plan: RowPlan): Map<number, Column> {
    this.checkNames();
    const declaredOf = (column: number): DeclaredType | undefined =>
      plan.declared?.get(column) ?? declaredIn(this.names[column]);
    const collectors = [...this.names.keys()]
      .filter((column) => this.names[column] !== "" && !plan.keyColumns.includes(column))
      .map((column) => new CellCollector(column, this.capacity, this.trustedPoints(), declaredOf(column) === "text"));
    this.collect(collectors, plan);
    this.repeatEarlyRows(collectors);
    return this.typeColumns(collectors, declaredOf);
  }

  private checkNames(): void {
    const place = `${this.name}, line ${this.headerLine}`;
    const seen = new Map<string, number>();
    for (const [column, name] of this.names.entries()) {
      const earlier = seen.get(name);
      if (earlier !== undefined) {
        throw new InputError(
          `${place}: columns ${earlier + 1} and ${column + 1} are both named ${quote(name)}. Rename or delete one.`,
        );
      }
      if (name) seen.set(name, column);
    }
    const named = [...seen.keys()];
    const pair = findLookalikes(named)?.map((at) => quote(named[at]));
    if (pair)
      this.settings.warn(`${place}: the columns ${pair.join(" and ")} have nearly the same name; both are read.`);
  }

  private trustedPoints(): TrustedPoints {
    const { decimal } = this.settings;
    if (decimal) return decimal === "point" ? "all" : "none";
    return this.layout.separator === "," ? "all" : "unambiguous";
  }

  private scanner(): RowScanner {
    return new RowScanner(this.text, this.layout.separator, this.layout.header.end);
  }

  private collect(collectors: readonly CellCollector[], { keyColumns, visit }: RowPlan): void {
    const nameless = [...this.names.keys()].filter((column) => !this.names[column] && !keyColumns.includes(column));
    const scanner = this.scanner();
    const [headerStart] = new TextEncoder().encode(this.names[0] || this.layout.separator);
    let dropped: [number, number] | undefined;
    let row = 0;
    for (; scanner.next(); row++) {
      this.lines[row] = scanner.line;
      if (scanner.width !== this.names.length) this.checkWidth(scanner);
      if (scanner.bytes[scanner.starts[0]] === headerStart) this.checkNotHeader(scanner);
      visit(scanner, row);
      for (const collector of collectors) {
        collector.add(scanner, row);
        if (collector.pool.size > LIMITS.distinctTexts) {
          throw new InputError(
            `${this.placeOf(row, collector.column)}: the column passes the limit of ${LIMITS.distinctTexts} different texts. Delete it.`,
          );
        }
      }
      for (let at = 0; !dropped && at < nameless.length && nameless[at] < scanner.width; at++) {
        if (!scanner.isEmpty(nameless[at])) dropped = [row, nameless[at]];
      }
    }
    this.rowCount = row;
    if (dropped)
      this.settings.warn(`${this.placeOf(...dropped)}: a column without a name is left out. Name it to use it.`);
  }

  private checkWidth(scanner: RowScanner): void {
    let width = scanner.width;
    while (width > this.names.length && scanner.isEmpty(width - 1)) width--;
    if (width >= this.leastWidth && width <= this.names.length) return;
    const remedy =
      width < this.leastWidth
        ? "Complete or delete the row, and check that the file is not cut off"
        : `Name every column, and put quotes around cells that hold ${quote(this.layout.separator)}`;
    throw new InputError(
      `${this.name}, line ${scanner.line}: the row that starts with ${quote(scanner.text(0))} ends at column ${width}, but the header on line ${this.headerLine} ends at column ${this.leastWidth}. ${remedy}.`,
    );
  }

  /** Files joined end to end repeat their header. */
  private checkNotHeader(scanner: RowScanner): void {
    if (!this.names.every((name, column) => name === "" || scanner.text(column) === name)) return;
    throw new InputError(`${this.name}, line ${scanner.line}: the row repeats the header. Delete it.`);
  }

  /** Gives columns that began as numbers the text of their first rows. */
  private repeatEarlyRows(collectors: readonly CellCollector[]): void {
    const waiting = collectors.filter((one) => one.rowsToRepeat > 0).sort((a, b) => b.rowsToRepeat - a.rowsToRepeat);
    const scanner = this.scanner();
    for (let row = 0; waiting.length > 0 && scanner.next(); row++) {
      for (const collector of waiting) collector.add(scanner, row);
      while (waiting.at(-1)?.rowsToRepeat === row + 1) waiting.pop();
    }
  }

  private typeColumns(
    collectors: readonly CellCollector[],
    declaredOf: (column: number) => DeclaredType | undefined,
  ): Map<number, Column> {
    const marks = new Set<DecimalMark | undefined>();
    const gathered = collectors.map((collector) => {
      const cells = collector.textCells(collector.numbers ? 0 : this.rowCount);
      const readings = readNumbers(declaredOf(collector.column) === "text" ? [] : cells.texts);
      const mark = evidentMark(readings);
      // A number or two among words says nothing about the table.
      const telling = mark && readings[mark].filter((value) => value !== undefined).length > cells.texts.length / 2;
      if (telling || collector.sawPoint) marks.add(mark ?? "point");
      return { collector, cells, readings };
    });
    const warnings = new Map<string, { message: string; names: string[] }>();
    const columns = new Map<number, Column>();
    for (const { collector, cells, readings } of gathered) {
      const { column, numbers } = collector;
      const context: ColumnContext = {
        declared: declaredOf(column),
        separator: this.layout.separator,
        decimal: this.settings.decimal,
        tableDecimal: marks.size === 1 ? [...marks][0] : undefined,
        lineOf: (row) => this.lineOf(row),
        placeOf: (row) => this.placeOf(row, column),
        warn: (topic, message) => {
          if (warnings.has(topic)) warnings.get(topic)?.names.push(this.names[column]);
          else warnings.set(topic, { message, names: [] });
        },
      };
      const values = numbers?.subarray(0, this.rowCount);
      columns.set(column, values ? { type: "number", values } : typedColumn(cells, readings, context));
    }
    for (const { message, names } of warnings.values()) {
      this.settings.warn(names.length === 0 ? message : `${message} Likewise in ${quoteList(names)}.`);
    }
    return columns;
  }
}
