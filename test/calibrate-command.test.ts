// graphsure calibrate, and predict with a calibrator, on the built package.
import { spawnSync } from "node:child_process";
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { CLI, filesIn, graphsure, parseCsv } from "./support/cli.ts";
import { scratchFolder } from "./support/scratch.ts";
import { repositoryRoot } from "./support/shared-data.ts";

const read = (...parts) => readFileSync(join(...parts), "utf8");
const nineteen = (row) => Array.from({ length: 19 }, (_, at) => row(at + 1)).join("\n");

function folderWith(files = {}) {
  const folder = scratchFolder();
  cpSync(join(repositoryRoot, "examples/data"), folder, { recursive: true });
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return folder;
}

test("the page shows the script that exported the example's outputs", () => {
  const [, shown] = /^```python\n(.*?)^```/ms.exec(read(repositoryRoot, "docs/calibrating.md"));
  expect(shown).toBe(read(repositoryRoot, "examples/export_outputs.py"));
});

test("--json prints one object, from a table without ids whose other columns hold anything", () => {
  const table = `y;prediction;notes\n${nineteen((at) => `${at};0,0;${at === 3 ? "oops" : at}`)}\n;100,5;\n`;
  const run = graphsure(folderWith({ "t.csv.gz": gzipSync(table) }), "calibrate t.csv.gz --target y --json");
  expect(run.stderr).toBe("");
  expect(JSON.parse(run.stdout)).toMatchObject({
    calibration: 19,
    rank: 18,
    threshold: 18,
    predictions: [{ id: "19", lower: 82.5, upper: 118.5 }],
  });
});

test("too few labels give unbounded answers and a warning", () => {
  const folder = folderWith({ "t.csv": "id,y,prediction\na,1,0\nb,,0\n" });
  const { stdout, stderr } = graphsure(folder, "calibrate t.csv --target y --json");
  expect(JSON.parse(stdout)).toMatchObject({ threshold: "Infinity", predictions: [{ id: "b", lower: "-Infinity" }] });
  expect(stderr).toContain("at least 9 labels");
});

test("auto takes no labels from calibration where they are too few to compare methods", () => {
  const folder = folderWith({ "t.csv": `y,prediction\n${nineteen((at) => `${at},0`)}\n,0\n` });
  const { stdout } = graphsure(folder, "calibrate t.csv --target y --method auto --json");
  expect(JSON.parse(stdout)).toMatchObject({ calibration: 19, threshold: 18 });
});

