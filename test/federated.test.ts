// Calibration across sites, through the public API.
import { drawNormal, seededRandom } from "@graphsure/core";
import { calibrate, calibrationSite, fit, load, mergeSummaries } from "graphsure";
import { describe, expect, test } from "vitest";
import { runExample } from "./support/example-output.ts";
import { communityGraph } from "./support/graphs.ts";
import { scratchFolder } from "./support/scratch.ts";
import { hasData } from "./support/shared-data.ts";

const quiet = { onWarning() {} };
const MODES = ["per-site", "maximum", "pooled", "quantiles", "weighted"];
const random = seededRandom(0);
const errors = (length, scale = 1) => Array.from({ length }, () => scale * drawNormal(random));
/** Its scores are the sizes of these errors. */
const ofErrors = (labels, options) =>
  calibrate({ prediction: labels.map(() => 0), labels }, { task: "regression", ...quiet, ...options });
const ofClasses = (options) => {
  const shares = Array.from({ length: 60 }, random);
  const arrays = { probabilities: shares.map((p) => [p, 1 - p]), labels: shares.map((p) => Number(random() > p)) };
  return calibrate(arrays, { ...quiet, ...options });
};

/** Everything that is exchanged goes through JSON. */
async function federate(predictors, mode, own = {}, merging = quiet) {
  const options = {
    mode,
    ...(predictors[0].report.task === "regression" && { units: "m", ...(mode === "pooled" && { range: [0, 8] }) }),
    ...(mode === "quantiles" && { sizes: predictors.map(({ report }) => report.counts.calibration) }),
    ...own,
  };
  const sites = await Promise.all(predictors.map((one, at) => calibrationSite(one, { name: `s${at}`, ...options })));
  const texts = sites.map(({ summary }) => JSON.stringify(summary));
  const shared = JSON.stringify(await mergeSummaries(texts, merging));
  return sites.map((site) => site.accept(shared));
}

const reachOf = (predictor) => predictor.predict({ prediction: [0] }).get("0").upper;

test.each(MODES)("with one site, the mode %s is split conformal", async (mode) => {
  const own = await ofErrors(errors(99));
  const [{ threshold }] = await federate([own], mode);
  expect(threshold).toBeGreaterThanOrEqual(own.report.threshold);
  expect(threshold).toBeLessThanOrEqual(own.report.threshold + (mode === "pooled" ? 8 / 4096 : 0));
});

test("at unlike sites, plain split conformal and FedWQ-CP lose coverage, and each valid mode keeps its own", async () => {
  const [scales, alpha, trials] = [[1, 1, 1, 1, 1, 2], 0.05, 30];
  const fresh = errors(20_000).map(Math.abs);
  const coverage = {};
  for (let trial = 0; trial < trials; trial++) {
    const rows = scales.map((scale) => errors(200, scale));
    const own = await Promise.all(rows.map((labels) => ofErrors(labels, { alpha })));
    const under = { plain: new Array(6).fill(await ofErrors(rows.flat(), { alpha })) };
    for (const mode of ["weighted", "per-site", "maximum", "pooled"])
      under[mode] = await federate(own, mode, mode === "pooled" ? { bins: 512 } : {});
    for (const [mode, predictors] of Object.entries(under)) {
      coverage[mode] ??= scales.map(() => 0);
      for (const [at, reach] of predictors.map(reachOf).entries())
        coverage[mode][at] +=
          fresh.reduce((sum, size) => sum + (scales[at] * size <= reach), 0) / fresh.length / trials;
    }
  }
  const meanOf = (mode) => coverage[mode].reduce((a, b) => a + b) / 6;
  for (const mode of ["plain", "weighted", "pooled"]) expect(coverage[mode][5]).toBeLessThan(0.82);
  expect(meanOf("weighted")).toBeLessThan(0.945);
  // Three standard errors.
  for (const mode of ["per-site", "maximum"]) expect(Math.min(...coverage[mode])).toBeGreaterThan(0.941);
  expect(Math.abs(meanOf("pooled") - 0.954)).toBeLessThan(0.004);
});

test("sites of 19 labels take the third smallest of their 18th scores where that is the closest to 1 - alpha", async () => {
  const rows = [1, 2, 3, 4, 5].map(() => errors(19).map(Math.abs));
  const own = await Promise.all(rows.map((labels) => ofErrors(labels, { alpha: 0.091 })));
  const [{ threshold, guarantee }] = await federate(own, "quantiles");
  const kth = (values, k) => values.toSorted((a, b) => a - b)[k - 1];
  expect([threshold, guarantee]).toEqual([
    expect.closeTo(
      kth(
        rows.map((row) => kth(row, 18)),
        3,
      ),
      12,
    ),
    "if-exchangeable",
  ]);
});

