import fs, { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { join } from "node:path";
import fc from "fast-check";
import { fit, InputError, load, readGraph } from "graphsure";
import { product } from "graphsure/gnn";
import { describe, expect, test, vi } from "vitest";
import { filesIn, parseCsv } from "./support/cli.ts";
import { communityGraph } from "./support/graphs.ts";
import { scratchFolder } from "./support/scratch.ts";
import { repositoryRoot } from "./support/shared-data.ts";

const [JSON_FILE, WEIGHTS] = ["model.json", "weights.safetensors"];
const RUN = { threads: 1, onWarning: () => {} };
const graph = communityGraph({ nodes: 60 });
const train = (options) => fit(graph, { target: "topic", model: "gcn", epochs: 4, ...RUN, ...options });
const [first, second] = [await train({ width: 4 }), await train({ width: 4, seed: 1 })];

async function saved(model) {
  const folder = scratchFolder();
  await model.save(folder);
  return folder;
}

const predictionsIn = async (folder, options) => (await load(folder, { ...RUN, ...options })).predict(graph);
const change = (folder, name, edit) => writeFileSync(join(folder, name), edit(readFileSync(join(folder, name))));
const editing = (edit) => (bytes) => {
  const description = JSON.parse(bytes);
  edit(description);
  return JSON.stringify(description);
};

async function expectRefusal(promise, ...parts) {
  const error = await promise.catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  for (const part of parts) expect(error.message).toContain(part);
}

describe("saving and loading", () => {
  test.each([
    ...["gcn", "sage", "gat", "gin", "sgc", "appnp", "sas"].map((model) => ({ model })),
    { model: "sage", target: "price", norm: "batch", residual: true },
    { model: "gcn", target: "price", alpha: 0.001 },
    { model: "gcn", features: [] },
  ])("%j comes back the same", async (options) => {
    const model = await train(options);
    const folder = await saved(model);
    const warnings = [];
    const loaded = await load(folder, { threads: 1, onWarning: (message) => warnings.push(message) });
    expect(loaded.predict(graph)).toEqual(model.predict(graph));
    expect(loaded.classes).toEqual(model.classes);
    expect(loaded.report).toEqual({ ...model.report, msPerEpoch: undefined });
    expect(warnings).toEqual([]);
    const contents = (files) => [JSON.parse(files[JSON_FILE]), files[WEIGHTS]];
    expect(contents(filesIn(await saved(loaded)))).toEqual(contents(filesIn(folder)));
  });

  test("the same seed gives the same bytes, and another seed others", async () => {
    const files = filesIn(await saved(first));
    expect(Object.keys(files)).toEqual([JSON_FILE, WEIGHTS]);
    expect(filesIn(await saved(await train({ width: 4 })))).toEqual(files);
    expect(filesIn(await saved(second))[WEIGHTS]).not.toBe(files[WEIGHTS]);
  });

  test("the weights are safetensors: a header, then float32 tensors with no gap or overlap", async () => {
    const bytes = readFileSync(join(await saved(first), WEIGHTS));
    const start = 8 + Number(bytes.readBigUInt64LE());
    expect(bytes.toString("utf8", 8, start)).toMatch(/^\{.+\} *$/);
    let end = 0;
    for (const { shape, ...rest } of Object.values(JSON.parse(bytes.toString("utf8", 8, start)))) {
      const length = shape.reduce((a, b) => a * b, 4);
      expect(rest).toEqual({ dtype: "F32", data_offsets: [end, end + length] });
      end += length;
    }
    expect([start % 8, start + end]).toEqual([0, bytes.length]);
    for (let at = start; at < bytes.length; at += 4) expect(Math.abs(bytes.readFloatLE(at))).toBeLessThan(2);
  });

  test.each(["mine", "gcn"])("a user's own backbone, named %s, must be given to load", async (name) => {
    const backbone = (width) => ({
      name,
      options: { widths: [width] },
      build(weights, inputWidth) {
        const matrix = weights.matrix("projection", inputWidth, width);
        return { width, forward: (features) => product(features, matrix) };
      },
    });
    const model = await train({ model: backbone(5) });
    const folder = await saved(model);
    expect(await predictionsIn(folder, { model: backbone(5) })).toEqual(model.predict(graph));
    await expectRefusal(load(folder), `"${name}"`, "load(folder, { model: backbone })");
    await expectRefusal(load(folder, { model: { ...backbone(5), name: "other" } }), 'not "other"');
    await expectRefusal(load(folder, { model: backbone(6) }), '"projection"', "shape");
  });

  test.each([
    ["a byte-order mark and CRLF", (bytes) => `\ufeff${bytes}`.replaceAll("\n", "\r\n")],
    ["UTF-16", (bytes) => Buffer.from(`\ufeff${bytes}`, "utf16le")],
    ["its keys reordered", (bytes) => JSON.stringify(Object.fromEntries(Object.entries(JSON.parse(bytes)).reverse()))],
  ])("model.json saved again with %s is the same model", async (_, edit) => {
    const folder = await saved(first);
    change(folder, JSON_FILE, edit);
    expect(await predictionsIn(folder)).toEqual(first.predict(graph));
    await second.save(folder);
    expect(await predictionsIn(folder)).toEqual(second.predict(graph));
  });
});

describe("a model that cannot be opened", () => {
  test.each([
    ["empty", () => "", "cut off"],
    ["another program's", () => '{"format":"layers-model"}', "not written by Graphsure"],
    ["null", () => "null", "not written by Graphsure"],
    ["newer", editing((model) => model.version++), "version 2, and this release reads version 1. Upgrade"],
    ["without a version", editing((model) => delete model.version), 'damaged at "version"'],
    ["without a threshold", editing((model) => delete model.calibration.threshold), '"calibration.threshold"'],
    ["short of a class", editing((model) => model.classes.pop()), 'damaged at "head"'],
    ["given another threshold", editing((model) => (model.calibration.threshold /= 2)), "has been changed"],
    ["deeply nested", (bytes) => `{"x":${"[".repeat(1e5)}${"]".repeat(1e5)},${bytes.subarray(1)}`, "has been changed"],
  ])("model.json is %s", async (_, edit, cause) => {
    const folder = await saved(first);
    change(folder, JSON_FILE, edit);
    await expectRefusal(load(folder), folder, JSON_FILE, cause);
  });

  test("a file is missing, or is another model's", async () => {
    const folder = await saved(first);
    await expectRefusal(load(join(folder, "absent")), "There is no model in");
    await expectRefusal(load(join(folder, JSON_FILE)), "Give the folder");
    cpSync(join(await saved(second), WEIGHTS), join(folder, WEIGHTS));
    await expectRefusal(load(folder), WEIGHTS, "another model's");
    rmSync(join(folder, WEIGHTS));
    await expectRefusal(load(folder), `has no ${WEIGHTS}`);
  });

  test.each([JSON_FILE, WEIGHTS])("%s, cut or altered anywhere, is refused or predicts as before", async (name) => {
    const folder = await saved(first);
    const whole = readFileSync(join(folder, name));
    const place = fc.noBias(fc.nat(whole.length - 2));
    const cut = place.map((length) => whole.subarray(0, length));
    const altered = fc.tuple(place, fc.nat(7)).map(([at, bit]) => whole.with(at, whole[at] ^ (1 << bit)));
    const expected = first.predict(graph);
    const property = fc.asyncProperty(fc.oneof(cut, altered, altered, altered), async (bytes) => {
      writeFileSync(join(folder, name), bytes);
      const outcome = await predictionsIn(folder).catch((error) => error);
      if (outcome instanceof InputError) expect(outcome.message).toContain(name);
      else expect(outcome).toEqual(expected);
    });
    await fc.assert(property, { seed: 1, numRuns: 300 });
  });
});

describe("saving loses nothing", () => {
  /** Copies of the folder as a killed process would leave it, before each step of saving and halfway through each write. */
  async function statesWhileSaving(model, folder) {
    const states = [];
    const keep = () => {
      states.push(scratchFolder());
      cpSync(folder, states.at(-1), { recursive: true });
    };
    for (const name of ["open", "writeFile", "rename", "rm"]) {
      const real = fs.promises[name];
      vi.spyOn(fs.promises, name).mockImplementation(async (...args) => {
        keep();
        if (name !== "writeFile") return real(...args);
        const [file, bytes] = [args[0], Buffer.from(args[1])];
        await real(file, bytes.subarray(0, bytes.length >> 1));
        keep();
        return fs.promises.appendFile(file, bytes.subarray(bytes.length >> 1));
      });
    }
    syncBuiltinESMExports();
    await model.save(folder).finally(() => {
      vi.restoreAllMocks();
      syncBuiltinESMExports();
    });
    return states;
  }

  test("wherever a save stops, the old model or the new one opens, and the next save tidies up", async () => {
    const found = [];
    for (const state of await statesWhileSaving(second, await saved(first))) {
      const model = await load(state, RUN);
      found.push(model.report.seed);
      expect(model.predict(graph)).toEqual([first, second][model.report.seed].predict(graph));
      await first.save(state);
      expect(readdirSync(state)).toEqual([JSON_FILE, WEIGHTS]);
    }
    expect(found.join("")).toMatch(/^0{4,}1+$/);
  });

  test("saves to one folder at once leave one whole model", async () => {
    const folder = scratchFolder();
    await Promise.all([first, second, first, first, second].map((model) => model.save(folder)));
    expect([filesIn(await saved(first)), filesIn(await saved(second))]).toContainEqual(filesIn(folder));
  });

  test.each([
    [JSON_FILE, '{"format":"layers-model"}'],
    [JSON_FILE, '{"name":"graphsure-model"}'],
    [JSON_FILE, "not JSON"],
    [WEIGHTS, "another program's weights"],
  ])("%s holding %s is not overwritten", async (name, content) => {
    const folder = scratchFolder();
    writeFileSync(join(folder, name), content);
    await expectRefusal(first.save(folder), name, "Choose another folder");
    await expectRefusal(first.save(join(folder, name)), "Cannot write");
    expect(filesIn(folder)).toEqual({ [name]: content });
  });

  test("a cut-off model is replaced, and other files stay", async () => {
    const folder = await saved(first);
    change(folder, JSON_FILE, (bytes) => bytes.subarray(0, 100));
    const others = { "notes.txt": "mine", "model.json.old.tmp": "mine too" };
    for (const [name, content] of Object.entries(others)) writeFileSync(join(folder, name), content);
    await second.save(folder);
    expect(filesIn(folder)).toEqual({ ...filesIn(await saved(second)), ...others });
  });
});

describe.each(["native", "wasm"])("models kept from format version 1, on %s", (backend) => {
  const kept = (...path) => join(repositoryRoot, "test/fixtures/models/version-1", ...path);

  const names = readdirSync(kept()).filter((name) => !name.endsWith(".csv"));

  test.each(names)("%s opens and predicts what it did", async (name) => {
    const warnings = [];
    const model = await load(kept(name), { backend, threads: 1, onWarning: (message) => warnings.push(message) });
    const predictions = model.predict(await readGraph(kept("nodes.csv"), { edges: kept("edges.csv") }));
    const rows = parseCsv(readFileSync(kept(name, "predictions.csv"), "utf8"));
    const near = (cell) => expect.closeTo(Number(cell), rows[0].label ? 4 : 1);
    const expected = ({ label, set, value, lower, upper, ...row }) =>
      label
        ? {
            label,
            set: set.split("|").filter(Boolean),
            probabilities: { art: near(row.p_art), law: near(row.p_law), ml: near(row.p_ml) },
          }
        : { value: near(value), lower: near(lower), upper: near(upper) };
    expect([...predictions.keys()]).toEqual(rows.map(({ id }) => id));
    for (const row of rows) {
      const { set, ...rest } = expected(row);
      // The node whose score is the threshold can fall on either side of it under another processor's rounding.
      const sure = row.split === "calibration" || !set ? rest : { ...rest, set };
      expect(predictions.get(row.id)).toMatchObject(sure);
      expect(predictions.get(row.id).split ?? "").toBe(row.split);
      expect(predictions.get(row.id).depth?.toString()).toBe(row.depth);
      expect(predictions.get(row.id).uncertainty.total).toEqual(near(row.uncertainty));
    }
    expect([rows.length, warnings]).toEqual([48, []]);
  });
});
