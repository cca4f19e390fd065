export type DateOrder = "day" | "month";

const LONGEST_DATE = 60;
const MONTHS = "january february march april may june july august september october november december".split(" ");
const TIME = /(?:t|,? +)(\d\d?):(\d\d)(?::(\d\d(?:[.,]\d+)?))? ?(am|pm)? ?(?:z|utc|gmt)? ?(?:([+-])(\d\d):?(\d\d)?)?$/;

function monthOf(word: string): number {
  return MONTHS.findIndex((month) => month.startsWith(word)) + 1;
}

/** Two-digit years run from 1969 to 2068, as in POSIX. */
function yearOf(digits: string): number {
  const year = Number(digits);
  return digits.length > 2 ? year : year + (year < 69 ? 2000 : 1900);
}

function yearMonthDay(text: string, first: DateOrder): [number, number, number] | undefined {
  let parts = /^(\d{4})([-/.])(\d\d?)\2(\d\d?)$/.exec(text);
  if (parts) return [Number(parts[1]), Number(parts[3]), Number(parts[4])];
  // Dates with points put the day first everywhere. With a short year they would look like version numbers.
  parts = /^(\d\d?)\. ?(\d\d?)\. ?(\d{4})$/.exec(text);
  if (parts) return [Number(parts[3]), Number(parts[2]), Number(parts[1])];
  parts = /^(\d\d?)\/(\d\d?)\/(\d{4}|\d\d)$/.exec(text) ?? /^(\d\d?)-(\d\d?)-(\d{4})$/.exec(text);
  if (parts) {
    const [month, day] = first === "day" ? [parts[2], parts[1]] : [parts[1], parts[2]];
    return [yearOf(parts[3]), Number(month), Number(day)];
  }
  parts = /^(\d\d?)(?:st|nd|rd|th|\.)?[- ]([a-z]{3,9})\.?,?[- ](\d{4}|\d\d)$/.exec(text);
  if (parts) return [yearOf(parts[3]), monthOf(parts[2]), Number(parts[1])];
  parts = /^([a-z]{3,9})\.? (\d\d?)(?:st|nd|rd|th)?,? (\d{4})$/.exec(text);
  return parts ? [Number(parts[3]), monthOf(parts[1]), Number(parts[2])] : undefined;
}

function millisecondsOfDay(time: RegExpExecArray): number | undefined {
  const [, hours, minutes, seconds = "0", half, sign, zoneHours = "0", zoneMinutes = "0"] = time;
  const second = Number(seconds.replace(",", "."));
  if (Number(hours) > (half ? 12 : 23) || Number(minutes) > 59 || second >= 61) return undefined;
  const hour = half ? (Number(hours) % 12) + (half === "pm" ? 12 : 0) : Number(hours);
  const zone = (sign === "-" ? -1 : 1) * (Number(zoneHours) * 60 + Number(zoneMinutes));
  return (hour * 60 + Number(minutes) - zone) * 60_000 + Math.round(second * 1000);
}

/**
 * Milliseconds since 1970 in UTC, or undefined if the text is no date. A time without a zone is taken as UTC.
 * Date.parse would not do: it uses the local zone, and takes almost any text with a number in it for a date.
 */
export function parseDate(text: string, first: DateOrder): number | undefined {
  if (text.length > LONGEST_DATE || !/\d\d/.test(text)) return undefined;
  const plain = text.normalize("NFKC").toLowerCase();
  const time = TIME.exec(plain);
  const parts = yearMonthDay(time ? plain.slice(0, time.index) : plain, first);
  const sinceMidnight = time ? millisecondsOfDay(time) : 0;
  if (!parts || sinceMidnight === undefined) return undefined;
  const [year, month, day] = parts;
  const date = new Date(0);
  date.setUTCFullYear(year, month - 1, day);
  return date.getUTCMonth() === month - 1 && date.getUTCDate() === day ? date.getTime() + sinceMidnight : undefined;
}
