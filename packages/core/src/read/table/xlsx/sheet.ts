// One sheet as CSV, so that the one table reader does the rest.
import { InputError, quote } from "../../../errors.ts";
import { LIMITS } from "../../../limits.ts";
import type { ReadSettings } from "../../options.ts";
import type { Tag, Visitor } from "../../xml/walk.ts";
import type { TableText } from "../scanner.ts";
import { cellName, columnOf } from "./cell-names.ts";
import { csvCell, type DateSystem, dateText, type NumberFormat, richText } from "./cells.ts";
import { type Package, within } from "./package.ts";

/** The size of a sheet in Excel. */
const [MOST_ROWS, MOST_COLUMNS] = [1_048_576, 16_384];

/** What the sheets of a workbook share. */
export interface Workbook {
  readonly archive: Package;
  readonly settings: ReadSettings;
  /** As cells of CSV. */
  readonly strings: readonly string[];
  readonly formats: readonly NumberFormat[];
  readonly dateSystem: DateSystem;
  /** Whether the writer asked for its formulas to be computed on opening. */
  readonly awaitsComputing: boolean;
  /** The characters of CSV made so far. */
  length: number;
}

class SheetReader {
  readonly name: string;
  readonly fractional = new Set<number>();
  private readonly book: Workbook;
  private readonly rows: { number: number; text: string; width: number }[] = [];
  private readonly warned = new Set<string>();
  private row = 0;
  private column = -1;

  constructor(book: Workbook, title: string) {
    this.book = book;
    this.name = `${book.archive.name}, sheet ${quote(title)}`;
  }

  visitor(): Visitor {
    const cells = within({ c: (tag) => this.startCell(tag) });
    const row = ({ attributes: { r } }: Tag): Visitor => {
      const number = r === undefined ? this.row + 1 : Number(r);
      if (!(Number.isInteger(number) && number > this.row && number <= MOST_ROWS))
        throw this.damaged(`row ${quote(r ?? number)} is out of order or beyond the limit of ${MOST_ROWS}`);
      [this.row, this.column] = [number, -1];
      return cells;
    };
    const mergeCell = ({ attributes: { ref = "" } }: Tag): void => {
      const [, first, last] = /^[A-Z]+(\d+):[A-Z]+(\d+)$/.exec(ref) ?? [];
      if (first !== last)
        this.warn("merged", `${this.name}: of the merged cells ${quote(ref)}, all but the first are empty. Fill each.`);
    };
    return within({ sheetData: () => within({ row }), mergeCells: () => within({ mergeCell }) });
  }

  /** Every row is as wide as the widest, and is on the line of its number. */
  csv(): Uint8Array {
    const { rows } = this;
    const width = rows.reduce((widest, row) => Math.max(widest, row.width), 0);
    this.spend(rows.reduce((commas, row) => commas + width - row.width, rows.at(-1)?.number ?? 0));
    const lines = rows.map(
      (row, at) => "\n".repeat(row.number - (rows[at - 1]?.number ?? 1)) + row.text + ",".repeat(width - row.width),
    );
    return new TextEncoder().encode(lines.join(""));
  }

  private get place(): string {
    return `${this.name}, cell ${cellName(this.row, this.column)}`;
  }

  private damaged(cause: string, place = this.name): InputError {
    return new InputError(`${place}: ${cause}. Save the workbook again from a spreadsheet.`);
  }

  private warn(topic: string, message: string): void {
    if (!this.warned.has(topic)) this.book.settings.warn(message);
    this.warned.add(topic);
  }

  private spend(characters: number): void {
    this.book.length += characters;
    if (this.book.length <= LIMITS.workbookText) return;
    throw new InputError(
      `${this.name}: the workbook's cells pass the limit of ${LIMITS.workbookText} characters. Save each table as CSV.`,
    );
  }

  private startCell({ attributes: { r, s, t = "n" } }: Tag): Visitor {
    const column = r === undefined ? this.column + 1 : columnOf(r);
    if (!(column > this.column && column < MOST_COLUMNS))
      throw this.damaged(`cell ${quote(r ?? column)} is out of order or beyond the limit of ${MOST_COLUMNS} columns`);
    this.column = column;
    let stored: string | undefined;
    let isFormula = false;
    const keep = (text: string): void => {
      stored = text;
    };
    const f = (): void => {
      isFormula = true;
    };
    return within({ v: () => ({ text: keep }), is: () => richText(keep), f }, () => {
      if (isFormula) this.checkFormula(stored, t);
      if (stored) this.append(this.cellText(stored, t, this.book.formats[Number(s ?? 0)]));
    });
  }

  private checkFormula(stored: string | undefined, type: string): void {
    const remedy = "Open the workbook in a spreadsheet and save it";
    if (stored === undefined || (stored === "" && type !== "str"))
      throw new InputError(`${this.place}: the formula has no stored result. ${remedy}.`);
    if (stored === "0" && this.book.awaitsComputing)
      this.warn("formulas", `${this.place}: the formula's stored result, 0, may never have been computed. ${remedy}.`);
  }

  private cellText(stored: string, type: string, format: NumberFormat): string {
    if (type === "b") return /^\s*(1|true)\s*$/.test(stored) ? "TRUE" : "FALSE";
    if (type !== "s" && type !== "n") return csvCell(stored);
    const value = Number(stored);
    if (type === "s") {
      if (this.book.strings[value] !== undefined) return this.book.strings[value];
      throw this.damaged(`there is no shared text ${quote(stored)}`, this.place);
    }
    if (!Number.isFinite(value)) throw this.damaged(`${quote(stored)} is stored as a number`, this.place);
    if (format === "date") {
      const date = dateText(value, this.book.dateSystem);
      if (date) return date;
      throw new InputError(`${this.place}: ${value} has a date's format, but is no date. Correct it or its format.`);
    }
    const text = String(value);
    if (Number.isInteger(value)) return format && value >= 0 ? text.padStart(format, "0") : text;
    this.fractional.add(this.column);
    return this.book.settings.decimal === "comma" ? `"${text.replace(".", ",")}"` : text;
  }

  private append(text: string): void {
    if (text === "") return;
    if (this.rows.at(-1)?.number !== this.row) this.rows.push({ number: this.row, text: "", width: 1 });
    const row = this.rows[this.rows.length - 1];
    const commas = this.column + 1 - row.width;
    this.spend(commas + text.length);
    row.text += ",".repeat(commas) + text;
    row.width += commas;
  }
}

export async function readSheet(book: Workbook, title: string, path: string): Promise<TableText> {
  const reader = new SheetReader(book, title);
  await book.archive.walk(path, reader.visitor());
  return { name: reader.name, bytes: reader.csv(), sheet: { title, fractional: reader.fractional } };
}
