import { randomUUID } from "node:crypto";
import { isDeepStrictEqual } from "node:util";
import { packHousing, packLottery } from "../../../formats/run/frozen-housing.js";
import { packPool } from "../../../formats/run/frozen-pool.js";
import { partFiller } from "../../../housing/check-round.js";
import { findHeld, losesBed } from "../../../housing/held-beds.js";
import { indexesBy, ownInput, partnersIn, partsOf, tiesIn } from "../../../housing/parts.js";
import { findTouched } from "../../../housing/recount.js";
import type { Claims, Lottery, Move } from "../../../housing/types.js";
import { explainUnhoused } from "../../../housing/unhoused.js";
import { explainLeftOver } from "../../../preferences/left-over.js";
import { reviewRoom } from "../../../preferences/review-rooms.js";
import type { FrozenPool, RunSettings } from "../../../preferences/types.js";
import type { Figures, NamedRooms, OpenRun, StoredInput, StoredRun } from "../../results/runs/stored-run.js";
import { isLeftAlone, type NewResult, type Recorded, recordResult } from "./record-result.js";

/** What is stored of a run: all of it for a solve, and for a change what differs from the run that it is based on. */
export interface RunRecord {
  /** An id stands for an earlier run's row. */
  inputs: (StoredInput | string)[];
  results: (NewResult | Recorded)[];
  /** Present if an inventory was frozen afresh. `units` is a JSON list of `UnitView`. */
  housing: (StoredRun["housing"] & { units: string }) | null;
  /** Batches of rows, column by column, as array literals. */
  placements: Record<keyof PlacementRow, string>[];
  participantCount: number;
  /** The participants whose placement in the earlier run no longer holds. */
  replacedIds: string[];
  /** Whether someone has no bed or lost the kind that they drew, a group or a pin does not hold, or a wish is void. */
  needsReview?: boolean;
}

type PlacementRow = Figures & { id: string; position: number; originId: string; room: number; bed: number };

export interface Recording extends NamedRooms {
  settings: RunSettings;
  /** Present if an inventory was frozen afresh. */
  units?: string | undefined;
  /** For a solve: what it claims of each part, and the input that it was solved with. */
  solved?: { lottery: Lottery | null; parts: { claims: Claims; pool?: FrozenPool }[] };
  /** For a change. */
  earlier?: { stored: StoredRun; open: OpenRun; moves: Move[] };
}

// Sending a batch holds up the event loop, which the API may share.
const PLACEMENT_BATCH = 2000;
const COLUMNS = [
  "id",
  "position",
  "originId",
  "room",
  "bed",
  "rank",
  "fit",
  "leftOver",
  "cause",
  "causeOther",
  "heldRoom",
] as const;

/** Works out what the review shows. For a change, only the people and the parts that it touches are looked at again. */
export function recordRun(recording: Recording): RunRecord {
  const { round, beds, keys, names, settings, solved, earlier } = recording;
  const { housing } = round;
  const before = earlier?.open;
  const formerOf = new Map(before?.keys.map((key, person) => [key, person]));
  const touched = before ? findTouched(before, recording) : new Set(keys);
  const figures = reviewPeople(recording, touched, formerOf);

  // The parts of pairs are no forerunners of an inventory's.
  const formerResults = before?.round.housing.endless === housing.endless ? before?.results : undefined;
  const formerAt = new Map(
    formerResults?.map(({ name }, at) => [`${name}\n${before!.names.kinds[before!.parts[at]!.kind]}`, at]),
  );
  const fill = partFiller(recording);
  const originOf: string[] = [];
  const results = partsOf(housing, beds.kindOf).map((part, at): NewResult | Recorded => {
    const place = formerAt.get(`${names.pools[part.pool]}\n${names.kinds[part.kind]}`);
    const former = place === undefined ? undefined : { open: before!, at: place };
    let result: NewResult | Recorded;
    if (former && isLeftAlone(recording, part, former, touched)) {
      const { id, originId, outcome, summary } = before!.results[place!]!;
      result = { id, originId, outcome, summary };
    } else {
      const filled = { ...fill(part), rooms: recording };
      const partner = housing.endless ? partnersIn(beds.unitOf, part.people) : undefined;
      for (const { person, reason } of partner?.includes(-1)
        ? explainLeftOver(filled.pool, settings, partner)
        : [])
        figures[part.people[person]!]!.leftOver = reason;
      result = recordResult(filled, { names, settings, figures, touched, former, solved: solved?.parts[at] });
    }
    for (const person of part.people) originOf[person] = result.originId;
    return result;
  });

  const rowOf = (rooms: NamedRooms, person: number, originId: string, known: Figures): PlacementRow => ({
    id: rooms.names.ids[person]!,
    position: rooms.keys[person]!,
    originId,
    room: rooms.round.housing.units[rooms.beds.unitOf[person]!]?.number ?? 0,
    bed: rooms.beds.bedOf[person]!,
    ...known,
  });
  const rows = new Map(
    keys.map((key, person) => [key, rowOf(recording, person, originOf[person]!, figures[person]!)]),
  );
  const replacedIds: string[] = [];
  for (const [at, { people }] of before?.parts.entries() ?? []) {
    for (const person of people) {
      const was = rowOf(before!, person, before!.results[at]!.originId, before!.figuresOf(person));
      const is = rows.get(was.position);
      if (is && COLUMNS.every((column) => is[column] === was[column])) rows.delete(was.position);
      else replacedIds.push(was.id);
    }
  }
  const lottery = solved?.lottery ? packLottery(solved.lottery) : null;
  const { units } = recording;
  return {
    inputs: recordInputs(recording),
    results,
    housing: units ? { units, kindNames: names.kinds, details: packHousing(housing), lottery } : null,
    placements: inBatches([...rows.values()]),
    participantCount: keys.length,
    replacedIds,
  };
}

