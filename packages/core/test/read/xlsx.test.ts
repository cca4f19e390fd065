import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { strFromU8, unzipSync, zipSync } from "fflate";
import { expect, test } from "vitest";
import { parseGraph } from "../../src/read/formats.ts";
import { Table } from "../../src/read/table/table.ts";
import { cellName, columnOf } from "../../src/read/table/xlsx/cell-names.ts";
import { dateText } from "../../src/read/table/xlsx/cells.ts";
import { bytesOf, pairsOf, read, refusal, valuesOf } from "./support.ts";

const fixture = (name: string) => new Uint8Array(readFileSync(new URL(`fixtures/${name}`, import.meta.url)));
const name = "book.xlsx";

function expectTheGraph(graph) {
  expect([graph.keys, pairsOf(graph)]).toEqual([
    ["007", "Zoë", "12"],
    ["007>Zoë", "Zoë>12"],
  ]);
  expect([...graph.nodeAttributes, ...graph.edgeAttributes].map(([key, column]) => [key, valuesOf(column)])).toEqual([
    ["topic", ['a, "b"\nc', "R&D <ml>", undefined]],
    ["score", [1.234, undefined, -2e-7]],
    ["active", [true, false, undefined]],
    ["joined", ["2024-01-31", "1999-12-31T18:30Z", "1904-03-01"].map(Date.parse)],
    ["weight", [2.5, 1]],
  ]);
}

/** edges.xlsx with other XML in its sheet. */
function withSheet(xml: string, prologue = ""): Uint8Array {
  const sheet = bytesOf(`${prologue}<worksheet>${xml}</worksheet>`);
  return zipSync({ ...unzipSync(fixture("edges.xlsx")), "xl/worksheets/sheet1.xml": sheet });
}
const text = (value: string) => `<c t="inlineStr"><is><t>${value}</t></is></c>`;
const rows = (...more: string[]) =>
  `<sheetData><row>${["from", "to", "x"].map(text).join("")}</row>${more.map((cell) => `<row>${text("a")}${text("b")}${cell}</row>`).join("")}</sheetData>`;

test("sheets are found by title, and messages name sheet and cell", async () => {
  const { graph, warnings } = await read(fixture("titled.xlsx"), { name });
  expectTheGraph(graph);
  expect(warnings).toEqual([
    expect.stringMatching(/but not "Read me"/),
    expect.stringMatching(/sheet "Nodes": row 3 is taken as the header; "Papers"/),
    expect.stringMatching(/^book.xlsx, sheet "Nodes", cell C5, column "score": "#DIV\/0!" is a spreadsheet error/),
  ]);
});

test.each([
  ["shared.xlsx", 't="s"'],
  ["inline.xlsx", 't="inlineStr"'],
])("%s, with formulas and rich text, gives the same graph, also gzipped or with decimal set", async (file, mark) => {
  expect(strFromU8(unzipSync(fixture(file))["xl/worksheets/sheet1.xml"])).toContain(mark);
  const { graph, warnings } = await read(fixture(file), { name });
  expectTheGraph(graph);
  expect(warnings).toEqual([expect.stringMatching(/hidden sheets are not read: "Old"/), expect.stringMatching(/C3/)]);
  expectTheGraph((await read(gzipSync(fixture(file)), { name: `${name}.gz`, decimal: "comma" })).graph);
});

test("one workbook for each table, one of them with dates since 1904", async () => {
  const [main, edges] = ["nodes-1904.xlsx", "edges.xlsx"].map((file) => ({ name: file, bytes: fixture(file) }));
  expectTheGraph(await parseGraph({ main, edges }, { warn: () => {} }));
});

test("Table.open takes the sheet that has the header", async () => {
  const file = { name, bytes: fixture("titled.xlsx") };
  expect((await Table.open(file, (names) => names.includes("topic"), { warn: () => {} })).sheet).toBe("Nodes");
});

test("serial numbers become the dates that Excel shows", () => {
  expect([1, 59, 60, 61, 2958465, 2958466, -1].map((serial) => dateText(serial, 1900))).toEqual([
    "1900-01-01",
    "1900-02-28",
    undefined,
    "1900-03-01",
    "9999-12-31",
    undefined,
    undefined,
  ]);
  expect(dateText(0, 1904)).toBe("1904-01-01");
});

test("cells have Excel's names", () => {
  expect([0, 25, 26, 701, 702, 16383].map((column) => cellName(1, column))).toEqual([
    "A1",
    "Z1",
    "AA1",
    "ZZ1",
    "AAA1",
    "XFD1",
  ]);
  expect(columnOf("XFD7")).toBe(16383);
});

test("merged rows and results that may not be computed give warnings", async () => {
  const merged = '<mergeCells><mergeCell ref="C2:C3"/></mergeCells>';
  const { warnings } = await read(withSheet(rows("<c><f>1+1</f><v>0</v></c>", "") + merged), { name });
  expect(warnings).toEqual([
    expect.stringMatching(/cell C2: .* never have been computed/),
    expect.stringMatching(/"C2:C3"/),
  ]);
});

test.each<[RegExp, Uint8Array]>([
  [/sheet "Sheet", cell C2: the formula has no stored result/, withSheet(rows("<c><f>1+1</f><v/></c>"))],
  [/cell C4, column "x": "many" is not a number/, withSheet(rows("<c><v>1</v></c>", "<c><v>2</v></c>", text("many")))],
  [
    /cell C3, column "x": "1,5" is not a number with a decimal point/,
    withSheet(rows("<c><v>1.234</v></c>", text("1,5"))),
  ],
  [/cell C2: there is no shared text "99"/, withSheet(rows('<c t="s"><v>99</v></c>'))],
  [/"A2" is out of order/, withSheet(rows('<c r="A2"/>'))],
  [/beyond the limit of 1048576/, withSheet('<sheetData><row r="2000000000"/></sheetData>')],
  [/limit of 500000000 characters/, withSheet(rows('<c r="XFD2"><v>1</v></c>', ...Array(31_000).fill("")))],
  [/declares entities/, withSheet(rows(text("&a;")), '<!DOCTYPE worksheet [<!ENTITY a "b">]>')],
  [/nested deeper than the limit/, withSheet("<a>".repeat(10_000))],
  [/no visible sheet with cells/, withSheet("")],
  [/it has no part "_rels\/.rels"/, fixture("numpy.npz")],
  [/has a password or is an old .xls/, Uint8Array.of(0xd0, 0xcf, 0x11, 0xe0)],
  [/rename it to .csv/, bytesOf("source,target")],
])("a faulty workbook is refused: %s", async (message, bytes) => {
  expect(await refusal(read(bytes, { name }))).toMatch(message);
});
