import { InputError, quote, quoteList } from "../../errors.ts";
import type { Column } from "../../graph/types.ts";
import { LIMITS } from "../../limits.ts";
import { type Codec, startsWith, webCodec } from "../compression.ts";
import type { NamedBytes, ReadSettings } from "../options.ts";
import { checkHeader } from "./check-header.ts";
import { CellCollector, type TrustedPoints } from "./collector.ts";
import type { DeclaredType } from "./column-types.ts";
import { toUtf8 } from "./encoding.ts";
import { findLayout, type IsHeader, type Layout } from "./layout.ts";
import { mostRows } from "./lines.ts";
import { RowScanner, type TableText } from "./scanner.ts";
import { typeColumns } from "./type-columns.ts";
import { cellName } from "./xlsx/cell-names.ts";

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

/** The file as UTF-8, or each sheet of a workbook that is visible and holds anything. */
export async function tableTexts(file: NamedBytes, settings: ReadSettings, codec: Codec): Promise<TableText[]> {
  const isWorkbook = /\.xlsx(\.gz)?$/i.test(file.name) || startsWith(file.bytes, [0x50, 0x4b, 3, 4]);
  if (isWorkbook) return (await import("./xlsx/workbook.ts")).readSheets(file, settings, codec);
  return [{ name: file.name, bytes: await toUtf8(file, settings) }];
}

/** A table whose header has been found, and whose rows are yet to be read. */
export class Table {
  readonly name: string;
  /** The header's cells; "" where a column has no name. */
  readonly names: readonly string[];
  readonly headerLine: number;
  /** False where the names are made up, and `headerLine` holds the first row. */
  readonly hasHeader: boolean;
  /** The sheet's title, if the table is in a workbook. */
  readonly sheet: string | undefined;
  readonly layout: Layout;
  rowCount = 0;
  private readonly text: TableText;
  private readonly settings: ReadSettings;
  /** Rows may leave out the nameless columns at the end. */
  private readonly leastWidth: number;
  private mostRows: number | undefined;
  private lines = new Int32Array(0);

  /** The file's table. In a workbook it is the first sheet with the header that is looked for, or else the first. */
  static async open(file: NamedBytes, isHeader: IsHeader, settings: ReadSettings, codec?: Codec): Promise<Table> {
    const tables = await Table.openAll(file, isHeader, settings, codec);
    const table = tables.find(({ names }) => isHeader(names)) ?? tables[0];
    warnOfOtherSheets(tables, [table], settings);
    return table;
  }

  /** The file's table, or one for each sheet of a workbook that is visible and holds anything. */
  static async openAll(
    file: NamedBytes,
    isHeader: IsHeader,
    settings: ReadSettings,
    codec: Codec = webCodec,
  ): Promise<Table[]> {
    const texts = await tableTexts(file, settings, codec);
    return texts.map((text) => new Table(text, findLayout(text, isHeader), settings));
  }

  private constructor(text: TableText, layout: Layout, settings: ReadSettings, leastWidth?: number) {
    this.name = text.name;
    this.sheet = text.sheet?.title;
    this.text = text;
    this.layout = layout;
    this.settings = settings;
    this.names = layout.header.cells;
    this.hasHeader = leastWidth === undefined;
    this.headerLine = layout.header.line;
    this.leastWidth = leastWidth ?? Math.max(1, this.names.findLastIndex(Boolean) + 1);
  }

  /** No fewer than the rows, for sizing arrays. */
  get capacity(): number {
    this.mostRows ??= mostRows(this.text.bytes, this.layout.header.end.offset, this.leastWidth);
    if (this.mostRows * Math.max(this.leastWidth, this.names.filter(Boolean).length) > LIMITS.tableCells) {
      throw new InputError(`${this.name} has more than the limit of ${LIMITS.tableCells} cells. Use a part of it.`);
    }
    return this.mostRows;
  }

  /** The same table with its supposed header as the first row. Rows may end after `leastWidth` cells. */
  withoutHeader(names: readonly string[], leastWidth: number): Table {
    const { header, below } = this.layout;
    const layout = {
      ...this.layout,
      hasComments: !this.sheet,
      header: { ...header, cells: names, end: header.start },
      below: [header, ...below],
    };
    return new Table(this.text, layout, this.settings, leastWidth);
  }

