import { order, withoutTrailingZeros } from "./decimals.js";

/** The fields that each type of date or time has, as a template for its text. A zone may follow it. */
export const MOMENT_FORMS = {
  dateTime: "Y-M-DTh",
  date: "Y-M-D",
  time: "h",
  gYearMonth: "Y-M",
  gYear: "Y",
  gMonthDay: "--M-D",
  gMonth: "--M",
  gDay: "---D",
} as const;

/** A date, a time or a part of a date. The fields that its type lacks are those of a day in a leap year. */
export interface Moment {
  readonly year: string;
  readonly month: number;
  readonly day: number;
  /** Since midnight. */
  readonly seconds: number;
  readonly fraction: string;
  /** Minutes east of UTC, if it has a zone. */
  readonly zone: number | undefined;
}

const FIELDS: Record<string, string> = {
  Y: "(-?(?!0000)(?:\\d{4}|[1-9]\\d{4}\\d*))",
  M: "(0[1-9]|1[0-2])",
  D: "(0[1-9]|[12]\\d|3[01])",
  h: "([01]\\d|2[0-3]|24(?=:00:00(?!\\.0*[1-9]))):([0-5]\\d):([0-5]\\d)(?:\\.(\\d+))?",
};

const DAY = 86_400;

function daysInMonth(year: string, month: number): number {
  const last = Number(year.slice(-4));
  if (month === 2) return last % 4 === 0 && (last % 100 !== 0 || last % 400 === 0) ? 29 : 28;
  return month === 4 || month === 6 || month === 9 || month === 11 ? 30 : 31;
}

/** The function that reads one of `MOMENT_FORMS`. */
export function momentParser(form: string): (text: string) => Moment | undefined {
  // A field that the form lacks gets empty groups, so that the others keep their numbers.
  const lacking = (fields: string): string =>
    fields.replace(/./g, (field) => (form.includes(field) ? "" : field === "h" ? "()()()()" : "()"));
  const [before = "", after = ""] = "YMDh".split(form.replace(/[-T]/g, ""));
  const fields = form.replace(/[YMDh]/g, (field) => FIELDS[field] ?? "");
  const pattern = new RegExp(
    `^${lacking(before)}${fields}${lacking(after)}(Z|[+-](?:(?:0\\d|1[0-3]):[0-5]\\d|14:00))?$`,
  );
  return (text) => {
    const match = pattern.exec(text);
    if (!match) return undefined;
    const year = match[1] || "1972";
    const month = Number(match[2] || 1);
    const day = Number(match[3] || 1);
    if (day > 28 && day > daysInMonth(year, month)) return undefined;
    const seconds = match[4] ? 3600 * Number(match[4]) + 60 * Number(match[5]) + Number(match[6]) : 0;
    const fraction = withoutTrailingZeros(match[7] ?? "");
    return {
      year,
      month,
      day,
      seconds: form === "h" ? seconds % DAY : seconds,
      fraction,
      zone: minutesOf(match[8]),
    };
  };
}

function minutesOf(zone: string | undefined): number | undefined {
  if (zone === undefined || zone === "Z") return zone === undefined ? zone : 0;
  return (zone[0] === "-" ? -1 : 1) * (60 * Number(zone.slice(1, 3)) + Number(zone.slice(4)));
}

/** The seconds from a fixed day to the start of a month, which counts from January of the year 0. */
function startOfMonth(months: bigint): bigint {
  // The calendar repeats after 400 years, and `Date` knows the rest.
  const inCycle = ((months % 4800n) + 4800n) % 4800n;
  return (
    ((months - inCycle) / 4800n) * BigInt(146_097 * DAY) + BigInt(Date.UTC(2000, Number(inCycle)) / 1000)
  );
}

/** The whole seconds of a moment on the time line, in UTC if it has a zone. */
function secondsOf({ year, month, day, seconds, zone = 0 }: Moment): bigint {
  return startOfMonth(12n * BigInt(year) + BigInt(month - 1)) + BigInt((day - 1) * DAY + seconds - 60 * zone);
}

/** A text that equal moments share. */
export function momentKey(moment: Moment): string {
  return `${secondsOf(moment)}.${moment.fraction}${moment.zone === undefined ? "" : "Z"}`;
}

/** [Orders two moments](https://www.w3.org/TR/xmlschema-2/#dateTime-order), or gives `NaN` if that depends on a zone that one lacks. */
export function compareMoments(left: Moment, right: Moment): number {
  const apart = secondsOf(left) - secondsOf(right);
  const shifted = (by: bigint): number => order(apart, by) || order(left.fraction, right.fraction);
  if ((left.zone === undefined) === (right.zone === undefined)) return shifted(0n);
  const widest = 14n * 3600n;
  return shifted(widest) > 0 ? 1 : shifted(-widest) < 0 ? -1 : Number.NaN;
}

/** A length of time. */
export interface Duration {
  readonly sign: bigint;
  readonly months: bigint;
  readonly seconds: bigint;
  readonly fraction: string;
}

/** Reads a [duration](https://www.w3.org/TR/xmlschema-2/#duration). */
export function parseDuration(text: string): Duration | undefined {
  const match =
    /^(-?)P(?!$)(?:(\d+)Y)?(?:(\d+)M)?(?:(\d+)D)?(?:T(?!$)(?:(\d+)H)?(?:(\d+)M)?(?:(\d+)(?:\.(\d+))?S)?)?$/.exec(
      text,
    );
  if (!match) return undefined;
  const field = (index: number): bigint => BigInt(match[index] ?? 0);
  return {
    sign: match[1] ? -1n : 1n,
    months: 12n * field(2) + field(3),
    seconds: 60n * (60n * (24n * field(4) + field(5)) + field(6)) + field(7),
    fraction: withoutTrailingZeros(match[8] ?? ""),
  };
}

/** A text that equal durations share. */
export function durationKey({ sign, months, seconds, fraction }: Duration): string {
  return `${sign * months} ${sign * seconds} ${fraction && sign}.${fraction}`;
}

/** [Orders two durations](https://www.w3.org/TR/xmlschema-2/#duration-order), or gives `NaN` if that depends on the months' lengths. */
export function compareDurations(left: Duration, right: Duration): number {
  const digits = Math.max(left.fraction.length, right.fraction.length);
  const endFrom = (start: bigint, { sign, months, seconds, fraction }: Duration): bigint =>
    (startOfMonth(start + sign * months) + sign * seconds) * 10n ** BigInt(digits) +
    sign * BigInt(fraction.padEnd(digits, "0"));
  // The recommendation tries September 1696, February 1697, March 1903 and July 1903.
  const [first = 0, ...others] = [1696 * 12 + 8, 1697 * 12 + 1, 1903 * 12 + 2, 1903 * 12 + 6].map((month) =>
    order(endFrom(BigInt(month), left), endFrom(BigInt(month), right)),
  );
  return others.every((each) => each === first) ? first : Number.NaN;
}
