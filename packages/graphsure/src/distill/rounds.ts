// The server's two functions. It sees messages and nothing else, and keeps nothing between calls.
import {
  checkOptions,
  InputError,
  LIMITS,
  optionName,
  quote,
  quoteList,
  refuseOption,
  seededRandom,
  withDefaults,
} from "@graphsure/core";
import { evenDepths, firstWeights, mergeModels, type SiteModel, sum, weightsUpTo } from "@graphsure/early-exit";
import { openCompute } from "@graphsure/kernels";
import { GRAPH_DEFAULTS } from "../options.ts";
import { RUN_RULES, SHARED_RULES } from "../shared-options.ts";
import { agreedSubject, differenceFrom, type Subject } from "./agreement.ts";
import {
  DESCRIPTION,
  type DescriptionMessage,
  type MessageKind,
  type OpenShared,
  openShared,
  refuse,
  SHARED,
  seal,
  UPDATE,
  type UpdateMessage,
  unseal,
  weightsFromText,
  weightsToText,
} from "./messages.ts";
import { architectureOf, ROUND_DEFAULTS, ROUND_LIMITS, ROUND_RULES, type RoundSettings } from "./settings.ts";
import type { MergeRoundOptions, RoundsOptions, SharedModel } from "./types.ts";

const USUAL_EXITS = 4;

/** By the sites' names, so that the order in which they came changes no bit. */
async function unsealAll<Message extends { readonly format: string; readonly site: string }>(
  kind: MessageKind<Message>,
  given: readonly unknown[],
): Promise<Message[]> {
  if (!Array.isArray(given) || given.length === 0 || given.length > ROUND_LIMITS.sites) {
    const found = Array.isArray(given) ? given.length : quote(given);
    throw new InputError(
      `Expected a list of 1 to ${ROUND_LIMITS.sites} ${kind.noun}s, one for each site, but got ${found}.`,
    );
  }
  const messages: Message[] = [];
  for (const [position, one] of given.entries()) messages.push(await unseal(kind, one, position));
  messages.sort((a, b) => (a.site < b.site ? -1 : 1));
  const twin = messages.find(({ site }, at) => site === messages[at - 1]?.site);
  if (twin)
    throw new InputError(
      `Two ${kind.noun}s are of the site ${quote(twin.site)}. Give one for each site, and each site its own name.`,
    );
  return messages;
}

function agreeOn(sites: readonly DescriptionMessage[]): Subject {
  // The odd one out is to be named, so all are compared with a site that is like most, if there is one (Boyer and Moore).
  let [usual, lead] = [sites[0], 0];
  for (const site of sites) {
    if (lead === 0) usual = site;
    lead += differenceFrom(site.subject, usual.subject) ? -1 : 1;
  }
  for (const { site, subject } of sites) {
    const difference = differenceFrom(subject, usual.subject);
    if (difference)
      throw new InputError(
        `The site ${quote(site)} does not match the site ${quote(usual.site)}: ${difference}. Open all sites with the same target, features and other options for reading.`,
      );
  }
  const subject = agreedSubject(
    sites.map((site) => site.subject),
    sites.map((site) => site.nodes),
  );
  if (subject.classes.length < 2 || subject.classes.length > LIMITS.classes)
    throw new InputError(
      `Between them the sites have the classes ${quoteList(subject.classes)}, but there must be 2 to ${LIMITS.classes}. Check the target.`,
    );
  return subject;
}

function exitsFor(
  sites: readonly DescriptionMessage[],
  asked: number | undefined,
): { exitEvery: number; depths: number[] } {
  const byDepth = sites.toSorted((a, b) => a.depth - b.depth);
  const [shallowest, { depth: greatest }] = [byDepth[0], byDepth[byDepth.length - 1]];
  const exitEvery = asked ?? Math.min(shallowest.depth, Math.ceil(greatest / USUAL_EXITS));
  const depths = evenDepths(greatest, exitEvery);
  if (depths[0] > shallowest.depth)
    refuseOption(
      "exitEvery",
      `is ${exitEvery}, but the site ${quote(shallowest.site)} has a depth of ${shallowest.depth} and would reach no exit. Lower it`,
    );
  if (depths.length > ROUND_LIMITS.exits)
    throw new InputError(
      `An exit every ${exitEvery} steps to a depth of ${greatest} makes ${depths.length}, above the limit of ${ROUND_LIMITS.exits}. Raise ${optionName("exitEvery")}, or bring the sites' depths closer.`,
    );
  return { exitEvery, depths };
}

