import { checkAllocationLimit, MOST_BEDS } from "../../allocator/check-problem.js";
import { InputError } from "../../solver/input-error.js";

/** So many units of one size. */
export interface UnitCount {
  count: number;
  beds: number;
}

const SIZES = [
  /^singles?$/,
  /^(double|twin)s?$/,
  /^triples?$/,
  /^quad(ruple)?s?$/,
  /^quint(uple)?s?$/,
  /^sextuples?$/,
];
const UNIT = "(?:(?:bed)?room|unit|flat|suite|apartment|dorm|cabin)s?";
const COUNTED = /^(\d+) ?(?:[x×*] ?| )(.+)$/;
const NUMBERED = new RegExp(
  `^(?:${UNIT} (?:of|for|with) )?(\\d+)(?:[ -]?(?:beds?|persons?|people))?(?: ${UNIT})?$`,
);

/** What a unit of so many beds is called where it has no name. */
export function sizeName(beds: number): string {
  return ["Single", "Double", "Triple", "Quad"][beds - 1] ?? `${beds}-bed unit`;
}

/** The beds that "double", "quad room", "6-bed flats" or "rooms of 5" stands for. */
export function bedsIn(words: string): number | undefined {
  const text = words.trim().toLowerCase().replace(/\s+/g, " ");
  const named = SIZES.findIndex((size) => size.test(text.replace(new RegExp(` ${UNIT}$`), "")));
  const digits = NUMBERED.exec(text)?.[1];
  return named >= 0 ? named + 1 : digits === undefined ? undefined : Number(digits);
}

/** Reads "10x2,4x3" or "40 doubles, 12 triples and 3 flats of 6". The count comes first. */
export function parseUnitList(text: string): UnitCount[] {
  // "1,200 doubles" is one part, but in "10x2,400x3" the comma parts two.
  const parts = text
    .toLowerCase()
    .replace(/(?<=^|[a-z][,;] ?|\n|and )(\d{1,3}),(\d{3})(?!\d)/g, "$1$2")
    .split(/[,;+&\n]|\band\b/)
    .map((part) => part.trim().replace(/\s+/g, " ").replace(/\.$/, ""))
    .filter((part) => part !== "");
  const advice = 'Write how many units, then their beds, such as "10x2,4x3" or "10 doubles, 4 triples".';
  const list = parts.map((part): UnitCount => {
    const [, count, size = ""] = COUNTED.exec(part) ?? [];
    // "10 2" could be a slip of many kinds.
    const beds = /^\d+ \d+$/.test(part) ? undefined : bedsIn(size);
    if (beds === undefined)
      throw new InputError(`"${part.slice(0, 60)}" is not a number of units. ${advice}`);
    if (beds < 1 || beds > MOST_BEDS) {
      throw new InputError(
        `"${part}" gives each unit ${beds} beds, but a unit has 1 to ${MOST_BEDS}. ${advice}`,
      );
    }
    return { count: Number(count), beds };
  });
  const total = list.reduce((sum, { count }) => sum + count, 0);
  if (total === 0) throw new InputError(`The list holds no units. ${advice}`);
  checkAllocationLimit("units", total);
  return list.filter(({ count }) => count > 0);
}
