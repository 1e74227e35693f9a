import { string } from "../../../dag/build";
import { Rational } from "../../../dag/value/rational";
import type { Builtin } from "../scope";
import { ofTexts } from "./builtin";

const DATE = String.raw`(?<month>(?:\d{4}|[+-]\d{6})-\d\d)(?:-(?<day>\d\d)`;
const TIME = String.raw`(?<minute>\d\d:\d\d)(?::(?<second>\d\d)(?:[.,](?<fraction>\d+))?)?`;
const ZONE = String.raw`Z|(?<zoneHours>[+-]\d\d)(?::?(?<zoneMinutes>\d\d))?`;
const ISO = new RegExp(`^${DATE}(?:[T ]${TIME}(?:${ZONE})?)?)?$`);

/**
 * `Date.parse` reads a time without a zone as local, and guesses at all else that is not in its one standard form. So it
 * is given only that form.
 */
function millisecondsOf(text: string): Rational | undefined {
  const parts = ISO.exec(text)?.groups;
  if (!parts) return undefined;
  const {
    month,
    day = "01",
    minute = "00:00",
    second = "00",
    fraction = "",
    zoneHours = "+00",
    zoneMinutes = "00",
  } = parts;
  // `Date.parse` would take February 30 for a day in March.
  if (new Date(`${month}-${day}T00:00Z`).getUTCDate() !== Number(day)) return undefined;
  const time = Date.parse(
    `${month}-${day}T${minute}:${second}.${fraction.padEnd(3, "0").slice(0, 3)}${zoneHours}:${zoneMinutes}`,
  );
  return Number.isNaN(time) ? undefined : new Rational(time);
}

/** From an ISO date or time to its milliseconds since 1970, and back. */
export const DATE_FUNCTIONS: readonly Builtin[] = [
  { usage: "epoch(?date)", compile: (args) => ofTexts(args, "number", ([text]) => millisecondsOf(text)) },
  {
    usage: "iso(?milliseconds)",
    compile(args) {
      const numberIn = args.number(0);
      return {
        type: "string",
        value: (state) => {
          const date = new Date(numberIn(state)?.floor().truncated() ?? NaN);
          return Number.isNaN(date.getTime()) ? undefined : string(date.toISOString());
        },
      };
    },
  },
];
