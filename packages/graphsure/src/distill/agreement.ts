// How sites come to read their graphs alike, from each one's encoding and the names of its classes.
import {
  type FeatureEncoding,
  type InputEncoding,
  type Label,
  type NumericEncoding,
  quote,
  quoteList,
  totalWidth,
} from "@graphsure/core";
import { sum } from "@graphsure/early-exit";

/** What is predicted, and from what. */
export interface Subject {
  readonly level: "node" | "graph";
  readonly target: string;
  /** Those met in training or validation. */
  readonly classes: readonly Label[];
  readonly encoding: InputEncoding;
}

const derivedOf = (feature: FeatureEncoding): NumericEncoding["derived"] =>
  feature.kind === "numeric" ? feature.derived : undefined;

const nameOf = (feature: FeatureEncoding): string => feature.attribute ?? `(${derivedOf(feature) ?? "structure"})`;

/** The width of the sums over edges follows from the categories that all sites have between them. */
const isEdgeSums = (feature: FeatureEncoding): boolean => derivedOf(feature)?.startsWith("edges") ?? false;

function formOf(feature: FeatureEncoding): string {
  if (feature.kind === "category") return "text";
  return feature.width === 1 || isEdgeSums(feature) ? "numbers" : `vectors of ${feature.width} numbers`;
}

function featureDifference(
  noun: string,
  own: readonly FeatureEncoding[] = [],
  other: readonly FeatureEncoding[] = [],
): string | undefined {
  const forms = new Map(other.map((feature) => [nameOf(feature), formOf(feature)]));
  const names = own.map(nameOf);
  if (names.length !== other.length || !other.every((feature) => names.includes(nameOf(feature))))
    return `its ${noun}s are ${quoteList(names)}, not ${quoteList([...forms.keys()])}`;
  const odd = own.find((feature) => formOf(feature) !== forms.get(nameOf(feature)));
  return odd && `its ${noun} ${quote(nameOf(odd))} holds ${formOf(odd)}, not ${forms.get(nameOf(odd))}`;
}

/** Why one network cannot serve both, if it cannot. Classes, categories, means and scales may differ. */
export function differenceFrom(own: Subject, other: Subject): string | undefined {
  const settingsOf = ({ level, target, encoding }: Subject): Record<string, string | null> => ({
    level,
    target,
    direction: encoding.direction,
    weight: encoding.weight?.attribute ?? null,
  });
  const [mine, theirs] = [own, other].map(settingsOf);
  const odd = Object.keys(mine).find((name) => mine[name] !== theirs[name]);
  if (odd) return `its ${odd} is ${quote(mine[odd])}, not ${quote(theirs[odd])}`;
  return (
    featureDifference("edge feature", own.encoding.edgeFeatures, other.encoding.edgeFeatures) ??
    featureDifference("feature", own.encoding.features, other.encoding.features)
  );
}

function meanBy<T>(parts: readonly T[], sizes: readonly number[], figureOf: (part: T) => number): number {
  return sum(parts.map((part, at) => sizes[at] * figureOf(part))) / sum(sizes);
}

/** The mean and deviation of all sites' rows together. A vector that is sparse at any site stays sparse. */
function pooledNumeric(parts: readonly NumericEncoding[], sizes: readonly number[]): NumericEncoding {
  const common = { ...parts[0], marksMissing: parts.some(({ marksMissing }) => marksMissing) };
  if (parts.some(({ means }) => !means)) {
    const ofSparse = sizes.map((size, at) => (parts[at].means ? 0 : size));
    return { ...common, means: null, scales: [Math.sqrt(meanBy(parts, ofSparse, ({ scales }) => scales[0] ** 2))] };
  }
  const meanAt = ({ means }: NumericEncoding, column: number): number => (means as number[])[column];
  const means = common.scales.map((_, column) => meanBy(parts, sizes, (part) => meanAt(part, column)));
  const scales = means.map((mean, column) => {
    // A scale of 1 is that of a flag or a constant, and no deviation.
    const within = ({ scales }: NumericEncoding): number => (scales[column] === 1 ? 0 : scales[column] ** 2);
    const deviation = Math.sqrt(meanBy(parts, sizes, (part) => within(part) + (meanAt(part, column) - mean) ** 2));
    return parts.every((part) => within(part) === 0) ? Math.max(1, deviation) : deviation;
  });
  return { ...common, means, scales };
}

function pooledFeatures(
  lists: readonly (readonly FeatureEncoding[])[],
  sizes: readonly number[],
  edgeWidth = 0,
): FeatureEncoding[] {
  return lists[0].map((first) => {
    const parts = lists.map((list) => list.find((feature) => nameOf(feature) === nameOf(first)));
    if (first.kind === "category")
      return {
        ...first,
        categories: [...new Set((parts as (typeof first)[]).flatMap((part) => part.categories))].sort(),
      };
    if (!isEdgeSums(first)) return pooledNumeric(parts as NumericEncoding[], sizes);
    // Each site summed its own encoding of the edges, so its figures say nothing of the agreed one.
    const width = first.derived === "edges" ? edgeWidth : 2 * edgeWidth;
    return { ...first, width, means: null, scales: [1] };
  });
}

/** For subjects that have no `differenceFrom` one another. `sizes` are the sites' numbers of nodes. */
export function agreedSubject(subjects: readonly Subject[], sizes: readonly number[]): Subject {
  const [{ level, target, encoding: first }, encodings] = [subjects[0], subjects.map(({ encoding }) => encoding)];
  const edgeFeatures = pooledFeatures(
    encodings.map((own) => own.edgeFeatures ?? []),
    sizes,
  );
  const features = pooledFeatures(
    encodings.map((own) => own.features),
    sizes,
    totalWidth(edgeFeatures),
  );
  const weight = first.weight && { ...first.weight, mean: meanBy(encodings, sizes, (own) => own.weight?.mean ?? 1) };
  // By text, since a table whose classes all happen to be numerals is read as numbers.
  const classes = new Map(
    subjects.flatMap((subject) => subject.classes.map((label) => [String(label), label] as const)),
  );
  return {
    level,
    target,
    classes: [...classes.keys()]
      .sort(new Intl.Collator("en", { numeric: true }).compare)
      .map((name) => classes.get(name) as Label),
    encoding: { ...first, weight, features, ...(edgeFeatures.length > 0 && { edgeFeatures }) },
  };
}
