import { CsrBuilder, InputError, lineGraph, neighbourMeans, seededRandom, shuffled } from "@graphsure/core";
import { describe, expect, it } from "vitest";
import { aps, raps, saps } from "../src/scores/cumulative.ts";
import { isBuiltInScore } from "../src/scores/score.ts";
import { similarRows } from "../src/scores/similar.ts";
import { daps, snaps } from "../src/scores/smoothed.ts";
import {
  denseOf,
  graphOf,
  largestGap,
  listsOf,
  outputsOf,
  randomEdges,
  randomProbabilities,
  sceneFor,
  upTo,
} from "./scenes.ts";

const halves = { uniforms: () => Float64Array.of(0.5) };
const identity = { name: "identity", scores: (outputs) => outputs };
const sum = (values) => values.reduce((total, one) => total + one, 0);

function entriesOf({ rows, columns, offsets, indices, values }) {
  return Array.from({ length: rows }, (_, row) => {
    const own = new Array(columns).fill(0);
    for (let entry = offsets[row]; entry < offsets[row + 1]; entry++) own[indices[entry]] += values[entry];
    return own;
  });
}

describe("APS, RAPS and SAPS", () => {
  it.each([
    ["aps", aps(), [0.25, 0.65, 0.9]],
    ["plain aps", aps({ randomised: false }), [0.5, 0.8, 1]],
    ["raps", raps({ penalty: 0.1, freeRanks: 1 }), [0.25, 0.75, 1.1]],
    ["saps", saps({ rankWeight: 0.2 }), [0.25, 0.6, 0.8]],
    ["plain saps", saps({ randomised: false }), [0.5, 0.7, 0.9]],
  ])("%s gives the scores worked by hand", (_, score, [first, second, third]) => {
    const { values } = score.scores(outputsOf([[0.3, 0.2, 0.5]]), halves);
    expect(largestGap(values, [second, third, first])).toBeLessThan(1e-15);
  });

  it.each([1, 10, 48, 49, 300])("follow their definitions with %i classes, some tied", (columns) => {
    const random = seededRandom(columns);
    const rows = Array.from({ length: 8 }, () => Array.from({ length: columns }, () => 1 + Math.floor(20 * random())));
    const probabilities = outputsOf(rows.map((row) => row.map((mass) => mass / sum(row))));
    const scene = sceneFor(graphOf(8));
    const check = (score, define) => {
      const expected = listsOf(probabilities).flatMap((row, at) =>
        row.map((p, own) => {
          const above = row.filter((other, label) => other > p || (other === p && label < own));
          return define(sum(above), p, above.length + 1, Math.max(...row), scene.uniforms()[at]);
        }),
      );
      expect(largestGap(score.scores(probabilities, scene).values, expected)).toBeLessThan(1e-12);
    };
    check(aps(), (mass, p, _rank, _top, u) => mass + u * p);
    check(raps({ penalty: 0.03, freeRanks: 2 }), (mass, p, rank, _, u) => mass + u * p + 0.03 * Math.max(0, rank - 2));
    check(saps({ rankWeight: 0.3 }), (_mass, _p, rank, top, u) => (rank === 1 ? u * top : top + (rank - 2 + u) * 0.3));
  });

  it("at threshold 0.8, (0.6, 0.4, 0) gives one class or two, about half each, and never the third", () => {
    const sets = Array.from({ length: 2000 }, (_, seed) => {
      const { values } = aps().scores(outputsOf([[0.6, 0.4, 0]]), sceneFor(graphOf(1), { seed }));
      return Array.from(values, (score) => Number(score <= 0.8)).join("");
    });
    expect(new Set(sets)).toEqual(new Set(["100", "110"]));
    expect(Math.abs(sets.filter((set) => set === "100").length - 1000)).toBeLessThan(75);
  });

  it("scores an impossible class 1, whatever the rounded probabilities sum to", () => {
    const rounded = outputsOf([
      [0.333, 0, 0.333, 0.333],
      [0.334, 0, 0.334, 0.334],
    ]);
    const [short, long] = listsOf(aps({ randomised: false }).scores(rounded, halves));
    expect([short[1], long[1], long[3]]).toEqual([1, 1, 1]);
  });
});

