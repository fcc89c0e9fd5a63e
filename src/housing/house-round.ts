import { ANY_POOL, NOWHERE } from "../allocator/types.js";
import { type Draw, drawLottery } from "./draw-lottery.js";
import { type Filled, fillPart } from "./fill-part.js";
import { isFirm } from "./parties.js";
import {
  indexesBy,
  isDoubles,
  type Part,
  partsOf,
  poolsOfUnits,
  type Ties,
  tiesIn,
  unitsOfPart,
} from "./parts.js";
import { LatePlacer } from "./place-late.js";
import { type Housing, type Lottery, NO_KIND, type Work } from "./types.js";

const FULL_EFFORTS = 4;
/** Rooms that late places have changed are mostly good already. */
const EFFORT_AGAIN = 0.25;

export interface Housed {
  lottery: Lottery;
  kindOf: Int32Array;
  unitOf: Int32Array;
  /** In the order of `partsOf`. */
  filled: Filled[];
}

/** Kinds by lottery, then rooms, then beds for whoever those leave out. Rooms that this last step changes are made again. */
export async function houseRound(work: Work): Promise<Housed> {
  const { round, settings, method, report } = work;
  const { housing } = round;
  report("Drawing the lottery");
  const draw = drawLottery(round, settings.seed);
  const drawn = readDraw(housing, draw);
  const kindOf = drawn.kindOf.slice();
  const unitOf = new Int32Array(kindOf.length).fill(NOWHERE);
  let parts = partsOf(housing, kindOf);
  /** By `keyOf`: a part's latest rooms, and the units that it had to choose from. */
  const made = new Map<string, Filled & { people: string; units: Set<number> }>();
  const keyOf = ({ pool, kind }: Part): string => `${pool} ${kind}`;

  async function fill(part: Part, units: readonly number[], ties: Ties, start?: Int32Array): Promise<void> {
    const place = parts.length > 1 ? ` (part ${parts.indexOf(part) + 1} of ${parts.length})` : "";
    const filled = await fillPart({ ...work, ties, report: (stage) => report(stage + place) }, part, units, {
      start,
      effort:
        effortFor(part.people.length, parts.length) *
        (start && parts.length > FULL_EFFORTS ? EFFORT_AGAIN : 1),
    });
    made.set(keyOf(part), { ...filled, people: part.people.join(), units: new Set(units) });
    for (const [at, person] of part.people.entries()) unitOf[person] = filled.unitOf[at]!;
  }
  for (const [at, units] of shareUnits(housing, parts, draw.poolOf).entries())
    await fill(parts[at]!, units, drawn.ties);

  function isIntact(part: Part): boolean {
    const last = made.get(keyOf(part));
    return (
      last?.people === part.people.join() &&
      part.people.every((person, at) => unitOf[person] === last.unitOf[at])
    );
  }

  const placer = new LatePlacer(round, draw.turns, drawn.kindOf, settings.seed);
  // This ends. Each late change houses more people, or earlier choosers, or meets a better wish, and filling a part
  // again houses no fewer. Between late changes, a part is filled again only with a unit that it never had.
  for (let changed = true; changed; ) {
    report("Looking for free beds");
    changed = placer.improve(unitOf, tiesIn(round, { kindOf, unitOf }));
    for (const [person, unit] of unitOf.entries()) kindOf[person] = housing.units[unit]?.kind ?? NO_KIND;
    parts = partsOf(housing, kindOf);
    const ties = tiesIn(round, { kindOf, unitOf });
    for (const part of parts) {
      const last = isIntact(part) ? made.get(keyOf(part)) : undefined;
      // Stable pairs can need more doubles than the count gave them, which other pools may have left empty.
      const wantsUnits =
        method === "STABLE" && !last?.claims && !last?.unitOf.includes(NOWHERE) && isDoubles(housing, part);
      if (last && !wantsUnits) continue;
      const units = unitsOfPart(housing, part, poolsOfUnits(housing, unitOf));
      if (last && units.every((unit) => last.units.has(unit))) continue;
      await fill(part, units, ties, unitOf);
      for (const unit of last?.units ?? []) made.get(keyOf(part))!.units.add(unit);
      changed = true;
    }
  }
  const lottery = { turns: draw.turns, waitingFrom: draw.waitingFrom, late: placer.list(kindOf, unitOf) };
  return { lottery, kindOf, unitOf, filled: parts.map((part) => made.get(keyOf(part))!) };
}

/**
 * The allocator spends about as long on 40 people as on 400. So that a round's time follows its size and not the number
 * of its parts, the small ones share the effort of a few.
 */
export function effortFor(size: number, partCount: number): number {
  return Math.min(1, Math.max(FULL_EFFORTS / partCount, size / 400));
}

function readDraw(housing: Housing, { turns, parties }: Draw): { kindOf: Int32Array; ties: Ties } {
  const { pools, pins } = housing;
  const kindOf = new Int32Array(pools.length).fill(NO_KIND);
  const ties: Ties = { bondOf: new Map(), pinOf: new Int32Array(pools.length).fill(NOWHERE) };
  for (const [at, { members, result, kind, unit }] of turns.entries()) {
    if (result === "SPLIT") continue;
    const firm = isFirm(parties[at]!);
    for (const member of members) {
      kindOf[member] = kind;
      if (firm) ties.bondOf.set(member, members);
      if (result === "PINNED" && (firm || pins[member] === unit)) ties.pinOf[member] = unit;
    }
  }
  return { kindOf, ties };
}

/** Each part's own units, and an even share of those of its kind that no pool needed. */
function shareUnits({ units }: Housing, parts: readonly Part[], poolOf: Int32Array): number[][] {
  const shares = parts.map((): number[] => []);
  const byKind = indexesBy(parts.map(({ kind }) => kind));
  const placeOf = new Map(parts.map(({ pool, kind }, at) => [`${pool} ${kind}`, at]));
  let dealt = 0;
  for (const [unit, { kind }] of units.entries()) {
    const takers = byKind.get(kind) ?? [];
    const at =
      poolOf[unit] === ANY_POOL ? takers[dealt++ % takers.length] : placeOf.get(`${poolOf[unit]} ${kind}`);
    if (at !== undefined) shares[at]!.push(unit);
  }
  return shares;
}
