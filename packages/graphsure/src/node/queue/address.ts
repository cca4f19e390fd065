// A queue's URL. No message here or elsewhere repeats more of it than `shown`.
import { refuseOption } from "@graphsure/core";

export interface Address {
  readonly host: string;
  readonly port: number;
  readonly db: number;
  readonly isSecure: boolean;
  readonly username?: string;
  readonly password?: string;
  /** The URL without its user and password. */
  readonly shown: string;
}

const DEFAULT_PORT = 6379;

function refuse(): never {
  return refuseOption(
    "queue",
    "must be redis://[USER:PASSWORD@]HOST[:PORT][/DATABASE], or rediss:// for TLS. In a password, write / ? # and % as %2F, %3F, %23 and %25",
  );
}

function decoded(part: string): string | undefined {
  try {
    return decodeURIComponent(part) || undefined;
  } catch {
    return refuse();
  }
}

export function parseAddress(text: string): Address {
  if (!URL.canParse(text)) refuse();
  const url = new URL(text);
  const { protocol, host, hostname, port, pathname, search, hash } = url;
  if (!/^rediss?:$/.test(protocol) || !hostname || !/^(\/\d{0,5})?$/.test(pathname) || search || hash) refuse();
  // As in redis-cli, a lone word before the @ is the password.
  const [username, password] = url.password || text.includes(":@") ? [url.username, url.password] : ["", url.username];
  return {
    host: hostname.replace(/^\[(.*)\]$/, "$1"),
    port: port ? Number(port) : DEFAULT_PORT,
    db: Number(pathname.slice(1)),
    isSecure: protocol === "rediss:",
    username: decoded(username),
    password: decoded(password) ?? (process.env.GRAPHSURE_QUEUE_PASSWORD || undefined),
    shown: `${protocol}//${host}${pathname}`,
  };
}