describe("DAPS and SNAPS", () => {
  const graph = graphOf(5, [
    [0, 1],
    [0, 2],
    [0, 0],
  ]);
  const own = outputsOf([[0.2], [0.4], [0.8], [0.1], [0.7]]);
  const features = denseOf([
    [1, 0],
    [0, 1],
    [0, 1],
    [2, 0],
    [0, 0],
  ]);

  it("give the scores worked by hand, and leave a lone node its own", () => {
    const scene = sceneFor(graph, { features });
    for (const [score, expected] of [
      [daps(identity), 0.4],
      [snaps(identity), 0.3],
    ]) {
      const { values } = score.scores(own, scene);
      expect(values[0]).toBeCloseTo(expected, 14);
      expect(values[4]).toBe(0.7);
    }
  });

  it("give no NaN for an infinite base score", () => {
    const { values } = daps(identity).scores(
      outputsOf([[Infinity], [1], [Infinity], [1], [Infinity]]),
      sceneFor(graph),
    );
    expect([...values]).toEqual([Infinity, Infinity, Infinity, 1, Infinity]);
  });

  it.each([
    [6, 1],
    [200, 0.02],
  ])("find the nearest rows by brute force (%i features, density %f)", (width, density) => {
    const random = seededRandom(width);
    const rows = Array.from({ length: 60 }, () =>
      Array.from({ length: width }, () => (random() < density ? random() - 0.3 : 0)),
    );
    const dot = (a, b) => sum(a.map((value, at) => value * b[at]));
    const expected = rows.flatMap((a) => {
      const cosines = rows.map((b) => (a === b ? 0 : dot(a, b) / Math.sqrt(dot(a, a) * dot(b, b)) || 0));
      const least = cosines.toSorted((x, y) => y - x)[2];
      return cosines.map((cosine) => (cosine >= least && cosine > 0 ? cosine : 0));
    });
    const builder = new CsrBuilder(60, width, 60 * width);
    for (const row of rows) {
      for (const [column, value] of row.entries()) builder.add(column, value);
      builder.endRow();
    }
    for (const matrix of [denseOf(rows), builder.finish()]) {
      const scene = sceneFor(graphOf(60), { features: matrix });
      expect(largestGap(entriesOf(similarRows(scene, 3)).flat(), expected)).toBeLessThan(1e-6);
      expect(similarRows(scene, 3)).toBe(similarRows(scene, 3));
    }
  });

  it("do not depend on the order of the nodes, though most cosines tie", () => {
    const random = seededRandom(1);
    const edges = randomEdges(80, 150, random);
    const rows = Array.from({ length: 80 }, () => [0, 1, 2].map(() => Number(random() < 0.5)));
    const probabilities = listsOf(randomProbabilities(80, 4, random));
    const scoresIn = (order) => {
      const moved = graphOf(
        80,
        edges.map((ends) => ends.map((end) => order.indexOf(end))),
        { keys: order.map(String) },
      );
      const scene = sceneFor(moved, { features: denseOf(order.map((node) => rows[node])) });
      const scores = listsOf(
        snaps(aps(), { similarCount: 4 }).scores(outputsOf(order.map((node) => probabilities[node])), scene),
      );
      return order.flatMap((_, node) => scores[order.indexOf(node)]);
    };
    expect(largestGap(scoresIn([...shuffled(upTo(80), random)]), scoresIn([...upTo(80)]))).toBeLessThan(1e-12);
  });

  it("refuse no features, and too much work", () => {
    expect(() => snaps().scores(own, sceneFor(graph))).toThrow(/there are none.*daps/);
    const many = { rows: 300_000, columns: 1, values: new Float32Array(300_000).fill(1) };
    const context = { features: () => many, uniforms: () => new Float64Array(many.rows) };
    expect(() => similarRows(context, 20)).toThrow(/9.0e\+10 multiplications.*limit is 5e\+10.*daps/);
  });
});