test("the summary speaks of rows, and says what weights and small groups do to the guarantee", () => {
  const rows = nineteen((at) => `r${at},${at},0,1,${at > 2 ? "big" : "small"},${at === 5 ? "" : 1}`);
  const folder = folderWith({ "t.csv": `id,y,prediction,w,g,gappy\n${rows}\nnew,,0,1,big,1\n` });
  const said = (flags) => graphsure(folder, `calibrate t.csv --target y ${flags}`).stderr;
  const weighted = said("--importance w");
  expect(weighted).toMatch(/without the weights.*A row's interval.* needs "w" to say how much likelier/s);
  expect(weighted).not.toMatch(/random sample|node/);
  expect(said("--group g")).toContain("threshold infinite in 1 of 2 groups");
  expect(said("--importance gappy")).toContain('of row "r5" is missing');
});

test("a last row that looks like totals earns a warning", () => {
  const folder = folderWith({ "t.csv": `id,y,prediction\n${nineteen((at) => `${at},1,1`)}\nTotal,19,19\n` });
  expect(graphsure(folder, "calibrate t.csv --target y").stderr).toMatch(/line 21: "Total" .* row of totals/);
});

// Made by: graphsure calibrate outputs.csv --target topic --score aps --group venue --alpha 0.3 --save .
test("a calibrator kept from format version 1 opens and answers what it did", () => {
  const folder = join(repositoryRoot, "test/fixtures/calibrators/version-1");
  const answers = (text) => parseCsv(text).map(({ id, set, split }) => [id, set, split]);
  const { stdout, stderr } = graphsure(folder, "predict . outputs.csv");
  expect(stderr).toBe("");
  expect(answers(stdout)).toEqual(answers(read(folder, "predictions.csv")));
});

test("labels are read as they are written", () => {
  const labels = (at) => (at === 1 ? "NA" : at === 2 ? "1.0" : "01");
  const folder = folderWith({
    "t.csv": `id,y,p_1,p_NA\n${nineteen((at) => `${at},${labels(at)},0.75,0.25`)}\nx,,0.8,0.2\n`,
  });
  const { stdout, stderr } = graphsure(folder, "calibrate t.csv --target y --json");
  expect(stderr).toBe("");
  expect(JSON.parse(stdout)).toMatchObject({
    calibration: 19,
    threshold: 0.25,
    predictions: [{ id: "x", set: ["1"] }],
  });
});

test("the rows without a target are answered, and a saved calibrator answers them alike", () => {
  const folder = folderWith();
  const run = graphsure(folder, "calibrate outputs.csv --target topic --score aps --save saved --audit audit.json");
  const unlabelled = parseCsv(read(folder, "outputs.csv")).flatMap(({ id, topic }) => (topic ? [] : id));
  const answers = parseCsv(run.stdout);
  expect(answers.map(({ id }) => id)).toEqual(unlabelled);
  expect(run.stderr).toMatch(/136 train, 0 validation, 188 calibration.*at least 90%/s);
  expect(JSON.parse(read(folder, "audit.json")).shift.differs).toBe(false);

  const lines = read(folder, "outputs.csv").trim().split("\n");
  writeFileSync(join(folder, "new.csv"), lines.map((line) => line.split(",").slice(0, 4).reverse()).join("\n"));
  const applied = graphsure(folder, "predict saved new.csv");
  expect(applied.stderr).toBe("");
  expect(parseCsv(applied.stdout).filter(({ split }) => !split)).toEqual(answers);
});

test("train's predictions, with the target added, give train's threshold again", () => {
  const folder = folderWith();
  graphsure(
    folder,
    "train papers.csv --edges citations.csv --target topic --method split --epochs 5 --threads 1 --out run",
  );
  const topics = ["topic", ...parseCsv(read(folder, "papers.csv")).map(({ topic }) => topic)];
  const lines = read(folder, "run/predictions.csv").trim().split("\n");
  writeFileSync(join(folder, "t.csv"), lines.map((line, at) => `${line},${topics[at]}\n`).join(""));
  const { threshold, predictions } = JSON.parse(graphsure(folder, "calibrate t.csv --target topic --json").stdout);
  expect(threshold).toBe(JSON.parse(read(folder, "run/model.json")).calibration.threshold);
  const expected = parseCsv(read(folder, "t.csv")).filter(({ split }) => split === "test" || split === "");
  expect(predictions.map(({ id, set }) => [id, set.join("|")])).toEqual(expected.map(({ id, set }) => [id, set]));
});

test.each([
  [
    "id,y,p_a,p_b\n1,a,0.5,0.5\n2,a,2.5,-1\n",
    /^error: t.csv, line 3, column "p_a": 2.5 is not a probability.*logit_CLASS/,
  ],
  ["id,y,p_a,p_b\n1,a,0.5,NaN\n", /^error: t.csv, line 2, column "p_b": the output is missing/],
  ["id,y,p_a,p_b\n1,a,0.5,0.3\n", /^error: t.csv, line 2: the numbers in "p_a" to "p_b" add up to 0.8/],
  ["id,y,p_a,p_b\n1,c,0.5,0.5\n", /^error: t.csv, line 2, column "y": "c" is not one of the classes "a", "b"/],
  ["id,y,p_a,p_b,logit_a,logit_b\n1,a,1,0,1,0\n", /^error: t.csv: The outputs are given twice/],
  ["id,y,p_1,prediction\n1,1,0.9,1\n", /^error: t.csv: "p_1" is the only column of its kind/],
  ["id,y,lower\n1,1,1\n", /^error: t.csv: There is "lower" but no "upper"/],
  ["id,y,prediction\n1,1,ml\n", /^error: t.csv, line 2, column "prediction": "ml" is not a number/],
  ["id,Y,prediction\n1,1,1\n", /^error: t.csv: There is no column "y".*Did you mean "Y"/],
  ["id,y,score\n1,1,1\n", /^error: t.csv: The model's outputs are missing/],
  ["id,y,prediction\n1,1,1\n1,2,2\n", /^error: t.csv, line 3, column "id": the key "1" is already on line 2/],
])("refuses %j", (table, message) => {
  const run = graphsure(folderWith({ "t.csv": table }), "calibrate t.csv --target y");
  expect(run).toEqual({ status: 2, stdout: "", stderr: expect.stringMatching(message) });
});

test.each(["--out outputs.csv", "--audit ./citations.csv", "--out a.json --audit a.json"])(
  "%s writes nothing",
  (flags) => {
    const folder = folderWith();
    const before = filesIn(folder);
    const { status, stderr } = graphsure(folder, `calibrate outputs.csv --edges citations.csv --target topic ${flags}`);
    expect([status, stderr]).toEqual([2, expect.stringMatching(/overwrite the input|written twice/)]);
    expect(filesIn(folder)).toEqual(before);
  },
);

test("only a method that trains a network loads tensor code", () => {
  const folder = folderWith({
    "hooks.mjs": `export function resolve(name, context, next) {
      if (name.startsWith("@tensorflow/")) throw new Error("tensor code was loaded");
      return next(name, context);
    }`,
    "watch.mjs": 'import { register } from "node:module"; register("./hooks.mjs", import.meta.url);',
    "library.mjs": `import { calibrate, loadCalibrator, readGraph } from ${JSON.stringify(join(repositoryRoot, "dist/index.js"))};
      const graph = await readGraph("outputs.csv", { edges: "citations.csv" });
      await (await calibrate(graph, { target: "topic", method: "temperature" })).save("saved");
      (await loadCalibrator("saved")).audit(graph);`,
  });
  const run = (...args) =>
    spawnSync(process.execPath, ["--import", "./watch.mjs", ...args], { cwd: folder, encoding: "utf8" });
  const command = [CLI, ..."calibrate outputs.csv --edges citations.csv --target topic".split(" ")];
  for (const args of [
    ["library.mjs"],
    [...command, "--report", "report.html"],
    [...command, "--method", "neighbours"],
    [CLI, "predict", "saved", "outputs.csv"],
  ])
    expect(run(...args)).toMatchObject({ status: 0 });
  expect(run(...command, "--method", "cf-gnn").stderr).toContain("tensor code was loaded");
});
