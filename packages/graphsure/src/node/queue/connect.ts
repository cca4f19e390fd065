// Opens a connection to Redis, or says within seconds why it cannot.
import { isIP } from "node:net";
import { Redis } from "ioredis";
import { QueueError } from "../../queue-error.ts";
import type { Address } from "./address.ts";

/** BullMQ's keys start with `graphsure:jobs:`. */
export const QUEUE = { name: "jobs", prefix: "graphsure" } as const;

const CONNECT_SECONDS = 4;
const RETRY_MS = 500;

const CAUSES: Readonly<Record<string, string>> = {
  ECONNREFUSED: "the connection was refused",
  ENOTFOUND: "there is no such host",
  EAI_AGAIN: "the host's name cannot be looked up",
  EHOSTUNREACH: "there is no route to the host",
  ENETUNREACH: "there is no route to the host",
  ECONNRESET: "the connection was cut",
};

/** An error of ioredis can hold its command, password and all, so only a cleaned message is kept. */
export function causeOf({ password }: Address, error: unknown): string {
  const { code = "", message = String(error) } = Object(error) as Partial<NodeJS.ErrnoException>;
  // An unknown command is quoted with its arguments, which may be cut short.
  const text = (CAUSES[code] ?? message).replace(/, with args beginning.*/s, "");
  return (password ? text.replaceAll(password, "***") : text).replace(/\p{Cc}/gu, " ").replace(/\.$/, "");
}

function refusal(address: Address, error: unknown): QueueError {
  const [{ shown, password }, { message }] = [address, error as Error];
  if (/^(WRONGPASS|NOAUTH|ERR invalid password)/.test(message))
    return new QueueError(
      `Redis at ${shown} ${password ? "refused the user or password" : "needs a password"}. Give it as redis://:PASSWORD@HOST, or in GRAPHSURE_QUEUE_PASSWORD.`,
    );
  return new QueueError(
    `Cannot reach Redis at ${shown}: ${causeOf(address, error)}. Check that it runs there, and the address in queue (--queue).`,
  );
}

/** Once open, it reconnects by itself. A command waits for that for `patienceMs`, or without it for ever. */
export async function connect(address: Address, patienceMs?: number): Promise<Redis> {
  const { host, port, db, username, password, isSecure } = address;
  let wasOpen = false;
  const redis = new Redis({
    ...{ host, port, db, username, password },
    tls: isSecure ? { servername: isIP(host) ? undefined : host } : undefined,
    lazyConnect: true,
    keepAlive: 10_000,
    maxRetriesPerRequest: null,
    commandTimeout: patienceMs,
    disconnectTimeout: 100,
    retryStrategy: () => (wasOpen ? RETRY_MS : null),
  });
  let timer: NodeJS.Timeout | undefined;
  try {
    await new Promise((resolve, reject) => {
      timer = setTimeout(reject, 1000 * CONNECT_SECONDS, new Error(`no answer came in ${CONNECT_SECONDS} seconds`));
      redis.on("error", reject);
      redis
        .connect()
        .then(() => redis.ping())
        .then(resolve, reject);
    });
  } catch (error) {
    redis.disconnect();
    throw refusal(address, error);
  } finally {
    clearTimeout(timer);
  }
  wasOpen = true;
  return redis;
}
