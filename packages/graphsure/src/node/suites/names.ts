// Apart from the catalogue, so that the command line can name the suites without loading them.
export const SUITE_NAMES = ["heterophilic", "long-range", "conformal", "intervals", "shift"] as const;

export type SuiteName = (typeof SUITE_NAMES)[number];

export function isSuiteName(name: string): name is SuiteName {
  return SUITE_NAMES.includes(name as SuiteName);
}
