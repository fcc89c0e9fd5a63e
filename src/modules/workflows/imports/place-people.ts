import { randomUUID } from "node:crypto";
import type { PlannedPerson } from "../../../formats/import-types.js";
import { type Problems, quote } from "../../../formats/problems.js";
import { keyOf } from "../../../formats/readings.js";
import type { Member } from "../../intake/pair-rules/rule-book.js";
import { DEFAULT_POOL, newParticipant, poolKey } from "../../intake/participants/details.js";
import { type PoolSize, passedLimit } from "../../intake/participants/limits.js";
import type { PersonDetails } from "../../intake/participants/people.js";
import type { Merge } from "./merge.js";
import { DETAILS, isResponse, newDetails, newPool } from "./new-details.js";
import { checkFormerKeys, type Known } from "./recognise.js";
import { comesBack, returning } from "./removed-people.js";
import type { Enrolled, Snapshot } from "./snapshot.js";

const MOST_POOLS_OFFERED = 30;

/** Someone of the file, as they will be once it is applied. Their `poolId` is their pool's name. */
export interface Placed extends Member, PersonDetails {
  planned: PlannedPerson;
  /** Undefined for someone new. */
  before: Enrolled | undefined;
  moves: boolean;
  /** They were removed from the round, and stay out. */
  removed: boolean;
}

export interface Roll extends Omit<Snapshot, "participants"> {
  enrolled: Enrolled[];
  /** `PlannedPerson.known` indexes this. */
  known: Known[];
  poolNames: Map<string, string>;
}

/** Gives everyone of the file an id, a position and a pool, and checks their details and the round's limits. */
export function placePeople(
  people: readonly PlannedPerson[],
  roll: Roll,
  givenPool: string | undefined,
  merge: Merge,
): Placed[] {
  const { problems, files, readings } = merge;
  const spellings = new Map(roll.pools.map(({ name }) => [poolKey(name), name]));
  const spelt = (name: string): string =>
    spellings.get(poolKey(name)) ?? spellings.set(poolKey(name), name).get(poolKey(name))!;
  let nextPosition = roll.nextPosition;

  const all = people.map((read): Placed => {
    const known = roll.known[read.known ?? -1];
    const before = known?.enrolled;
    const wasRemoved = known !== undefined && !before;
    if (wasRemoved && !comesBack(known, read, people, roll, merge))
      return { ...known, id: "", poolId: "", planned: read, before, moves: false, removed: true };
    const planned = wasRemoved ? returning(known, read) : read;
    if (known) checkFormerKeys(known, planned, files, readings);

    const parsed = newParticipant.safeParse(planned);
    for (const { path, message } of parsed.error?.issues ?? []) {
      const what = DETAILS[path[0] as keyof PersonDetails]?.what ?? "the pool's name";
      const text = `${what} of ${quote(planned.name)} ${message}.`;
      problems.error(path[0] === "email" ? "INVALID_EMAIL" : "BAD_DETAIL", planned, text);
    }
    if (before?.withdrawn && planned.row !== null) {
      problems.notice("WITHDRAWN", planned, `${quote(before.name)} has withdrawn, and stays withdrawn.`);
    }
    const { name, email = null, externalId = null, pool } = parsed.data ?? planned;
    const position = before?.position ?? nextPosition++;
    const now = before && roll.poolNames.get(before.poolId)!;
    const given = pool && planned.claims.some((claim) => claim.pool) ? spelt(pool) : undefined;
    const poolId = now && given ? newPool(before, planned, { now, given }, merge) : (now ?? given ?? "");
    const details = newDetails(position, planned, { name, email, externalId }, before, merge);
    return {
      id: before?.id ?? randomUUID(),
      position,
      name: details.name,
      email: details.email,
      externalId: details.externalId,
      poolId,
      planned,
      before,
      moves: before !== undefined && now !== poolId,
      removed: false,
    };
  });

  const placed = all.filter(({ removed }) => !removed);
  const unplaced = placed.filter(({ poolId }) => poolId === "");
  const usualPool = givenPool ?? (roll.pools.length === 1 ? roll.pools[0]!.name : DEFAULT_POOL);
  const asks = !givenPool && roll.pools.length > 1;
  const offered = [...spellings.values()];
  for (const person of unplaced)
    person.poolId = spelt(asks ? askPool(person, all, offered, merge) : usualPool);
  for (const { before, position, poolId } of placed) if (!before) files.next(position).pool = poolId;

  noteTypedKeys(placed, problems);
  const pools = poolSizes(placed, roll);
  if (!givenPool && !asks && pools.length > 1 && unplaced[0]) {
    const who = unplaced.length === 1 ? "has" : `and ${unplaced.length - 1} more have`;
    const text = `${quote(unplaced[0].name)} ${who} no pool, and will be in ${quote(usualPool)}, apart from the other pools.`;
    problems.notice("ASSUMPTION", unplaced[0].planned, text);
  }
  const limit = passedLimit(pools, roll.questions !== null);
  if (limit) problems.error("LIMIT_EXCEEDED", {}, limit);
  return all;
}

/** While the question is open they count as in the likeliest pool, so that their choices raise no idle notes. */
function askPool(
  { name, email, externalId, planned }: Placed,
  all: readonly Placed[],
  pools: readonly string[],
  { readings }: Merge,
): string {
  const friend = planned.tiers
    ?.flat()
    .map((index) => all[index]!)
    .find((other) => other.poolId && other.planned.pool);
  const hint = friend ? ` They list ${quote(friend.name)}, of ${quote(friend.poolId)}.` : "";
  const answer = readings.settle({
    key: keyOf("pool-of", email ?? externalId ?? name),
    code: "MISSING_POOL",
    place: { row: planned.row },
    evidence: `${quote(name)} is new, and the file gives them no pool.${hint}`,
    question: "Which pool are they in?",
    answers: pools.slice(0, MOST_POOLS_OFFERED).map((pool) => ({ value: pool, label: pool })),
    accepts: (pool) => newParticipant.shape.pool.safeParse(pool).success,
  });
  return answer ?? friend?.poolId ?? pools[0]!;
}

/** An address or student id is a way to sign in, and a survey cannot show who typed it. */
function noteTypedKeys(placed: readonly Placed[], problems: Problems): void {
  const [first, ...more] = placed.filter(
    ({ planned, before, email, externalId }) =>
      before && isResponse(planned) && (email !== before.email || externalId !== before.externalId),
  );
  if (!first) return;
  const who = more.length === 0 ? "gets" : `and ${more.length} more get`;
  const text = `${quote(first.name)} ${who} an email address or student id from a response. Whoever holds it can sign in as them, so check it, or have the column ignored.`;
  problems.notice("ASSUMPTION", first.planned, text);
}

function poolSizes(placed: readonly Placed[], roll: Roll): PoolSize[] {
  const sizes = new Map<string, PoolSize>();
  function count(name: string, withdrawn = false): void {
    const size = sizes.get(name) ?? { name, enrolled: 0, active: 0 };
    size.enrolled++;
    if (!withdrawn) size.active++;
    sizes.set(name, size);
  }
  const inFile = new Set(placed.map(({ before }) => before));
  for (const { poolId, before } of placed) count(poolId, before?.withdrawn);
  for (const other of roll.enrolled) {
    if (!inFile.has(other)) count(roll.poolNames.get(other.poolId)!, other.withdrawn);
  }
  return [...sizes.values()];
}
