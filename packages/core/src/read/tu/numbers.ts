import { InputError, quote } from "../../errors.ts";
import { LIMITS } from "../../limits.ts";
import type { NamedBytes, ReadSettings } from "../options.ts";
import { toUtf8 } from "../table/encoding.ts";
import { decodeUtf8, mostRows, RowScanner } from "../table/scanner.ts";

/** A file of numbers with no header and the same count on every line. */
export interface NumberRows {
  readonly name: string;
  readonly rows: number;
  readonly columns: number;
  /** Row-major; NaN where the file says "nan". */
  readonly values: Float64Array;
  /** File, line and column, for messages. */
  placeOf(row: number, column: number): string;
}

const NUMBER = /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i;

export async function readNumberRows(file: NamedBytes, settings: ReadSettings): Promise<NumberRows> {
  const { name } = file;
  const bytes = await toUtf8(file, settings);
  const [firstLine] = decodeUtf8(bytes, 0, Math.min(bytes.length, 4096))
    .trim()
    .split(/[\r\n]/);
  const separator = [";", ",", "\t", " "].find((mark) => firstLine.trim().includes(mark)) ?? ",";
  const scanner = new RowScanner({ name, bytes }, separator, { offset: 0, line: 1 });
  const spaced = separator.trim() === "";
  let [lines, values] = [new Int32Array(0), new Float64Array(0)];
  let [rows, columns] = [0, 0];
  for (; scanner.next(); rows++) {
    let { width } = scanner;
    while (scanner.isEmpty(width - 1)) width--;
    const cells: number[] = [];
    for (let cell = 0; cell < width; cell++) {
      if (spaced && scanner.isEmpty(cell)) continue;
      const text = scanner.text(cell).trim();
      const value = Number(text);
      if (!(NUMBER.test(text) && Number.isFinite(value)) && text.toLowerCase() !== "nan") {
        throw new InputError(
          `${name}, line ${scanner.line}, column ${cells.length + 1}: ${quote(text)} is not a number. A TU file holds only numbers with a decimal point, and no header.`,
        );
      }
      cells.push(value);
    }
    if (rows === 0) {
      columns = cells.length;
      lines = new Int32Array(mostRows(bytes, 0, columns));
      if (lines.length * columns > LIMITS.tableCells) {
        throw new InputError(`${name} has more than the limit of ${LIMITS.tableCells} cells. Use a part of it.`);
      }
      values = new Float64Array(lines.length * columns);
    }
    if (cells.length !== columns) {
      throw new InputError(
        `${name}, line ${scanner.line}: the row ends at column ${cells.length}, but line ${lines[0]} ends at column ${columns}. Correct it, and check that the file is not cut off.`,
      );
    }
    lines[rows] = scanner.line;
    values.set(cells, rows * columns);
  }
  const placeOf = (row: number, column: number): string => `${name}, line ${lines[row]}, column ${column + 1}`;
  return { name, rows, columns, values: values.subarray(0, rows * columns), placeOf };
}

/** The numbers from 1 to `count`, `columns` on each line, as positions from 0. */
export function positionsIn(file: NumberRows, columns: number, count: number, what: string): Int32Array {
  const { values, placeOf } = file;
  if (file.rows > 0 && file.columns !== columns) {
    throw new InputError(
      `${placeOf(0, file.columns - 1)}: the row ends here. Give each line ${columns} ${what} number${columns > 1 ? "s" : ""}.`,
    );
  }
  const odd = values.findIndex((value) => !(Number.isInteger(value) && value >= 1 && value <= count));
  if (odd < 0) return new Int32Array(values).map((value) => value - 1);
  throw new InputError(
    `${placeOf(Math.floor(odd / columns), odd % columns)}: there is no ${what} ${values[odd]}. Number the ${what}s from 1 to ${count}, and check that no file is cut off.`,
  );
}
