import { readFileSync } from "node:fs";
import fc from "fast-check";
import { unzipSync, zipSync } from "fflate";
import { expect, test } from "vitest";
import { zlibCodec } from "../../src/node/zlib-codec.ts";
import { readPickledArray, readTensor } from "../../src/read/pickle/arrays.ts";
import { parsePickle } from "../../src/read/pickle/parse.ts";
import { bytesOf, refusal } from "../read/support.ts";
import { cutOrAltered, RUNS, unlessRefused } from "./support.ts";

const fixture = (name) => ({ name, bytes: new Uint8Array(readFileSync(new URL(`fixtures/${name}`, import.meta.url))) });
const named = (bytes) => ({ name: "x", bytes });
const STEPS = "(K)tRbh.u}cX";

test("arrays are read as NumPy and PyTorch wrote them", async () => {
  expect([...readPickledArray(fixture("split.pickle"), "train").values]).toEqual([3, 0, 70000]);
  expect([...readPickledArray(fixture("split.pickle"), "test").values]).toEqual([-1]);
  expect(await readTensor(fixture("integers.pt"), zlibCodec)).toEqual({
    shape: [2, 3],
    values: Float64Array.of(0, 1, 2, 5, -4, 2 ** 40),
  });
  expect(await readTensor(fixture("floats.pt"), zlibCodec)).toEqual({ shape: [2], values: Float64Array.of(0.5, -2) });
  expect(await refusal(readTensor(fixture("transposed.pt"), zlibCodec))).toMatch(/not one contiguous tensor/);
});

test("a call is only recorded, and is no array", () => {
  const file = named(bytesOf("cbuiltins\nprint\n(K\x01tR."));
  expect(parsePickle(file)).toEqual({ callee: "builtins.print", args: [1] });
  expect(() => readPickledArray(file, "train")).toThrow(/no array "train"/);
});

test("a pickle of too many steps is refused", () => {
  expect(() => parsePickle(named(bytesOf(`${"N".repeat(200_000)}.`)))).toThrow(/limit of 100000 steps/);
});

function expectWhole(array) {
  if (array) expect(array.values).toHaveLength(array.shape[0] * (array.shape[1] ?? 1));
}

test("a cut or altered pickle gives a whole array or an InputError", async () => {
  const { bytes } = fixture("split.pickle");
  for (let end = 0; end < bytes.length; end++)
    expect(() => parsePickle(named(bytes.subarray(0, end)))).toThrow(/cut off/);
  const property = fc.asyncProperty(cutOrAltered(bytes, STEPS), async (altered) =>
    expectWhole(await unlessRefused(() => readPickledArray(named(altered), "train"))),
  );
  await fc.assert(property, { ...RUNS, numRuns: 3000 });
});

test("a cut or altered tensor gives the same values or an InputError", async () => {
  const file = fixture("integers.pt");
  const expected = await readTensor(file, zlibCodec);
  await fc.assert(
    fc.asyncProperty(cutOrAltered(file.bytes, STEPS), async (altered) => {
      expect((await unlessRefused(() => readTensor(named(altered), zlibCodec))) ?? expected).toEqual(expected);
    }),
    RUNS,
  );
});

test("an altered description in a sound archive gives a whole array or an InputError", async () => {
  const members = unzipSync(fixture("integers.pt").bytes);
  await fc.assert(
    fc.asyncProperty(cutOrAltered(members["integers/data.pkl"], STEPS), async (altered) => {
      const bytes = zipSync({ ...members, "integers/data.pkl": altered }, { level: 0 });
      expectWhole(await unlessRefused(() => readTensor(named(bytes), zlibCodec)));
    }),
    RUNS,
  );
});
