// A URL's password is taken out of the arguments before they are parsed. So no message can repeat it, wherever the
// URL was put by mistake, and only --queue gets it back.

const HIDDEN = "***";

const originals = new Map<string, string>();

/** A Redis URL hides all up to its last @, and any query; so does anything that follows --queue. */
function masked(text: string, isQueue: boolean): string {
  if (!isQueue && !/\bredis\w*:\/|:\/\/[^/]*@/i.test(text)) return text;
  const [scheme] = /^\w+:\/\/|^/.exec(text) as RegExpExecArray;
  const rest = text.slice(scheme.length);
  // Either may hold the other's mark, so where a query seems to come first, nothing is shown.
  if (/[?#].*@/s.test(rest)) return scheme + HIDDEN;
  return scheme + rest.replace(/^.*@/s, `${HIDDEN}@`).replace(/[?#].*/s, `?${HIDDEN}`);
}

export function withoutPasswords(args: readonly string[]): string[] {
  return args.map((arg, at) => {
    const [, flag, value] = /^(--[\w-]+=|)(.*)$/s.exec(arg) as RegExpExecArray;
    const isQueue = flag === "--queue=" || args[at - 1] === "--queue";
    const shown = masked(value, isQueue);
    if (isQueue) originals.set(shown, value);
    return flag + shown;
  });
}

export function withPassword(shown: string): string {
  return originals.get(shown) ?? shown;
}
