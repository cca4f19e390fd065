import { InputError, quote, quoteList } from "../../../errors.ts";
import type { Codec } from "../../compression.ts";
import type { NamedBytes, ReadSettings } from "../../options.ts";
import type { Tag } from "../../xml/walk.ts";
import type { TableText } from "../scanner.ts";
import { csvCell, readFormats, richText } from "./cells.ts";
import { Package, type Relationship, within } from "./package.ts";
import { readSheet, type Workbook } from "./sheet.ts";

type Attributes = Tag["attributes"];

const isTrue = (flag: string | undefined): boolean => flag === "1" || flag === "true";

function pathOf(parts: ReadonlyMap<unknown, Relationship>, kind: string): string | undefined {
  return [...parts.values()].find((part) => part.kind === kind)?.path;
}

async function readContents(archive: Package, path: string): Promise<{ sheets: Attributes[]; flags: Attributes }> {
  const sheets: Attributes[] = [];
  const flags = {};
  const addFlags = ({ attributes }: Tag): void => void Object.assign(flags, attributes);
  const list = within({ sheet: ({ attributes }) => void sheets.push(attributes) });
  await archive.walk(path, within({ sheets: () => list, workbookPr: addFlags, calcPr: addFlags }));
  return { sheets, flags };
}

/** The sheets of an .xlsx workbook that are visible and hold anything, each as CSV. */
export async function readSheets(file: NamedBytes, settings: ReadSettings, codec: Codec): Promise<TableText[]> {
  const archive = new Package(file, codec);
  const main = pathOf(await archive.relationships(""), "officeDocument");
  if (!main) throw archive.damaged("it names no list of sheets");
  const parts = await archive.relationships(main);
  const { sheets, flags } = await readContents(archive, main);
  const [stringsPath, stylesPath] = [pathOf(parts, "sharedStrings"), pathOf(parts, "styles")];
  const strings: string[] = [];
  if (stringsPath)
    await archive.walk(stringsPath, within({ si: () => richText((text) => strings.push(csvCell(text))) }));
  const book: Workbook = {
    archive,
    settings,
    strings,
    formats: stylesPath ? await readFormats(archive, stylesPath) : [],
    dateSystem: isTrue(flags.date1904) ? 1904 : 1900,
    awaitsComputing: isTrue(flags.fullCalcOnLoad),
    length: 0,
  };
  if (book.dateSystem === 1904) settings.note?.(`${file.name}: dates are stored as days since 1904.`);
  const texts: TableText[] = [];
  const hidden: string[] = [];
  for (const sheet of sheets) {
    const { name = "", state = "visible" } = sheet;
    const part = parts.get(sheet[Object.keys(sheet).find((key) => key.endsWith(":id")) ?? ""]);
    if (!part) throw archive.damaged(`the sheet ${quote(name)} has no part`);
    if (state !== "visible") hidden.push(name);
    else if (part.kind === "worksheet") texts.push(await readSheet(book, name, part.path));
  }
  if (hidden.length > 0) settings.warn(`${file.name}: hidden sheets are not read: ${quoteList(hidden)}.`);
  const filled = texts.filter(({ bytes }) => bytes.length > 0);
  if (filled.length === 0) throw new InputError(`${file.name} has no visible sheet with cells. Save it with its data.`);
  return filled;
}
