import { InputError, quote } from "../errors.ts";
import { LIMITS } from "../limits.ts";
import { readAtMost, tooLarge } from "../read/compression.ts";
import type { NamedBytes } from "../read/options.ts";

const PAGE = /^\s*<(?!\?xml|gexf|graphml)/i;

/** A relative address starts from the page, or in a worker from its script, as for `fetch`. */
export function toUrl(address: string): URL {
  try {
    return new URL(address, globalThis.document?.baseURI ?? globalThis.location?.href);
  } catch {
    throw new InputError(`${quote(address)} is not a URL. Give a whole one, such as https://example.com/graph.gexf.`);
  }
}

/** For messages, and for a file's extension: no password, and no query, which may hold a token. */
export function urlName(url: URL): string {
  return url.host ? `${url.protocol}//${url.host}${url.pathname}` : url.href.slice(0, 100);
}

export async function fetchBytes(url: URL): Promise<NamedBytes> {
  const name = urlName(url);
  const refuse = (cause: unknown): never => {
    throw new InputError(
      `${name} cannot be fetched. Check the address and the connection, and that its server allows this page's origin (CORS).`,
      { cause },
    );
  };
  // A cached copy is checked first, so that a model's two files come from the same save.
  const response = await fetch(url, { cache: "no-cache" }).catch(refuse);
  if (!response.ok)
    throw new InputError(`${name} cannot be fetched: the server answers ${response.status}. Check the address.`);
  const bytes = response.body ? await readAtMost(response.body, LIMITS.fileBytes).catch(refuse) : new Uint8Array();
  if (!bytes) throw tooLarge(name, "as a download");
  // The server of a single-page application gives its page for any address that it does not know.
  if (
    response.headers.get("content-type")?.startsWith("text/html") &&
    PAGE.test(new TextDecoder().decode(bytes.subarray(0, 256)))
  )
    throw new InputError(`${name} is a web page, so the server may have no such file. Check the address.`);
  return { name, bytes };
}
