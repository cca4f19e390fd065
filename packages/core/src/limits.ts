/** The largest inputs accepted. docs/files.md states the same figures. */
export const LIMITS = {
  nodes: 16_000_000,
  edges: 500_000_000,
  /** Graphs of one collection. */
  graphs: 1_000_000,
  smilesCharacters: 10_000,
  /** Entries of one vector attribute, and encoded features in all. */
  featureWidth: 10_000_000,
  /** Entries of one matrix: 32-bit offsets reach no further. */
  matrixEntries: 2_000_000_000,
  classes: 10_000,
  /** Bytes of one file: on disk, unpacked, and as UTF-8. 32-bit offsets reach little further. */
  fileBytes: 2_000_000_000,
  tableColumns: 100_000,
  tableCells: 500_000_000,
  cellBytes: 10_000_000,
  /** Characters of a workbook's cells, as CSV: a string holds little more. */
  workbookText: 500_000_000,
  /** Different texts in one column of a table. */
  distinctTexts: 16_000_000,
  /** MAX_THREADS in the kernels' call.h. */
  threads: 32,
} as const;
