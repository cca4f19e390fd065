export interface TerminalBar {
  update(value: number, fields?: object): void;
  stop(): void;
}

/** A started progress bar on standard error, or undefined where that is no terminal. `format` is cli-progress's. */
export async function terminalBar(format: string, total: number, fields: object): Promise<TerminalBar | undefined> {
  if (!process.stderr.isTTY) return undefined;
  const { SingleBar, Presets } = (await import("cli-progress")).default;
  // It sets no terminal mode, so a program that is killed leaves the terminal as it was.
  const bar = new SingleBar({ format, barsize: 24, clearOnComplete: true, linewrap: true }, Presets.shades_classic);
  bar.start(total, 0, fields);
  return bar;
}
