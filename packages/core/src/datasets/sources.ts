import sources from "./sources.json" with { type: "json" };

/** Where a file is published. The size and checksum are those of the download. */
export interface FileSource {
  /** OWNER/REPOSITORY/COMMIT/PATH on GitHub. */
  readonly address: string;
  readonly bytes?: number;
  readonly sha256?: string;
}

/** By the file's path in the data folder. */
export const SOURCES: Readonly<Record<string, FileSource>> = sources;
