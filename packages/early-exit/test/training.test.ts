import { makeHead } from "@graphsure/gnn";
import { openCompute } from "@graphsure/kernels";
import * as tf from "@tensorflow/tfjs-core";
import { describe, expect, it } from "vitest";
import { evenDepths, exitDepths } from "../src/ladder.ts";
import { adaLoss } from "../src/training/ada-loss.ts";
import { chainMembers, publishedMembers } from "../src/training/chain.ts";
import { leavingShare, rehearsal } from "../src/training/rehearsal.ts";

const near = (values) => values.map((value) => expect.closeTo(value, 5));

describe("AdaLoss", () => {
  it("weighs the losses 2, 1 and 0.5 by 0.2875, 0.525 and 1, and follows a moving average", () => {
    const weigh = adaLoss();
    expect(weigh([2, 1, 0.5])).toEqual(near([0.2875, 0.525, 1]));
    expect(weigh([2, 1, 5.5])).toEqual(near([0.525, 1, 1]));
    expect(adaLoss(1)([2, 1, 0])).toEqual([1, 1, 1]);
  });

  it("without floor or memory descends the sum of logarithms, whatever the scale of one loss", async () => {
    (await openCompute({ threads: 1 })).run(() =>
      tf.tidy(() => {
        const point = tf.tensor1d([0.3, -1.2]);
        const lossesAt = (x, scale) =>
          [1, 2, 3].map((centre) => tf.mul(tf.sum(tf.square(tf.sub(x, centre))), centre === 2 ? scale : 1));
        const ofLogs = [
          ...tf
            .grad((x) => tf.addN(lossesAt(x, 1).map((loss) => tf.log(loss))))(point)
            .dataSync(),
        ];
        for (const scale of [1, 50]) {
          const values = lossesAt(point, scale).map((loss) => loss.dataSync()[0]);
          const weights = adaLoss(0, 0)(values);
          const weighed = tf.grad((x) => tf.addN(lossesAt(x, scale).map((loss, at) => tf.mul(loss, weights[at]))));
          expect([...weighed(point).dataSync()].map((slope) => slope / Math.min(...values))).toEqual(near(ofLogs));
        }
      }),
    );
  });
});

describe("EANN", () => {
  it("doubles the depth, keeps the strict running minima, and adds up the costs", () => {
    const members = chainMembers(3, 8, 2);
    expect(members.map(({ depths }) => depths)).toEqual([[2], [2, 4], [2, 4, 6, 8]]);
    expect(exitDepths(members)).toEqual([2, 4, 6, 8, 10, 12, 14]);
    const published = publishedMembers(members, [5, 5, 3, 6, 4, 2, 2.5]);
    expect(published.map(({ depths }) => depths)).toEqual([[2], [4], [6]]);
    expect(exitDepths(published)).toEqual([2, 6, 12]);
    expect(publishedMembers(members, [1, 2, 2, 2, 2, 2, 2])).toEqual([{ prefix: "members.0.", depths: [2] }]);
    expect(evenDepths(7, 3)).toEqual([3, 6, 7]);
  });

  it("with members that are of use past half their depth, never costs more than three times the best network", () => {
    const members = chainMembers(7, 128, 1);
    const losses = members.flatMap(({ depths }, at) =>
      depths.map((depth) => (at === 0 || 2 * depth > depths.length ? 1 / depth : 9)),
    );
    const published = publishedMembers(members, losses);
    const [costs, matched] = [exitDepths(published), published.flatMap(({ depths }) => depths)];
    const inflations = matched.slice(0, -1).map((depth, at) => (costs[at + 1] - 1) / depth);
    expect(Math.max(...inflations)).toBeLessThanOrEqual(3);
    expect(Math.max(...inflations)).toBeGreaterThan(2.9);
  });
});

describe("the rehearsal of freezing", () => {
  it("finds the share that gives a mean depth, or the nearest", () => {
    // 2 + 2 / 2 + 4 / 4
    expect(leavingShare([2, 4, 8], 4)).toBeCloseTo(0.5, 3);
    expect([8, 50].map((depth) => leavingShare([2, 4, 8], depth))).toEqual([0, 0]);
    expect(leavingShare([2, 4, 8], 2)).toBeCloseTo(1, 3);
    expect(leavingShare([2, 4, 8], 2)).toBeLessThan(1);
  });

  it("freezes the surest of the running nodes for good, and treats equal ones alike", () => {
    const head = makeHead({ kind: "softmax", learnt: 2, classes: 2 });
    const logits = (...margins) => Float32Array.from(margins.flatMap((margin) => [0, margin]));
    const goingOn = rehearsal(head, 0.5);
    expect([...goingOn(logits(3, 0.1, -4, 1))]).toEqual([0, 1, 0, 1]);
    expect([...goingOn(logits(0, 2, 0, 1))]).toEqual([0, 0, 0, 1]);
    expect([...goingOn(logits(0, 0, 0, 9))]).toEqual([0, 0, 0, 1]);
    expect([...rehearsal(head, 0.5)(logits(1, 1, 1, 1))]).toEqual([1, 1, 1, 1]);
  });

  it("takes a value for sure once it has stopped changing", () => {
    const goingOn = rehearsal(makeHead({ kind: "value", mean: 10, deviation: 2 }), 0.34);
    expect([...goingOn(Float32Array.of(0, 1, 5, -2))]).toEqual([0, 1, 1, 1]);
    expect([...goingOn(Float32Array.of(9, 0, 5.1, 1))]).toEqual([0, 1, 0, 1]);
  });
});
