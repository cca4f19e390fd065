import { readdir, stat } from "node:fs/promises";
import { fileURLToPath } from "node:url";

export function fromRoot(path: string): string {
  return fileURLToPath(new URL(`../${path}`, import.meta.url));
}

/** The files at or below a path from the repository's root, in a fixed order. */
export async function filesUnder(path: string): Promise<string[]> {
  if ((await stat(fromRoot(path))).isFile()) return [path];
  const names = (await readdir(fromRoot(path))).sort();
  return (await Promise.all(names.map((name) => filesUnder(`${path}/${name}`)))).flat();
}

/** Each package's source folder. */
export async function sourceFolders(): Promise<string[]> {
  const entries = await readdir(fromRoot("packages"), { withFileTypes: true });
  return entries.filter((entry) => entry.isDirectory()).map(({ name }) => `packages/${name}/src`);
}
