import type { PeopleRead, PlannedPerson, UnitsRead } from "./import-types.js";
import { fold } from "./people/keys.js";
import { counted, listed, quote } from "./problems.js";

interface Pooled {
  pool?: string | null | undefined;
}

/** Two who refuse each other are one pair to keep apart. */
export function countPeople(
  people: readonly Pick<PlannedPerson, "pool" | "tiers">[],
  apart: readonly (readonly [number, number])[],
  groups: number,
): PeopleRead {
  let wishes = 0;
  for (const { tiers } of people) for (const tier of tiers ?? []) wishes += tier.length;
  return {
    people: people.length,
    pools: [...byPool(people).keys()].filter(Boolean).length,
    wishes,
    apart: new Set(apart.map(([a, b]) => Math.min(a, b) * people.length + Math.max(a, b))).size,
    groups,
  };
}

/** "31 people in 2 pools, 44 wishes, 3 to keep apart" */
export function describePeople({ people, pools, wishes, apart, groups }: PeopleRead): string {
  return [
    counted(people, "person", "people") + (pools > 1 ? ` in ${counted(pools, "pool")}` : ""),
    wishes > 0 ? counted(wishes, "wish", "wishes") : "no wishes",
    apart > 0 && counted(apart, "to keep apart", "to keep apart"),
    groups > 0 && counted(groups, "group"),
  ]
    .filter(Boolean)
    .join(", ");
}

/** "14 rooms with 32 beds" */
export function describeUnits({ units, beds, closed }: UnitsRead): string {
  const more = closed > 0 ? `, and ${closed.toLocaleString("en")} more out of use` : "";
  return `${counted(units, "room")} with ${counted(beds, "bed")}${more}`;
}

/** How many each pool has, under its first spelling. Those with no pool count under "". */
export function byPool<Item extends Pooled>(
  items: readonly Item[],
  size: (item: Item) => number = () => 1,
): Map<string, number> {
  const written = new Map<string, number>();
  for (const item of items) written.set(item.pool ?? "", (written.get(item.pool ?? "") ?? 0) + size(item));
  const spellings = new Map<string, string>();
  const counts = new Map<string, number>();
  for (const [pool, count] of written) {
    const name = spellings.get(fold(pool)) ?? pool;
    spellings.set(fold(pool), name);
    counts.set(name, (counts.get(name) ?? 0) + count);
  }
  return counts;
}

/** What looks wrong when people are held against the units in use. */
export function warnAboutBeds(
  people: readonly Pooled[],
  units: readonly (Pooled & { beds: number })[],
): string[] {
  const kept = byPool(units, ({ beds }) => beds);
  const bedsOf = new Map([...kept].map(([pool, beds]) => [fold(pool), beds]));
  const open = kept.get("") ?? 0;
  const pools = [...byPool(people)].map(([name, count]) => ({
    name,
    count,
    own: name ? (bedsOf.get(fold(name)) ?? 0) : 0,
  }));
  const lacking = pools.reduce((sum, { count, own }) => sum + Math.max(0, count - own), -open);
  if (lacking <= 0) return [];
  if (lacking === people.length) {
    return units.length === 0
      ? ["Nobody can be housed: no room is in use."]
      : [
          `Nobody can be housed: every room is kept for a pool that nobody is in, ${listed([...kept.keys()].map(quote))}.`,
        ];
  }
  const short = pools
    .filter(({ count, own }) => count > own)
    .map(
      ({ name, count, own }) =>
        `${name ? quote(name) : "no pool"} (${counted(count, "person", "people")}, ${counted(own + open, "bed")} open to them)`,
    );
  const where = kept.size > Math.sign(open) ? ` Beds are short for ${listed(short)}.` : "";
  return [
    `At least ${lacking.toLocaleString("en")} of the ${counted(people.length, "person", "people")} will have no bed.${where}`,
  ];
}
