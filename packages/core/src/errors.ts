/** Something the caller can mend: a bad file, graph or option. The message names the place, the cause and the remedy. */
export class InputError extends Error {
  override readonly name: string = "InputError";
}

/** Receives one sentence about something that did not stop the work but that the user should know. */
export type Warn = (message: string) => void;

export const warnOnConsole: Warn = (message: string): void => console.warn(`graphsure: ${message}`);

const LONGEST_QUOTE = 60;

/** A user's value for a message: shortened, with control characters escaped so that it stays text in a terminal. */
export function quote(value: unknown): string {
  if (typeof value !== "string") {
    if (Array.isArray(value) || ArrayBuffer.isView(value)) return "a list";
    return typeof value === "object" && value !== null ? "an object" : String(value).slice(0, LONGEST_QUOTE);
  }
  const short = value.length > LONGEST_QUOTE ? `${value.slice(0, LONGEST_QUOTE)}…` : value;
  return JSON.stringify(short).replace(/[\u007f-\u009f]/g, (code) => `\\u00${code.charCodeAt(0).toString(16)}`);
}

/** The first few values, quoted, and how many more there are. */
export function quoteList(values: readonly unknown[], most = 8): string {
  if (values.length === 0) return "none";
  const shown = values.slice(0, most).map(quote).join(", ");
  return values.length > most ? `${shown} and ${values.length - most} more` : shown;
}
