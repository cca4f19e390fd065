// Writes a case's encoded inputs for the peer, so that both sides multiply the same matrices.
import { mkdirSync, writeFileSync } from "node:fs";
import { isCsr } from "@graphsure/core";
import { fromRoot } from "../../scripts/paths.ts";
import { CASES, TURN_MILLISECONDS } from "./cases.ts";
import { openSession } from "./session.ts";

/** Returns the folder: case.json, and one raw file for each array. */
export async function writePeerInputs(name: string): Promise<string> {
  const { prepared, design } = await openSession(name, {});
  const { adjacency, features, starts } = prepared.inputs;
  const { backbone, head, readout } = design.architecture;
  const folder = fromRoot(`build/benchmarks/speed-inputs/${name.replace(" ", "-")}`);
  const arrays = {
    "offsets.int32": adjacency.offsets,
    "indices.int32": adjacency.indices,
    "weights.float32": adjacency.values,
    "features.float32": features.values,
    ...(isCsr(features) && { "feature-offsets.int32": features.offsets, "feature-indices.int32": features.indices }),
    "starts.int32": starts,
    "rows.int32": design.labels.train.rows,
    "labels.float64": design.labels.train.values,
  };
  const about = {
    ...backbone.options,
    ...design.settings,
    model: CASES[name].options.model,
    level: readout.level,
    task: prepared.target.task,
    inputs: features.columns,
    outputs: head.inputs,
    milliseconds: TURN_MILLISECONDS,
  };
  mkdirSync(folder, { recursive: true });
  for (const [file, values] of Object.entries(arrays)) writeFileSync(`${folder}/${file}`, values);
  writeFileSync(`${folder}/case.json`, JSON.stringify(about));
  return folder;
}