it("a score's name, options and base make it again", () => {
  const random = seededRandom(2);
  const probabilities = randomProbabilities(30, 4, random);
  const scene = sceneFor(graphOf(30, randomEdges(30, 50, random)), { features: denseOf(listsOf(probabilities)) });
  const factories = { aps, raps, saps, daps, snaps };
  const again = ({ name, options, base }) =>
    factories[name](...(base ? [again(base)] : []), JSON.parse(JSON.stringify(options)));
  const scores = [
    aps(),
    raps(),
    raps({ freeRanks: 2 }),
    saps({ randomised: false }),
    daps(raps()),
    snaps(daps(), { similarCount: 2 }),
  ];
  for (const score of scores) {
    expect(isBuiltInScore(score)).toBe(true);
    expect(again(score).scores(probabilities, scene)).toEqual(score.scores(probabilities, scene));
  }
  expect(new Set(scores.map((score) => String(score.scores(probabilities, scene).values))).size).toBe(scores.length);
  expect(isBuiltInScore(daps(identity))).toBe(false);
});

it.each([
  [() => aps({ randomized: true }), /no option "randomized"/],
  [() => raps({ penalty: -1 }), /penalty.*-1/],
  [() => raps({ freeRanks: 1.5 }), /freeRanks/],
  [() => saps({ rankWeight: 0 }), /above 0/],
  [() => daps(aps(), { neighbourWeight: 2 }), /from 0 to 1/],
  [() => daps({ neighbourWeight: 0.2 }), /first argument/],
  [() => snaps(aps(), { neighbourWeight: 0.8 }), /sum to at most 1/],
])("refuses bad options (%#)", (make, message) => {
  expect(make).toThrow(InputError);
  expect(make).toThrow(message);
});

describe("the graphs that scores are smoothed over", () => {
  it("neighbourMeans is the weighted mean by brute force", () => {
    const random = seededRandom(3);
    const edges = randomEdges(30, 35, random);
    const neighbours = sceneFor(graphOf(30, edges), {
      weights: Float64Array.from(edges, () => 0.1 + random()),
    }).neighbours();
    const outputs = randomProbabilities(30, 3, random);
    const rows = listsOf(outputs);
    const expected = entriesOf(neighbours).flatMap((weights, row) =>
      rows[row].map((value, at) =>
        sum(weights) ? sum(weights.map((weight, other) => weight * rows[other][at])) / sum(weights) : value,
      ),
    );
    expect(largestGap(neighbourMeans(neighbours, outputs).values, expected)).toBeLessThan(1e-12);
  });

  it("lineGraph counts the nodes that two edges share, with loops and parallel edges", () => {
    for (let seed = 0; seed < 30; seed++) {
      const edges = randomEdges(6, 17, seededRandom(seed));
      const expected = edges.map((a) =>
        edges.map((b) => (a === b ? 0 : [...new Set(a)].filter((end) => b.includes(end)).length)),
      );
      expect(entriesOf(lineGraph(graphOf(6, edges, { directed: seed % 2 === 0 })))).toEqual(expected);
    }
  });

  it("at a hub each edge meets 16 others, the same in any order of the file", () => {
    const met = (leaves) => {
      const entries = entriesOf(
        lineGraph(
          graphOf(
            41,
            leaves.map((leaf) => [40, leaf]),
          ),
        ),
      );
      return leaves.map((_, leaf) => leaves.map((_, other) => entries[leaves.indexOf(leaf)][leaves.indexOf(other)]));
    };
    const inOrder = met([...upTo(40)]);
    expect(inOrder.map(sum)).toEqual(new Array(40).fill(16));
    expect(met([...shuffled(upTo(40), seededRandom(0))])).toEqual(inOrder);
  });
});