test("tight pooling is within one rank and one bin of central calibration", async () => {
  const rows = [50, 120, 31].map((length) => errors(length).map(Math.abs));
  const [{ threshold, guarantee }] = await federate(
    await Promise.all(rows.map((labels) => ofErrors(labels))),
    "pooled",
    {},
    { tight: true },
  );
  const [central, all] = [(await ofErrors(rows.flat())).report.threshold, rows.flat()];
  expect(guarantee).toBe("on-average");
  expect(threshold).toBeGreaterThanOrEqual(central);
  expect(threshold).toBeLessThanOrEqual(Math.min(...all.filter((score) => score > central + 1e-12)) + 8 / 4096);
});

test("FedWQ-CP says that it has no guarantee, and a small site makes it infinite by name", async () => {
  const warnings = [];
  const onWarning = (message) => warnings.push(message);
  const own = [await ofErrors(errors(50), { onWarning }), await ofErrors(errors(3))];
  const [first] = await federate(own, "weighted", {}, { onWarning });
  expect([first.guarantee, reachOf(first)]).toEqual(["none", Infinity]);
  const patterns = [/no coverage guarantee/, /infinite.*too few labels at "s1"/, /no coverage guarantee/];
  expect(warnings).toEqual(patterns.map((pattern) => expect.stringMatching(pattern)));
});

test("models give sets under the shared threshold, also once loaded, and warn on a changed graph", async () => {
  const [warnings, folder] = [[], scratchFolder()];
  const graphs = [0.9, 0.4].map((agreement, seed) => communityGraph({ agreement, seed }));
  const options = {
    target: "topic",
    features: ["hint"],
    model: "gcn",
    epochs: 15,
    method: "split",
    threads: 1,
    ...quiet,
  };
  await (await fit(graphs[0], options)).save(folder);
  const models = [
    await load(folder, { onWarning: (message) => warnings.push(message) }),
    await fit(graphs[1], options),
  ];
  const before = models[0].predict(graphs[0]);
  const [first] = await federate(models, "maximum");
  const isUnderThreshold = ({ set, probabilities }) =>
    Object.entries(probabilities).every(([label, p]) => set.includes(label) === 1 - p <= first.threshold);
  expect([...first.predict(graphs[0]).values()].every(isUnderThreshold)).toBe(true);
  expect([...before.values()].every(isUnderThreshold)).toBe(false);
  expect(first.predict(graphs[0]).get("n0").uncertainty).toEqual(before.get("n0").uncertainty);
  expect(models[0].predict(graphs[0])).toEqual(before);
  const { count, band } = first.audit(graphs[0]);
  expect([count, band, warnings]).toEqual([36, undefined, []]);

  graphs[0].dropEdge(graphs[0].edges()[0]);
  expect([...first.predict(graphs[0]).values()].every(isUnderThreshold)).toBe(true);
  expect(warnings).toEqual([expect.stringContaining("does not carry over")]);
});

