// The three messages between sites and the server, and their checks. Each carries a checksum of its values.
import { InputError, LIMITS, quote } from "@graphsure/core";
import { DIFFICULTY_BINS } from "@graphsure/early-exit";
import type { Snapshot } from "@graphsure/gnn";
import { z } from "zod";
import { messageText, siteNamedIn } from "../json.ts";
import { count, scalar } from "../store/conformal-schema.ts";
import { contentSha256 } from "../store/model-files.ts";
import { decodeSafetensors, encodeSafetensors } from "../store/safetensors.ts";
import { encoding } from "../store/shared-schemas.ts";
import type { Subject } from "./agreement.ts";
import { ROUND_LIMITS, ROUND_RULES, type RoundSettings } from "./settings.ts";
import type { SharedModel, SiteDescription, SiteUpdate } from "./types.ts";

export const VERSION = 1;

export type Sealed<Message> = Message & { readonly contentSha256: string };

/** A site, as the server knows it. */
export interface Participant {
  readonly site: string;
  readonly depth: number;
  /** The number of its training labels. */
  readonly labels: number;
  /** A checksum of which rows it trains and validates on. */
  readonly splitSha256: string;
}

export interface DescriptionMessage extends SiteDescription, Participant {
  readonly nodes: number;
  readonly subject: Subject;
}

export interface SharedMessage extends SharedModel {
  readonly subject: Subject;
  readonly settings: RoundSettings;
  readonly sites: readonly Participant[];
  readonly weights: string;
  readonly generators: string;
}

export interface UpdateMessage extends SiteUpdate {
  /** The checksum of the shared model that it started from. */
  readonly basis: string;
  readonly weights: string;
  readonly classes: readonly number[];
  readonly difficulties: readonly number[];
}

export interface MessageKind<Message extends { readonly format: string }> {
  readonly format: Message["format"];
  readonly noun: string;
  /** Where a sound one comes from. */
  readonly source: string;
  readonly fields: z.ZodType<Omit<Message, "format" | "version">>;
}

type Wording = Pick<MessageKind<never>, "noun" | "source">;

const site = z.string().min(1).max(ROUND_LIMITS.nameLength);
const depth = count.min(1).max(1000);
const checksum = z.string().length(64);
const participant = { site, depth, labels: count.min(1), splitSha256: checksum };

const subject = z.object({
  level: z.enum(["node", "graph"]),
  target: z.string(),
  classes: z.array(scalar).min(1).max(LIMITS.classes),
  encoding,
});

const settings = z.object(
  Object.fromEntries(
    Object.entries(ROUND_RULES).map(([name, rule]) => [name, z.custom(rule.accepts, `it must be ${rule.expected}`)]),
  ),
) as unknown as z.ZodType<RoundSettings>;

export const DESCRIPTION: MessageKind<DescriptionMessage> = {
  format: "graphsure-site-description",
  noun: "description",
  source: "the description that trainingSite gives",
  fields: z.object({ ...participant, nodes: count.min(1), subject }),
};

export const SHARED: MessageKind<SharedMessage> = {
  format: "graphsure-shared-model",
  noun: "shared model",
  source: "what startRounds or mergeRound returns",
  fields: z.object({
    round: count,
    depths: z.array(depth).min(1).max(ROUND_LIMITS.exits),
    subject,
    settings,
    sites: z.array(z.object(participant)).min(1).max(ROUND_LIMITS.sites),
    weights: z.string(),
    generators: z.string(),
  }),
};

export const UPDATE: MessageKind<UpdateMessage> = {
  format: "graphsure-site-update",
  noun: "update",
  source: "what the site's train returns for this round's shared model",
  fields: z.object({
    site,
    round: count,
    basis: checksum,
    weights: z.string(),
    classes: z.array(count).max(LIMITS.classes),
    difficulties: z.array(count).length(DIFFICULTY_BINS),
    validationLoss: z.number().optional(),
  }),
};

export async function seal<Message extends { readonly format: string }>(
  { format }: MessageKind<Message>,
  fields: Omit<Message, "format" | "version">,
): Promise<Sealed<Message>> {
  // Through JSON, so that it shares nothing with its maker and is the same here as after its journey.
  const message = JSON.parse(JSON.stringify({ format, version: VERSION, ...fields }));
  return { ...message, contentSha256: await contentSha256(message) };
}

/** `cause` has no remedy of its own. `position` names a message that does not name its site. */
export function refuse({ noun, source }: Wording, message: unknown, cause: string, position?: number): never {
  const { site: name } = Object(message);
  const place = position === undefined ? "" : ` at position ${position}`;
  const whose = typeof name === "string" ? ` of the site ${quote(name)}` : place;
  throw new InputError(`The ${noun}${whose} is refused: ${cause}. Give ${source}.`);
}

function parsed(kind: Wording, sent: string | Uint8Array, position?: number): unknown {
  const text = messageText(sent) ?? "";
  try {
    return JSON.parse(text);
  } catch {
    return refuse(
      kind,
      kind === SHARED ? {} : { site: siteNamedIn(text) },
      "it is cut off, or is not JSON in UTF-8",
      position,
    );
  }
}

export async function unseal<Message extends { readonly format: string }>(
  kind: MessageKind<Message>,
  sent: unknown,
  position?: number,
): Promise<Sealed<Message>> {
  const given = typeof sent === "string" || sent instanceof Uint8Array ? parsed(kind, sent, position) : sent;
  const fail = (cause: string): never => refuse(kind, given, cause, position);
  if (given instanceof Promise) fail("it is a promise that was not awaited");
  const { format, version, contentSha256: claimed } = Object(given);
  if (format !== kind.format) fail(`its format is ${quote(format)}, not ${quote(kind.format)}`);
  if (version !== VERSION) fail(`its version is ${quote(version)}, and this release reads version ${VERSION}`);
  const { data, error } = kind.fields.safeParse(given);
  if (error) fail(`it is damaged at ${quote(error.issues[0].path.join("."))}: ${error.issues[0].message}`);
  const message = { format, version, ...data, contentSha256: claimed };
  if (claimed !== (await contentSha256(message)))
    fail("it has changed since it was made, for its checksum does not match");
  return message as unknown as Sealed<Message>;
}

/** Arguments of one call, well within any engine's limit. */
const BYTES_AT_ONCE = 8192;

/** Safetensors, in base64. */
export function weightsToText(weights: Snapshot): string {
  const [bytes, pieces]: [Uint8Array, string[]] = [encodeSafetensors(weights), []];
  for (let at = 0; at < bytes.length; at += BYTES_AT_ONCE)
    pieces.push(Reflect.apply(String.fromCharCode, null, bytes.subarray(at, at + BYTES_AT_ONCE)));
  return btoa(pieces.join(""));
}

export function weightsFromText(text: string, fail: (cause: string) => never): Snapshot {
  try {
    const characters = atob(text);
    const bytes = new Uint8Array(characters.length);
    for (let at = 0; at < bytes.length; at++) bytes[at] = characters.charCodeAt(at);
    return decodeSafetensors(bytes);
  } catch {
    return fail("its weights are cut off, or are not all finite numbers");
  }
}

export interface OpenShared extends Omit<Sealed<SharedMessage>, "weights" | "generators"> {
  readonly weights: Snapshot;
  generators(): Snapshot;
}

export async function openShared(given: unknown): Promise<OpenShared> {
  const message = await unseal(SHARED, given);
  const read = (text: string): Snapshot => weightsFromText(text, (cause) => refuse(SHARED, message, cause));
  return { ...message, weights: read(message.weights), generators: () => read(message.generators) };
}
