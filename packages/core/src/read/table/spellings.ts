/** Missing in a column of any type. */
const MISSING = /^(|n\/?a|n\.a\.|nan|nat|null|<na>|\\n|\?|#n\/a)$/i;
/** Missing among numbers, dates or booleans, but possible names of a class. */
const MISSING_VALUE = /^(none|nil|missing|undefined|-{1,3}|[–—]|\.\.?)$/i;
const SPREADSHEET_ERROR = /^#(div\/0!|value!|ref!|name\?|num!|null!|spill!|calc!|error!|#+)$/i;

/** Longer texts are prose, where a slip in spelling does no harm. */
const LONGEST_LABEL = 1000;

export function isSpreadsheetError(text: string): boolean {
  return SPREADSHEET_ERROR.test(text);
}

export function isMissingText(text: string): boolean {
  return MISSING.test(text) || isSpreadsheetError(text);
}

export function isMissingValue(text: string): boolean {
  return isMissingText(text) || MISSING_VALUE.test(text);
}

/** 1, 0, or undefined. The foreign words are what spreadsheets export in those languages. */
export function parseBoolean(text: string): number | undefined {
  if (/^(true|t|yes|y|wahr|vrai|verdadero)$/i.test(text)) return 1;
  return /^(false|f|no|n|falsch|faux|falso)$/i.test(text) ? 0 : undefined;
}

/** What is left of a text without the differences that are usually slips: case, spacing, width, a final point. */
export function essenceOf(text: string): string {
  if (text.length > LONGEST_LABEL || /^([a-z][a-z0-9_]*|[1-9]\d*)$/.test(text)) return text;
  const plain = text.normalize("NFKC").toLowerCase();
  const bare = plain.replace(/[\s\p{Cc}\p{Cf}]/gu, "").replace(/\.$/, "");
  return /^\d+(\.0+)?$/.test(bare) ? bare.replace(/^0+(?=\d)|\.0+$/g, "") : bare;
}

/** The positions of the first two distinct texts with one essence. */
export function findLookalikes(texts: readonly string[]): [number, number] | undefined {
  // Only texts that differ from their essence are stored, which for numbered nodes is none.
  const altered = new Map<string, number>();
  for (const [at, text] of texts.entries()) {
    const essence = essenceOf(text);
    if (essence === text) continue;
    const earlier = altered.get(essence);
    if (earlier !== undefined) return [earlier, at];
    altered.set(essence, at);
  }
  const at = altered.size > 0 ? texts.findIndex((text, own) => (altered.get(text) ?? own) !== own) : -1;
  if (at < 0) return undefined;
  const other = altered.get(texts[at]) as number;
  return [Math.min(at, other), Math.max(at, other)];
}
