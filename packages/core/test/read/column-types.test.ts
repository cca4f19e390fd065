import { expect, test } from "vitest";
import { read, refusal, type Settings, valuesOf } from "./support.ts";

async function readCells(
  cells: string[],
  { separator = ",", header = "x", ...settings }: Settings & { separator?: string; header?: string } = {},
) {
  const rows = cells.map((cell) => ["a", "b", `"${cell}"`].join(separator));
  const { graph, warnings } = await read([["from", "to", header].join(separator), ...rows].join("\n"), settings);
  return { values: valuesOf(graph.edgeAttributes?.get(header)), warnings };
}

const day = (text: string) => Date.parse(text);

test.each<[string[], unknown[]]>([
  [
    ["1", "-2.5", "+.5", "1e3", "2.5E-1", "0.12345678901234568"],
    [1, -2.5, 0.5, 1000, 0.25, 0.12345678901234568],
  ],
  [
    ["1", "", "NA", "n/a", "NaN", "null", "None", "?", "-", "#N/A"],
    [1, ...Array(9).fill(undefined)],
  ],
  [
    ["7", " 1,234.5 ", "1,234", "12,34,567", "1'000"],
    [7, 1234.5, 1234, 1234567, 1000],
  ],
  [
    ["1,5", "1.234,5", "1\u00a0234", "1.234"],
    [1.5, 1234.5, 1234, 1234],
  ],
  [
    ["−2", "(3)", "4-", "１２", "-inf", "12.5%"],
    [-2, -3, -4, 12, Number.NEGATIVE_INFINITY, 0.125],
  ],
  [
    ["$1,200.50", "-$3"],
    [1200.5, -3],
  ],
  [
    ["TRUE", "false", "Yes", "n", "NA"],
    [true, false, true, false, undefined],
  ],
  [
    ["Yes", "NO", "yes", ""],
    ["yes", "no", "yes", undefined],
  ],
  [
    ["Y", "n"],
    ["y", "n"],
  ],
  [
    ["F", "F"],
    ["F", "F"],
  ],
  [
    ["2024-01-31", "2024/2/1", "3.2.2024", "4 Feb 2024", "February 5, 2024"],
    ["01-31", "02-01", "02-03", "02-04", "02-05"].map((date) => day(`2024-${date}`)),
  ],
  [
    ["2024-01-31T10:00:00.5+02:00", "2024-01-31 12:30 AM"],
    [day("2024-01-31T08:00:00.5Z"), day("2024-01-31T00:30Z")],
  ],
  [
    ["01/02/2024", "31/01/2024"],
    [day("2024-02-01"), day("2024-01-31")],
  ],
  [
    ["1/2/24", "1/31/24"],
    [day("2024-01-02"), day("2024-01-31")],
  ],
  [
    ["[0.5, 2]", "", "[1 -3]", "[nan, 1e2]"],
    [[0.5, 2], undefined, [1, -3], [Number.NaN, 100]],
  ],
  [
    ["1.0", "None", " b ", "é", "e\u0301", "0x10"],
    ["1.0", "None", "b", "é", "é", "0x10"],
  ],
])("the cells %j are read without a warning", async (cells, values) => {
  expect(await readCells(cells)).toEqual({ values, warnings: [] });
});

test.each<[string[], unknown[], RegExp]>([
  [["ml", "db", "M L"], ["ml", "db", "M L"], /line 4, column "x": "M L" differs only .* "ml" on line 2/],
  [["ml", "NA"], ["ml", undefined], /line 3, column "x": "NA" is read as missing/],
  [["1", "#DIV/0!"], [1, undefined], /line 3.*spreadsheet error/],
  [["1,234", "5"], [1234, 5], /"1,234" is read as 1234\. .*--decimal/],
  [["12345", "01234"], ["12345", "01234"], /line 3.*would lose digits/],
  [["9007199254740993"], ["9007199254740993"], /would lose digits/],
  [["1", "2", "3", "a", "b"], ["1", "2", "3", "a", "b"], /line 5.*"a" is not a number/],
  [["[1]", "[1, 2]"], [[1], [1, 2]], /line 3.*lengths differ/],
])("the cells %j are read with a warning", async (cells, values, warning) => {
  expect(await readCells(cells)).toEqual({ values, warnings: [expect.stringMatching(warning)] });
});

test.each<[string[], RegExp]>([
  [["1", "2", "about 3"], /nodes.csv, line 4, column "x": "about 3" is not a number/],
  [["1.5", "2.5", "3,5"], /line 4.*"3,5" is not a number with a decimal point/],
  [["$1", "$2", "€3"], /line 4.*not a number in \$/],
  [["01/02/2024", "03/04/2024"], /line 2.*day or the month first/],
  [["2023-02-27", "2023-02-28", "2023-02-29"], /line 4.*is not a date/],
  [["[1]", "[2]", "[3"], /line 4.*not a list of numbers/],
])("the cells %j are refused, unless the column is declared as text", async (cells, message) => {
  expect(await refusal(readCells(cells))).toMatch(message);
  expect((await readCells(cells, { header: "x:string" })).values).toEqual(cells);
});

test("a cell of ten million digits is text", async () => {
  const { values } = await readCells(["1".repeat(10_000_000), "a", "b"]);
  expect(values.map((value) => (value as string).length)).toEqual([10_000_000, 1, 1]);
});

test("between semicolons, 1.234 needs the decimal mark from the user or from another column", async () => {
  const separator = ";";
  expect(await refusal(readCells(["1.234"], { separator }))).toMatch(/can be 1\.234 or 1234\. Set decimal/);
  expect((await readCells(["1.234"], { separator, decimal: "point" })).values).toEqual([1.234]);
  expect((await readCells(["1.234"], { separator, decimal: "comma" })).values).toEqual([1234]);
  const beside = async (other: string) =>
    (await read(`from;to;x;y\na;b;1.234;${other}`)).graph.edgeAttributes?.get("x");
  expect([valuesOf(await beside("0,5")), valuesOf(await beside("0.5"))]).toEqual([[1234], [1.234]]);
});
