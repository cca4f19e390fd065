import { isEncoding, type NamedBytes, type ReadSettings } from "../options.ts";
import { Source } from "../records/source.ts";
import { withoutUtf32 } from "../records/utf32.ts";
import { toUtf8 } from "../table/encoding.ts";

/** The code page that the XML declaration names. Unicode shows in the bytes, whatever is declared. */
function declaredCodePage(bytes: Uint8Array): string | undefined {
  const opening = String.fromCharCode(...bytes.subarray(0, 256));
  const label = /^\s*<\?xml[^>]*\sencoding\s*=\s*["']([\w.:-]+)/.exec(opening)?.[1] ?? "";
  const known = [label, label.replace(/_/g, "-"), label.replace(/[-_]/g, "")].find(isEncoding);
  const encoding = known && new TextDecoder(known).encoding;
  return encoding?.startsWith("utf-") ? undefined : encoding;
}

/** The byte at which the last tag before a position starts. The parser counts in UTF-16 units. */
function tagStart(bytes: Uint8Array, position: number): number {
  let byte = 0;
  for (let units = 0; units < position && byte < bytes.length; byte++) {
    if ((bytes[byte] & 0xc0) !== 0x80) units += bytes[byte] >= 0xf0 ? 2 : 1;
  }
  return Math.max(0, bytes.lastIndexOf(0x3c, Math.max(0, byte - 1)));
}

/** The text of an XML file, in the encoding that it marks or declares. */
export async function xmlSource(file: NamedBytes, settings: ReadSettings): Promise<Source> {
  const declared = declaredCodePage(file.bytes);
  // This one encoding uses only ASCII bytes, and would pass for UTF-8.
  const bytes =
    declared === "iso-2022-jp"
      ? new TextEncoder().encode(new TextDecoder(declared).decode(file.bytes))
      : await toUtf8(withoutUtf32(file), { ...settings, encoding: settings.encoding ?? declared });
  if (declared && bytes.buffer === file.bytes.buffer && bytes.some((byte) => byte >= 0x80)) {
    settings.warn(`${file.name} declares the encoding ${declared}, but is valid UTF-8 and is read as that.`);
  }
  return new Source(file.name, bytes, settings.warn, (position) => tagStart(bytes, position));
}
