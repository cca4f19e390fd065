// A checkpoint as one file: a line with the format and the checksum of the rest, a line of JSON, then safetensors.
import { snapshotUnder, type TrainerState, withPrefix } from "@graphsure/gnn";
import type { RunIdentity } from "../large/run-identity.ts";
import { sha256 } from "./model-files.ts";
import { decodeSafetensors, encodeSafetensors } from "./safetensors.ts";

export interface Checkpoint {
  readonly identity: RunIdentity;
  /** Each run of the trainer that has ended an epoch. */
  readonly stages: ReadonlyMap<string, TrainerState>;
}

interface Description {
  readonly identity: RunIdentity;
  readonly stages: readonly [name: string, Pick<TrainerState, "tally" | "carried">][];
}

const FORMAT = "graphsure-checkpoint 1";
const TENSORS = ["weights", "bestWeights", "moments"] as const;
const NEWLINE = 0x0a;

function withLine(line: string, rest: Uint8Array): Uint8Array {
  const head = new TextEncoder().encode(`${line}\n`);
  const bytes = new Uint8Array(head.length + rest.length);
  bytes.set(head);
  bytes.set(rest, head.length);
  return bytes;
}

function firstLine(bytes: Uint8Array): [line: string, rest: Uint8Array] {
  const end = Math.max(0, bytes.indexOf(NEWLINE));
  return [new TextDecoder().decode(bytes.subarray(0, end)), bytes.subarray(end + 1)];
}

export async function encodeCheckpoint({ identity, stages }: Checkpoint): Promise<Uint8Array> {
  const description: Description = {
    identity,
    stages: Array.from(stages, ([name, { tally, carried }]) => [name, { tally, carried }]),
  };
  const tensors = [...stages].flatMap(([name, state]) =>
    TENSORS.flatMap((kind) => [...withPrefix(`${name}/${kind}/`, state[kind])]),
  );
  const body = withLine(JSON.stringify(description), encodeSafetensors(new Map(tensors)));
  return withLine(`${FORMAT} ${await sha256(body)}`, body);
}

/** Undefined for anything but a whole checkpoint of this format. */
export async function decodeCheckpoint(bytes: Uint8Array): Promise<Checkpoint | undefined> {
  const [seal, body] = firstLine(bytes);
  if (seal !== `${FORMAT} ${await sha256(body)}`) return undefined;
  const [text, rest] = firstLine(body);
  try {
    const [{ identity, stages }, tensors] = [JSON.parse(text) as Description, decodeSafetensors(rest)];
    const states = stages.map(([name, numbers]): [string, TrainerState] => {
      const [weights, bestWeights, moments] = TENSORS.map((kind) => snapshotUnder(`${name}/${kind}/`, tensors));
      return [name, { ...numbers, weights, bestWeights, moments }];
    });
    return { identity, stages: new Map(states) };
  } catch {
    return undefined;
  }
}