/** Everyone's figures: worked out for the touched, whose roommates are touched too, and otherwise as they were. */
function reviewPeople(
  { round, beds, keys, earlier }: Recording,
  touched: ReadonlySet<number>,
  formerOf: ReadonlyMap<number, number>,
): Figures[] {
  const figures = keys.map((key): Figures => {
    const was = formerOf.has(key) ? earlier!.open.figuresOf(formerOf.get(key)!) : undefined;
    if (was && !touched.has(key)) return was;
    return { cause: null, causeOther: null, heldRoom: null, ...was, rank: null, fit: null, leftOver: null };
  });
  for (const { person, cause, other = -1, held = -1 } of earlier?.moves ?? []) {
    const heldRoom = round.housing.units[held]?.number ?? null;
    Object.assign(figures[person]!, { cause, causeOther: keys[other] ?? null, heldRoom });
  }
  for (const members of indexesBy(
    beds.unitOf.map((unit, person) => (touched.has(keys[person]!) ? unit : -1)),
  ).values()) {
    // Ranks are those that people gave, which a part's own lists close up where a friend got another kind.
    const { ranks, fit } = reviewRoom(round.people, members);
    for (const [at, member] of members.entries()) Object.assign(figures[member]!, { rank: ranks[at], fit });
  }
  if (round.housing.endless || !beds.unitOf.includes(-1)) return figures;
  const held = findHeld(
    round.housing,
    figures.map(({ heldRoom }) => heldRoom),
  );
  // The office can give a held bed away by hand.
  const free = round.housing.units.map((unit) => unit.beds);
  for (const unit of beds.unitOf) if (unit >= 0) free[unit]!--;
  for (const [person, unit] of held) {
    if (free[unit]!-- > 0) continue;
    held.delete(person);
    figures[person]!.heldRoom = null;
  }
  for (const [person, reason] of explainUnhoused(round, beds.unitOf, tiesIn(round, beds), held))
    figures[person]!.leftOver = losesBed(figures[person]!.cause) ? "DISPLACED" : reason;
  return figures;
}

/** One for each pool. One that is the same as before is shared. */
function recordInputs({ round, keys, names, earlier }: Recording): RunRecord["inputs"] {
  const former = earlier?.stored.inputs ?? [];
  // Version 0.2.0 kept answers kind by kind, and then erasure would lose the fits of people who have changed kind.
  if (round === earlier?.open.round && former.every(({ rankings }) => rankings))
    return former.map(({ id }) => id);
  const same = (a: Uint8Array | null, b: Uint8Array | null): boolean =>
    a && b ? !Buffer.compare(a, b) : a === b;
  const byPeople = new Map(former.map((input) => [input.steps, input]));
  return [...indexesBy(round.housing.pools).values()].map((people) => {
    const { input: rankings, profiles: answers } = packPool(ownInput(round.people, people));
    const steps = JSON.stringify(people.map((person, at) => keys[person]! - (keys[people[at - 1]!] ?? 0)));
    const added = round.people.addedMates;
    const addedMates = added
      ? JSON.stringify(people.flatMap((person, at) => (added.has(person) ? [[at, added.get(person)]] : [])))
      : null;
    const made = { id: randomUUID(), steps, rankings, addedMates, answers, questionTexts: names.questions };
    const was = byPeople.get(steps);
    const holds =
      was &&
      (was.addedMates ?? "[]") === addedMates &&
      same(was.rankings, rankings) &&
      same(was.answers, answers);
    return holds && isDeepStrictEqual(was.questionTexts, made.questionTexts) ? was.id : made;
  });
}

function inBatches(rows: readonly PlacementRow[]): RunRecord["placements"] {
  return Array.from({ length: Math.ceil(rows.length / PLACEMENT_BATCH) }, (_, at) => {
    const batch = rows.slice(at * PLACEMENT_BATCH, (at + 1) * PLACEMENT_BATCH);
    const literals = COLUMNS.map((column) => [
      column,
      `{${batch.map((row) => row[column] ?? "NULL").join()}}`,
    ]);
    return Object.fromEntries(literals);
  });
}