export async function startRounds(descriptions: readonly unknown[], options: RoundsOptions): Promise<SharedModel> {
  checkOptions("startRounds", options, ROUND_RULES);
  if (options.method === "average" && options.softLabels)
    refuseOption("softLabels", "needs the generated samples, and the method average makes none. Leave it out");
  const described = await unsealAll(DESCRIPTION, descriptions);
  const [subject, { exitEvery, depths }] = [agreeOn(described), exitsFor(described, options.exitEvery)];
  const defaults = { ...ROUND_DEFAULTS, exitEvery, ...(subject.level === "graph" && { lr: GRAPH_DEFAULTS.lr }) };
  const settings = withDefaults<RoundSettings>(defaults, options);
  const architecture = architectureOf(subject, settings);
  const size =
    settings.width * (architecture.widths.nodes + 2 * settings.width + depths.length * subject.classes.length);
  if (size > ROUND_LIMITS.weights)
    refuseOption(
      "width",
      `is ${settings.width}, which makes more than ${ROUND_LIMITS.weights} weights. Lower it, or use fewer features`,
    );

  const compute = await openCompute({ threads: 1 });
  return seal(SHARED, {
    round: 0,
    depths,
    subject,
    settings,
    sites: described.map(({ site, depth, labels, splitSha256 }) => ({
      site,
      depth: depths.findLast((own) => own <= depth) as number,
      labels,
      splitSha256,
    })),
    weights: weightsToText(firstWeights(compute, architecture, depths, settings.seed)),
    generators: weightsToText(new Map()),
  });
}

function modelIn(update: UpdateMessage, shared: OpenShared): SiteModel {
  const fail = (cause: string): never => refuse(UPDATE, update, cause);
  const { depth, labels } =
    shared.sites.find(({ site }) => site === update.site) ??
    fail(`the rounds were started with the sites ${quoteList(shared.sites.map(({ site }) => site))}`);
  if (update.round !== shared.round) fail(`it is for round ${update.round}, and this is round ${shared.round}`);
  if (update.basis !== shared.contentSha256) fail("it was made from another shared model");
  const { classes, difficulties } = update;
  if (classes.length !== shared.subject.classes.length || sum(classes) !== labels || sum(difficulties) !== labels)
    fail(`its histograms are not of ${labels} labels in ${shared.subject.classes.length} classes`);
  const [weights, wanted] = [weightsFromText(update.weights, fail), weightsUpTo(shared.weights, depth)];
  const odd = [...wanted.keys(), ...weights.keys()].find(
    (name) => weights.get(name)?.shape.join() !== wanted.get(name)?.shape.join(),
  );
  if (odd !== undefined) fail(`its weight ${quote(odd)} is missing, misshapen or not of a network of depth ${depth}`);
  return { depth, weights, classes, difficulties };
}

export async function mergeRound(
  given: unknown,
  updates: readonly unknown[],
  options: MergeRoundOptions,
): Promise<SharedModel> {
  checkOptions("mergeRound", options, { ...RUN_RULES, signal: SHARED_RULES.signal });
  options.signal?.throwIfAborted();
  const shared = await openShared(given);
  const { round, depths, subject, settings, sites } = shared;
  const models = (await unsealAll(UPDATE, updates)).map((update) => modelIn(update, shared));
  const compute = await openCompute(options);
  const job = {
    ...settings,
    compute,
    depths,
    architecture: architectureOf(subject, settings),
    random: seededRandom(settings.seed, `round ${round}`),
    signal: options.signal,
  };
  const before = { weights: shared.weights, generators: shared.generators() };
  const { weights, generators } = await mergeModels(job, before, models).finally(() => compute.trim(0));
  return seal(SHARED, {
    round: round + 1,
    depths,
    subject,
    settings,
    sites,
    weights: weightsToText(weights),
    generators: weightsToText(generators),
  });
}
