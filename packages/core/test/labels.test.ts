import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { smallGraph } from "../../../test/support/graphs.ts";
import { itemsOf, PARTS, readTarget, splitRows, warnOfGiveaways } from "../src/internal.ts";

const splitNodes = (items, labelled, split, seed) => splitRows(items, labelled, { split, seed });
const range = (count) => Int32Array.from({ length: count }, (_, at) => at);
const graphWith = (count, attributes) =>
  itemsOf(smallGraph([], Object.fromEntries([...range(count)].map((at) => [`n${at}`, attributes(at)]))));
const sizes = ({ rows }) => PARTS.map((part) => rows[part].length);
const ignore = () => {};

describe("splits", () => {
  it("share out every node once, to within one of each share", () => {
    const sharesOut = (count, seed) => {
      const split = splitNodes({ roles: {} }, range(count), "20/10/35/35", seed);
      expect(Int32Array.from(PARTS.flatMap((part) => [...split.rows[part]])).sort()).toEqual(range(count));
      for (const [at, share] of [0.2, 0.1, 0.35, 0.35].entries())
        expect(Math.abs(sizes(split)[at] - share * count)).toBeLessThan(1);
      expect(sizes(split)[0]).toBeGreaterThan(0);
    };
    fc.assert(fc.property(fc.integer({ min: 1, max: 300 }), fc.nat(), sharesOut), { seed: 1 });
  });

  it("are uniform over seeds", () => {
    const counts = new Map();
    for (let seed = 0; seed < 12_000; seed++) {
      const { rows: nodes } = splitNodes({ roles: {} }, range(4), [25, 25, 25, 25], seed);
      const order = PARTS.map((part) => nodes[part][0]).join("");
      counts.set(order, (counts.get(order) ?? 0) + 1);
    }
    expect(counts.size).toBe(24);
    // The 99.9% point of chi-squared with 23 degrees of freedom.
    expect([...counts.values()].reduce((sum, count) => sum + (count - 500) ** 2 / 500, 0)).toBeLessThan(49.7);
  });

  it("halve a public split's test part", () => {
    const graph = {
      ...graphWith(20, (at) => ({ s: at < 6 ? "train" : at < 9 ? "validation" : "test" })),
      roles: { splits: ["s"] },
    };
    const split = splitNodes(graph, range(20), undefined, 0);
    expect([split.rows.train, sizes(split)]).toEqual([range(6), [6, 3, 6, 5]]);
    expect(() => splitNodes(graph, range(20), "public:1", 0)).toThrow(/the public splits 0 to 0/);
  });

  it.each(["60/20/20", "20/10/35/30", "0/20/40/40", "a/b/c/d", "110/-10/0/0", "50//25/25", ""])(
    "refuse %j",
    (split) => {
      expect(() => splitNodes({ roles: {} }, range(9), split, 0)).toThrow(/four shares .* add up to 100/);
    },
  );
});

describe("targets", () => {
  const read = (label, options = {}, warn = ignore) =>
    readTarget(
      graphWith(100, (at) => ({ y: label(at) })),
      { target: "y", seed: 0, ...options },
      warn,
    );

  it.each([
    ["text", (at) => `c${[10, 2][at % 2]}`, "classification", ["c2", "c10"]],
    ["booleans", (at) => at % 2 === 0, "classification", [false, true]],
    ["few whole numbers", (at) => (at % 3) * 5 - 5, "classification", [-5, 0, 5]],
    ["many whole numbers", (at) => at, "regression", []],
    ["fractions", (at) => (at % 2) + 0.5, "regression", []],
  ])("of %s", (_, label, task, classes) => {
    expect(read(label)).toMatchObject({ task, classes });
  });

  it("follow the task that is asked for, and skip nodes without a label", () => {
    const { task, labels } = read((at) => (at % 2 ? undefined : String(at % 4)), {
      task: "regression",
      split: "100/0/0/0",
    });
    expect([task, labels.train.rows.length, [...labels.train.values.subarray(0, 2)]]).toEqual([
      "regression",
      50,
      [0, 2],
    ]);
    expect(() => read((at) => (at === 7 ? "n/a" : "1"), { task: "regression" })).toThrow(/node "n7" has "n\/a"/);
  });

  it("put a class that training never sees after the others", () => {
    const [held] = read(() => "b").split.rows.calibration;
    const warnings = [];
    expect(
      read(
        (at) => (at === held ? "a" : "bc"[at % 2]),
        {},
        (message) => warnings.push(message),
      ),
    ).toMatchObject({ classes: ["b", "c", "a"], learntClasses: 2 });
    expect(warnings).toEqual([expect.stringMatching(/class "a"/)]);
  });

  it("must be named, present and single", () => {
    expect(() => read(() => 1, { target: undefined })).toThrow(/Name the node attribute.*"y"/);
    expect(() => read(() => null)).toThrow(/No node has a value/);
    expect(() => read(() => [1, 2])).toThrow(/cannot be a multi-label target: node "n0" has 2/);
    expect(() => read(() => [1, 2], { task: "regression" })).toThrow(/holds vectors/);
  });
});

it.each([
  [
    "classes",
    (at) => ({ y: "abc"[at % 3], copy: "abc"[at % 3], code: at % 3, coarse: at % 3 === 0, free: at }),
    ["copy", "code"],
  ],
  [
    "values",
    (at) => ({
      y: Math.sin(at),
      copy: Math.sin(at),
      code: 32 + 1.8 * Math.sin(at),
      coarse: Math.sin(at) > 0,
      free: at,
    }),
    ["copy", "code"],
  ],
])("warns of features that give away %s", (_, attributes, expected) => {
  const graph = graphWith(90, attributes);
  const named = [];
  warnOfGiveaways(
    graph,
    ["copy", "code", "coarse", "free"],
    readTarget(graph, { target: "y", seed: 0 }, ignore),
    (message) => named.push(/"(\w+)"/.exec(message)[1]),
  );
  expect(named).toEqual(expected);
});