describe("refusals", () => {
  const siteOf = async (name, options = {}, own = {}) =>
    calibrationSite(await ofClasses(options), { name, mode: "pooled", ...own });
  const summaryOf = async (...given) => (await siteOf(...given)).summary;

  test.each([
    [{ alpha: 0.2 }, {}, /alpha 0.2, but that of "a" has 0.1/],
    [{ score: "aps" }, {}, /score "aps\(randomised=true\)", but that of "a" has "lac"/],
    [{}, { bins: 64 }, /bins 64/],
    [{}, { range: [0, 2] }, /range \[0,2\]/],
    [{}, { mode: "maximum" }, /mode "maximum"/],
  ])("the site that was made with %j %j is named, though it comes first", async (options, own, message) => {
    const merged = mergeSummaries([await summaryOf("odd", options, own), await summaryOf("a"), await summaryOf("b")]);
    await expect(merged).rejects.toThrow(message);
    await expect(merged).rejects.toThrow(/^The summary of site "odd"/);
  });

  test("a summary without any one field, or with anything else in it, is refused by name", async () => {
    for (const own of [{ bins: 4 }, { mode: "maximum" }, { mode: "quantiles", sizes: [60] }]) {
      const summary = await summaryOf("north", {}, own);
      const damaged = Object.keys(summary).flatMap((field) =>
        [undefined, null, "", [], {}, Number.NaN, [1, -1]].map((value) => [field, { ...summary, [field]: value }]),
      );
      for (const [field, one] of [...damaged, ["rows", { ...summary, rows: [] }]]) {
        const place = field === "site" ? "at position 0" : 'of site "north"';
        await expect(mergeSummaries([one])).rejects.toThrow(new RegExp(`^The summary ${place}.*(${field}|quantile)`));
      }
    }
  });

  test("so is one that is cut off, newer, inconsistent, repeated or missing", async () => {
    const [pooled, plain] = [await summaryOf("north"), await summaryOf("north", {}, { mode: "maximum" })];
    const inUnits = async (name, units) => (await calibrationSite(await ofErrors(errors(20)), { name, units })).summary;
    for (const [summaries, message] of [
      [[JSON.stringify(pooled).slice(0, 200)], /site "north" is cut off/],
      [[pooled, "[]"], /position 1 .* not an object/],
      [[{ ...pooled, version: 2 }], /site "north" has the version 2/],
      [[{ ...pooled, count: 61 }], /site "north".*add up to 61/],
      [[{ ...plain, count: 3 }], /site "north".*3 labels cannot give/],
      [[plain, plain], /two summaries of site "north"/],
      [[await summaryOf("north", {}, { mode: "quantiles", sizes: [60, 70] })], /sizes \[60,70\].*"north" have \[60\]/],
      [[await inUnits("a", "EUR"), await inUnits("b", "USD")], /site "b" has the units "USD"/],
      [[], /needs an array/],
    ])
      await expect(mergeSummaries(summaries)).rejects.toThrow(message);
  });

  test("a summary is read from bytes as Windows writes them", async () => {
    const summary = await summaryOf("Zürich");
    const text = `\ufeff${JSON.stringify(summary, null, 2).replaceAll("\n", "\r\n")}`;
    for (const given of [text, Buffer.from(text), Buffer.from(text, "utf16le"), Buffer.from(text, "utf16le").swap16()])
      expect(await mergeSummaries([given])).toEqual(await mergeSummaries([summary]));
  });

  test("a site takes only a threshold that was merged from its own summary", async () => {
    const [site, other] = [await siteOf("a"), await siteOf("b")];
    const shared = await mergeSummaries([site.summary]);
    expect(() => other.accept(shared)).toThrow(/made without site "b"/);
    const [again, stricter] = [await siteOf("a"), await siteOf("a", { alpha: 0.05 })];
    expect(() => again.accept(shared)).toThrow(/older or altered summary of site "a"/);
    expect(() => stricter.accept(shared)).toThrow(/alpha 0.1, but site "a" has 0.05/);
    expect(() => site.accept({ ...shared, threshold: null })).toThrow(/null as "threshold"/);
    expect(() => site.accept(site.summary)).toThrow(/has the format "graphsure-site-summary"/);
  });

  test("a model that has no one threshold, or options that do not fit, are refused", async () => {
    const robust = await fit(communityGraph(), { ...quiet, target: "topic", model: "sgc", epochs: 2, radius: 0.1 });
    await expect(calibrationSite(robust, { name: "a" })).rejects.toThrow(/Leave out radius/);
    await expect(siteOf("a", { group: "class" })).rejects.toThrow(/one for each group/);
    await expect(siteOf("a", { score: "raps" })).rejects.toThrow(/range is needed for the mode pooled/);
    await expect(siteOf("a", {}, { mode: "maximum", bins: 8 })).rejects.toThrow(/bins is for the mode pooled/);
    await expect(siteOf("a", {}, { mode: "quantiles", sizes: [5] })).rejects.toThrow(/lacks this site's 60/);
    await expect(siteOf(undefined)).rejects.toThrow(/name is undefined/);
    await expect(calibrationSite(await ofErrors(errors(20)), { name: "a" })).rejects.toThrow(/units is needed/);
    await expect(calibrationSite(ofClasses(), { name: "a" })).rejects.toThrow(/Await that first/);
  });
});

test.skipIf(!hasData)("the example calibrates three sites of Cora-ML", async () => {
  const found = [...(await runExample("federated")).matchAll(/coverage ([\d.]+)%/g)].map(([, share]) => Number(share));
  expect(found).toHaveLength(3);
  expect(Math.abs(found.reduce((a, b) => a + b) / 3 - 90)).toBeLessThan(4);
});
