// How a workbook stores text, and how a cell's format says what its number means.
import type { Visitor } from "../../xml/walk.ts";
import { type Package, within } from "./package.ts";

/** A date, or the digits to which a code such as 00501 is padded. */
export type NumberFormat = "date" | number | undefined;

const DAY = 86_400_000;
/** Days from the serial number 0 to 1970, in each date system. */
const DAYS_TO_1970 = { 1900: 25_569, 1904: 24_107 };
const YEAR_10000 = Date.UTC(10_000, 0);

export type DateSystem = keyof typeof DAYS_TO_1970;

/** Gathers plain or rich text, without its phonetic guides. */
export function richText(done: (text: string) => void): Visitor {
  let whole = "";
  const t = (): Visitor => ({
    text(text: string): void {
      whole += text;
    },
  });
  return within({ t, r: () => within({ t }) }, () => done(whole));
}

/** A text as a cell of CSV. Characters that XML cannot hold are stored as _x000D_. */
export function csvCell(stored: string): string {
  const text = stored.replace(/_x([0-9A-F]{4})_/gi, (_, code) => String.fromCharCode(Number.parseInt(code, 16))).trim();
  return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

function formatOf(id: number, code: string | undefined): NumberFormat {
  // The built-in dates, East Asian ones included. A time alone stays a number of days.
  if (code === undefined)
    return [14, 15, 16, 17, 22, 27, 28, 29, 30, 31, 36, 50, 51, 54, 57, 58].includes(id) ? "date" : undefined;
  if (/^0{2,30}$/.test(code)) return code.length;
  const fields = code.slice(0, 255).replace(/"[^"]*"|\[[^\]]*\]|[\\_*]./g, "");
  return /[dy]|mmm/i.test(fields) ? "date" : undefined;
}

/** The number format of each cell style. */
export async function readFormats(archive: Package, path: string): Promise<NumberFormat[]> {
  const codes = new Map<number, string | undefined>();
  const ids: number[] = [];
  const numFmts = within({
    numFmt: ({ attributes }) => void codes.set(Number(attributes.numFmtId), attributes.formatCode),
  });
  const cellXfs = within({ xf: ({ attributes }) => void ids.push(Number(attributes.numFmtId)) });
  await archive.walk(path, within({ numFmts: () => numFmts, cellXfs: () => cellXfs }));
  return ids.map((id) => formatOf(id, codes.get(id)));
}

/** The date in ISO 8601, or undefined if the serial number is none. */
export function dateText(serial: number, system: DateSystem): string | undefined {
  // The 1900 system counts a 29 February 1900, which never was.
  if (serial < 0 || (system === 1900 && Math.floor(serial) === 60)) return undefined;
  const time = Math.round((serial + Number(system === 1900 && serial < 60) - DAYS_TO_1970[system]) * DAY);
  return time < YEAR_10000 ? new Date(time).toISOString().replace(/T00:00:00\.000Z$/, "") : undefined;
}
