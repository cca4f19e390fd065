import { open } from "node:fs/promises";

/** How every report starts. */
export const SIGNATURE = `<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="generator" content="Graphsure">`;

/** Whether something other than a report is there. */
export async function isForeign(path: string): Promise<boolean> {
  try {
    const file = await open(path);
    const { buffer } = await file.read(Buffer.alloc(2 * SIGNATURE.length)).finally(() => file.close());
    // Git may have changed the line ends.
    return !buffer.toString().replaceAll("\r", "").startsWith(SIGNATURE);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== "ENOENT";
  }
}
