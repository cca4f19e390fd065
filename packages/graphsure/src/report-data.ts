// What an HTML report hands to the script in its page.

/** A node, edge or graph in words. A tuple, since a report holds thousands. */
export type ShownRow = readonly [key: string, answer: string, truth: string, part: string, doubt: number];

/** Part of the graph, laid out. Ends are positions in `x` and `y`; rows are positions in `ReportData.rows`. */
export interface Picture {
  readonly x: readonly number[];
  readonly y: readonly number[];
  readonly sources: readonly number[];
  readonly targets: readonly number[];
  /** For a task on nodes or graphs. */
  readonly nodeRows?: readonly number[];
  /** For a task on edges. */
  readonly edgeRows?: readonly number[];
}

export interface ReportData {
  /** The heading of each field of a row. */
  readonly headings: readonly string[];
  readonly rows: readonly ShownRow[];
  /** What a search that finds nothing says. */
  readonly notFound: string;
  /** The doubts at the two ends of the colour scale. */
  readonly scale: readonly [least: number, most: number];
  readonly picture?: Picture;
}
