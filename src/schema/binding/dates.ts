import { invalidOption } from "../../base/arguments.js";
import { remember } from "../../base/caches.js";
import { fail } from "../../base/errors.js";

const MINUTE = 60_000;

/** Making one takes far longer than using it. */
const zones = /* @__PURE__ */ new Map<string, Intl.DateTimeFormat>();

/** The clock of the zone with this IANA name. Refuses an unknown one. */
export function zoneNamed(timeZone: string): Intl.DateTimeFormat {
  try {
    const zone =
      zones.get(timeZone) ?? new Intl.DateTimeFormat("en-US", { timeZone, timeZoneName: "longOffset" });
    remember(zones, timeZone, zone, 64);
    return zone;
  } catch {
    invalidOption("timeZone", 'an IANA name, such as "Europe/Berlin"', timeZone);
  }
}

/** How many minutes the zone's clock is ahead of UTC at `date`. XML Schema has no seconds in an offset. */
function offsetAt(date: Date, zone: Intl.DateTimeFormat): number {
  const [, sign, hours = 0, minutes = 0] = /GMT([+-])(\d\d):(\d\d)/.exec(zone.format(date)) ?? [];
  return (sign === "-" ? -1 : 1) * (60 * Number(hours) + Number(minutes));
}

/** Whether a date is the start of a day in UTC. */
export function isMidnightUtc(date: Date): boolean {
  return date.getTime() % (24 * 60 * MINUTE) === 0;
}

/** The ways to write `date` in one of `MOMENT_FORMS`, the preferred one first. */
export function dateTexts(date: Date, form: string, zone: Intl.DateTimeFormat | undefined): string[] {
  const hasTime = form.includes("h");
  if (!hasTime && !zone && !isMidnightUtc(date))
    fail(
      "INVALID_VALUE",
      `The day of ${date.toISOString()} depends on the place; give the option timeZone, or the date as a string`,
    );
  const offset = zone ? offsetAt(date, zone) : 0;
  const clock = new Date(date.getTime() + offset * MINUTE);
  const [, M, D, time, fraction = ""] =
    /-(\d\d)-(\d\d)T(.{8})(.{4})Z/.exec(clock.toJSON() ?? date.toJSON()) ?? [];
  // XML Schema 1.0 has no year 0.
  const year = clock.getUTCFullYear();
  const Y = `${year > 0 ? "" : "-"}${`${year > 0 ? year : 1 - year}`.padStart(4, "0")}`;
  const fields: Record<string, string | undefined> = { Y, M, D, h: time };
  const text = form.replace(/[YMDh]/g, (field) => fields[field] ?? "");
  if (!hasTime) return [text];
  const offsetText = (offset < 0 ? "-" : "+") + new Date(Math.abs(offset) * MINUTE).toJSON().slice(11, 16);
  // A pattern may demand an offset even where that is zero.
  const zoneTexts = offset ? [offsetText] : ["Z", offsetText];
  const fractions = fraction === ".000" ? ["", fraction] : [fraction, ""];
  return fractions.flatMap((each) => zoneTexts.map((zoneText) => text + each + zoneText));
}
