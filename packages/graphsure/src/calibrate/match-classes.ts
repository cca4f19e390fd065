// Finds the class that a label means. A class is a name in a header, and a label has often been through a spreadsheet.
import { type Label, parseBoolean, parseDate, parseNumber } from "@graphsure/core";

const NONE = -1;

const folded = (text: string): string => text.normalize().trim().toLowerCase();

/** The numbers and dates that a text can be. A Date in a graph has become its milliseconds. */
function amountsOf(text: string): string[] {
  const readings = [
    parseNumber(text, "point"),
    parseNumber(text, "comma"),
    parseDate(text, "day"),
    parseDate(text, "month"),
  ];
  return readings.filter((reading) => reading !== undefined).map(String);
}

function truthOf(text: string): number | undefined {
  return parseBoolean(text) ?? (/^[01]([.,]0+)?$/.test(text) ? Number(text[0]) : undefined);
}

/** Each way to compare gives a text's keys. The first under which any class shares a key decides. */
function comparisonsFor(names: readonly string[]): ((text: string) => string[])[] {
  const truths = names.map(truthOf).join();
  // Where the true class is first, a label 1 could as well be the position of the false one.
  const truthKey = (text: string): number | undefined =>
    truths === "0,1" ? truthOf(text) : truths === "1,0" ? parseBoolean(text) : undefined;
  return [
    (text) => [text],
    (text) => [text.normalize().trim()],
    (text) => [folded(text)],
    (text) => amountsOf(text.trim()),
    (text) => [truthKey(text.trim()) ?? []].flat().map(String),
  ];
}

/** Gives the position of the one class that a label can mean, or -1 if there is none or more than one. */
export function classFinder(classes: readonly Label[]): (label: unknown) => number {
  const names = classes.map(String);
  const comparisons = comparisonsFor(names).map((keysOf) => {
    const positions = new Map<string, number>();
    for (const [at, name] of names.entries())
      for (const key of keysOf(name)) positions.set(key, (positions.get(key) ?? at) === at ? at : NONE);
    return { keysOf, positions };
  });
  const search = (text: string): number => {
    for (const { keysOf, positions } of comparisons) {
      const found = new Set(keysOf(text).flatMap((key) => positions.get(key) ?? []));
      if (found.size > 0) return found.size === 1 ? [...found][0] : NONE;
    }
    return NONE;
  };
  const known = new Map<unknown, number>();
  return (label) => {
    let position = known.get(label);
    if (position === undefined) {
      position = search(String(label instanceof Date ? label.getTime() : label));
      known.set(label, position);
    }
    return position;
  };
}

/** Names as the numbers or booleans that they spell, if all do and nothing is lost, just as a table's target is read. */
export function typedClasses(names: readonly string[]): Label[] {
  if (names.every((name) => Number.isFinite(Number(name)) && String(Number(name)) === name)) return names.map(Number);
  const truths = names.map((name) => ["false", "true"].indexOf(name.toLowerCase()));
  return truths.toSorted().join() === "0,1" ? truths.map(Boolean) : [...names];
}
