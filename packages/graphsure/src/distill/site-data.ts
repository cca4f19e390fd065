// A site's graph and labels: first as it reads them alone, then in the features and classes that all sites agreed on.
import {
  byPart,
  encodeInputs,
  type Graphs,
  InputError,
  quote,
  quoteList,
  type Target,
  type Warn,
} from "@graphsure/core";
import type { FitOptions } from "../options.ts";
import { type Prepared, prepare, rowIdentities } from "../prepare.ts";
import { sha256 } from "../store/model-files.ts";
import { differenceFrom, type Subject } from "./agreement.ts";

export interface SiteData {
  readonly site: string;
  readonly prepared: Prepared;
  readonly subject: Subject;
  /** Names the training and the validation rows, in whatever order the graph has them. */
  readonly visibleRows: string;
}

/** What one site lacks, another may teach. */
const OF_MISSING_CLASSES = /^(No training or|All training and) validation /;

export function readSite(site: string, input: Graphs, options: FitOptions, warn: Warn): SiteData {
  const prepared = prepare(input, { ...options, shared: undefined }, (message) => {
    if (!OF_MISSING_CLASSES.test(message)) warn(message);
  });
  const { items, target, encoding, inputs } = prepared;
  if (items.level === "edge" || target.task !== "classification")
    throw new InputError(
      `The site ${quote(site)} has a ${target.task} task on ${items.level}s, but sites train together only for one class of each node or graph. If the numbers in ${quote(target.name)} are classes, set task to classification.`,
    );
  const { train, validation } = target.split.rows;
  const identity = rowIdentities(items, inputs);
  return {
    site,
    prepared,
    subject: {
      level: items.level,
      target: target.name,
      classes: target.classes.slice(0, target.learntClasses),
      encoding,
    },
    visibleRows: JSON.stringify([train, validation].map((rows) => Array.from(rows, (row) => identity(row)).sort())),
  };
}

export function splitSha256({ visibleRows }: SiteData): Promise<string> {
  return sha256(new TextEncoder().encode(visibleRows));
}

/** Another split could calibrate on labels that shaped the weights. */
export function refuseSplit(site: string): never {
  throw new InputError(
    `The site ${quote(site)} has other training or validation rows than when the rounds began, so labels that shaped the model could calibrate it. Give it the same graph, split and seed as then.`,
  );
}

function withClasses(target: Target, agreed: Subject["classes"]): Target {
  const own = new Map(target.classes.map((label) => [String(label), label]));
  const names = [...new Set([...agreed.map(String), ...own.keys()])];
  const places = target.classes.map((label) => names.indexOf(String(label)));
  const labels = byPart((part) => ({
    ...target.labels[part],
    values: target.labels[part].values.map((value) => places[value]),
  }));
  return {
    ...target,
    classes: names.map((name, at) => own.get(name) ?? agreed[at]),
    learntClasses: agreed.length,
    labels: labels as Target["labels"],
  };
}

export function asAgreed({ site, prepared, subject }: SiteData, agreed: Subject, warn: Warn): Prepared {
  const known = new Set(agreed.classes.map(String));
  const unknown = subject.classes.filter((label) => !known.has(String(label)));
  const difference =
    differenceFrom(subject, agreed) ?? (unknown.length > 0 && `it has the new classes ${quoteList(unknown)}`);
  if (difference)
    throw new InputError(
      `The site ${quote(site)} does not match the shared model: ${difference}. Give it the same graph and options as when the rounds began.`,
    );
  const target = withClasses(prepared.target, agreed.classes);
  const unseen = target.classes.slice(target.learntClasses);
  if (unseen.length > 0)
    warn(`No site trains or validates on the class ${quoteList(unseen)}, so the model gives it probability 0.`);
  return {
    ...prepared,
    target,
    encoding: agreed.encoding,
    inputs: encodeInputs(prepared.items, agreed.encoding, warn),
  };
}