  /** Whether one of the first two cells of a row below the header is one of these texts. */
  mentions(texts: readonly string[]): boolean {
    const sizes = texts.map((text) => new TextEncoder().encode(text).length);
    const scanner = this.scanner();
    const has = (cell: number): boolean =>
      !scanner.isEmpty(cell) &&
      sizes.includes(scanner.ends[cell] - scanner.starts[cell]) &&
      texts.includes(scanner.text(cell));
    while (scanner.next()) if (has(0) || has(1)) return true;
    return false;
  }

  lineOf(row: number): number {
    return this.lines[row];
  }

  /** "line 3", or in a sheet "row 3". */
  lineName(line: number): string {
    return `${this.sheet ? "row" : "line"} ${line}`;
  }

  /** File and line of the header, for messages. */
  get headerPlace(): string {
    return `${this.name}, ${this.lineName(this.headerLine)}`;
  }

  /** File, line or cell, and column, for messages. */
  placeOf(row: number, column: number): string {
    const name = this.names[column];
    const line = this.sheet ? `cell ${cellName(this.lines[row], column)}` : `line ${this.lines[row]}`;
    return `${this.name}, ${line}, column ${name ? quote(name) : column + 1}`;
  }

  /** Reads every row, and gives the other columns by their position. */
  readRows(plan: RowPlan): Map<number, Column> {
    checkHeader(this, this.settings);
    const { capacity } = this;
    this.lines = new Int32Array(capacity);
    const declaredOf = (column: number): DeclaredType | undefined =>
      plan.declared?.get(column) ?? declaredIn(this.names[column]);
    const collectors = [...this.names.keys()]
      .filter((column) => this.names[column] !== "" && !plan.keyColumns.includes(column))
      .map((column) => new CellCollector(column, capacity, this.trustedPoints(), declaredOf(column) === "text"));
    this.collect(collectors, plan);
    this.repeatEarlyRows(collectors);
    return typeColumns(this, collectors, declaredOf, this.settings, this.text.sheet?.fractional);
  }

  private trustedPoints(): TrustedPoints {
    const { decimal } = this.settings;
    if (decimal) return decimal === "point" ? "all" : "none";
    return this.layout.separator === "," ? "all" : "unambiguous";
  }

  private scanner(): RowScanner {
    const { separator, header, hasComments } = this.layout;
    return new RowScanner(this.text, separator, header.end, hasComments);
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
      if (scanner.bytes[scanner.starts[0]] === headerStart && this.hasHeader) this.checkNotHeader(scanner);
      visit(scanner, row);
      for (let at = 0; at < collectors.length; at++) {
        const collector = collectors[at];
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
    if (scanner.doubtfulComment) {
      const { line, text } = scanner.doubtfulComment;
      this.settings.warn(
        `${this.name}, line ${line}: ${quote(text)} is skipped as a comment. If it is a row, put its first cell in quotes.`,
      );
    }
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
    const expected = this.hasHeader
      ? `the header on line ${this.headerLine} ends at column ${this.leastWidth}`
      : `the first rows end at column ${width < this.leastWidth ? Math.max(this.leastWidth, this.layout.below[0].cells.length) : this.names.length}`;
    throw new InputError(
      `${this.name}, line ${scanner.line}: the row that starts with ${quote(scanner.text(0))} ends at column ${width}, but ${expected}. ${remedy}.`,
    );
  }

  /** Files joined end to end repeat their header. */
  private checkNotHeader(scanner: RowScanner): void {
    if (!this.names.every((name, column) => name === "" || scanner.text(column) === name)) return;
    throw new InputError(`${this.name}, ${this.lineName(scanner.line)}: the row repeats the header. Delete it.`);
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
}

export function warnOfOtherSheets(all: readonly Table[], used: readonly Table[], { warn }: ReadSettings): void {
  const others = all.filter((table) => !used.includes(table)).map(({ sheet }) => sheet);
  if (others.length === 0) return;
  warn(`${used[0].name} is read, but not ${quoteList(others)}. To read another sheet, put it first.`);
}
