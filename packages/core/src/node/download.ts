import { setTimeout as sleep } from "node:timers/promises";
import type { FileSource } from "../datasets/sources.ts";
import { InputError } from "../errors.ts";
import { LIMITS } from "../limits.ts";
import { concatenate } from "../read/compression.ts";
import { sha256 } from "./cache.ts";
import { type TerminalBar, terminalBar } from "./terminal-bar.ts";

export interface Patience {
  readonly attempts: number;
  /** How long the server may send nothing. */
  readonly silenceMs: number;
  /** Before the second attempt; it doubles for each further one. */
  readonly pauseMs: number;
}

const PATIENCE: Patience = { attempts: 3, silenceMs: 30_000, pauseMs: 500 };

/** A failure that asking again will not mend. */
class Refused extends Error {}

export function isIntact(bytes: Uint8Array, source: FileSource): boolean {
  return source.sha256 === undefined || sha256(bytes) === source.sha256;
}

async function attempt(url: string, source: FileSource, silenceMs: number): Promise<Uint8Array> {
  const controller = new AbortController();
  const timer = setTimeout(
    () => controller.abort(new Error(`the server sent nothing for ${silenceMs / 1000} s`)),
    silenceMs,
  );
  let bar: TerminalBar | undefined;
  try {
    const { ok, status, headers, body } = await fetch(url, { signal: controller.signal });
    const passing = status >= 500 || status === 408 || status === 429;
    if (!ok || !body) throw new (passing ? Error : Refused)(`the server answered ${status}`);
    const total = source.bytes ?? Number(headers.get("content-length"));
    bar = await terminalBar("{bar} {percentage}%  {file}", total, { file: url.slice(url.lastIndexOf("/") + 1) });
    const most = source.bytes ?? LIMITS.fileBytes;
    const reader = body.getReader();
    const parts: Uint8Array[] = [];
    let length = 0;
    for (let part = await reader.read(); !part.done; part = await reader.read()) {
      timer.refresh();
      length += part.value.length;
      if (length > most) throw new Refused(`it is longer than the expected ${most} bytes`);
      parts.push(part.value);
      bar?.update(length);
    }
    const bytes = concatenate(parts);
    if (!isIntact(bytes, source)) throw new Error("it fails its checksum");
    return bytes;
  } finally {
    clearTimeout(timer);
    controller.abort();
    bar?.stop();
  }
}

/** The checked content. `remedy` ends the message of a failure. */
export async function download(
  url: string,
  source: FileSource,
  remedy: string,
  { attempts, silenceMs, pauseMs }: Patience = PATIENCE,
): Promise<Uint8Array> {
  for (let tried = 1; ; tried++) {
    try {
      return await attempt(url, source, silenceMs);
    } catch (error) {
      if (error instanceof Refused || tried === attempts) {
        // fetch keeps the system's reason in the cause.
        const { message, cause } = error as Error & { cause?: Error };
        throw new InputError(`Cannot download ${url}: ${cause?.message || message}. ${remedy}`, { cause: error });
      }
      await sleep(pauseMs * 2 ** (tried - 1));
    }
  }
}
