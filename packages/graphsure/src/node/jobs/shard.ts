// Prediction in shards. A shard is the network's outputs for a range of rows. Corrections, thresholds and flags look
// across rows, so they follow once the shards are joined.
import { encodeInputs, type Graphs, InputError, itemsOf, type Warn } from "@graphsure/core";
import { createModel, type Inside, insideOf, type Model } from "../../model.ts";
import type { ModelState } from "../../model-state.ts";
import { infer, sceneFor } from "../../network.ts";
import type { RunOptions } from "../../shared-options.ts";
import { toModelFiles } from "../../store/model-files.ts";
import { plainGraphs } from "./cargo.ts";
import type { Job } from "./job.ts";
import type { Results } from "./results.ts";
import { allResults, type Runner } from "./runner.ts";
import { type Range, surroundingsOf } from "./surroundings.ts";

type Shard = Results["shard"];

/** A neighbour's exit, or a known edge's value, can reach a row from farther than any depth. */
function isDivisible({ exits, knownEdges }: ModelState): boolean {
  return !exits && !knownEdges;
}

/** GPN's head spreads its evidence over further hops. */
function hopsOf({ backbone, head }: ModelState): number {
  return Number(backbone.options.depth) + Number(head.recipe?.options?.hops ?? 0);
}

/** Combines like arrays of the shards, wherever they lie. Each holds the same number of entries for every row. */
function combined<T>(parts: readonly T[], rows: number, combine: (arrays: readonly Float64Array[]) => Float64Array): T {
  const [first] = parts;
  if (ArrayBuffer.isView(first)) return combine(parts as unknown as Float64Array[]) as T;
  if (typeof first !== "object" || first === null) return first;
  const field = (name: string): unknown =>
    name === "rows"
      ? rows
      : combined(
          parts.map((part) => part[name as keyof T]),
          rows,
          combine,
        );
  return Object.fromEntries(Object.keys(first).map((name) => [name, field(name)])) as T;
}

function rowsOf(shard: Shard, [first, end]: Range): Shard {
  return combined([shard], end - first, ([values]) => {
    const width = values.length / shard.outputs.rows;
    return values.slice(first * width, end * width);
  });
}

function joined(shards: readonly Shard[], rows: number): Shard {
  return combined(shards, rows, (arrays) => {
    const all = new (arrays[0].constructor as Float64ArrayConstructor)(
      arrays.reduce((sum, { length }) => sum + length, 0),
    );
    let at = 0;
    for (const values of arrays) {
      all.set(values, at);
      at += values.length;
    }
    return all;
  });
}

export function inferShard(model: Model, graphs: Graphs, { shard, shards }: Job<"shard">, warn: Warn): Shard {
  const { state, runtime } = insideOf(model) as Inside;
  const [{ encoding, report }, { network }] = [state, runtime];
  const items = itemsOf(graphs, { level: report.level });
  if (shard >= shards || shards > (isDivisible(state) ? items.count : 1))
    throw new InputError(`This model and these ${items.level}s have no shard ${shard + 1} of ${shards}.`);
  const inputs = encodeInputs(items, encoding, warn);
  const border = (at: number): number => Math.floor((at * items.count) / shards);
  const range: Range = [border(shard), border(shard + 1)];
  const part = shards === 1 ? { inputs, range } : surroundingsOf(items.level, inputs, range, hopsOf(state));
  try {
    const { uncertainty, ...rest } = infer(network, part.inputs, sceneFor({ items, inputs, encoding }, report.seed));
    return rowsOf({ ...rest, uncertainty: uncertainty() }, part.range);
  } finally {
    network.compute.trim(0);
  }
}

/** The model, with its network's outputs for `graphs` worked out by jobs. It must be given no other input. */
export async function inferInShards(
  runner: Runner,
  model: Model,
  graphs: Graphs,
  { shards: asked, backend }: Pick<RunOptions, "backend"> & { readonly shards?: number },
): Promise<Model> {
  const { state, runtime } = insideOf(model) as Inside;
  if (state.report.robust)
    throw new InputError("A model with a radius draws its noise where it predicts. Leave out --shards and --queue.");
  const { count } = itemsOf(graphs, { level: state.report.level });
  if (count === 0) return model;
  const wanted = asked ?? ((await runner.workers()) || 1);
  if (wanted > 1 && !isDivisible(state))
    runtime.warn("A model with exits, or one that reads known edges, is predicted in one shard.");
  const shards = isDivisible(state) ? Math.min(wanted, count) : 1;
  const [data, files] = [await runner.share(plainGraphs(graphs)), await runner.share(await toModelFiles(state))];
  const jobs = Array.from(
    { length: shards },
    (_, shard): Job<"shard"> => ({ kind: "shard", data, model: files, shard, shards, backend }),
  );
  const { uncertainty, ...rest } = joined(await allResults(runner, jobs, "shards", {}), count);
  return createModel(state, { ...runtime, inference: { ...rest, uncertainty: () => uncertainty } });
}
