import { ANY_POOL, NOWHERE } from "../../../allocator/types.js";
import { endlessHousing, indexesBy } from "../../../housing/parts.js";
import { type Housing, NO_PRIORITY, OUT_OF_USE } from "../../../housing/types.js";
import { joinPools } from "../../../preferences/join-pools.js";
import {
  freezeAnswers,
  freezeQuestions,
  type Question,
  type QuestionAnswer,
} from "../../../preferences/questionnaire.js";
import { freezeRankings, type SubmittedRanking } from "../../../preferences/rankings.js";
import type { FrozenPool } from "../../../preferences/types.js";
import { freezeRules } from "../../intake/pair-rules/freeze-rules.js";
import type { Rule } from "../../intake/pair-rules/rule-book.js";
import { poolKey } from "../../intake/participants/details.js";
import type { UnitView } from "../../intake/units/details.js";
import { KindNames } from "../../intake/units/kinds.js";
import type { NamedRooms } from "../../results/runs/stored-run.js";

/** A round as the database gave it, with the pools that have anyone in them. */
export interface SubmittedRound {
  pools: SubmittedPool[];
  questions: Question[];
  housing: SubmittedHousing | null;
}

/** A round's inventory and what bears on it, as JSON text that only a thread need parse. */
export interface SubmittedHousing {
  /** `UnitView`s, by number. */
  units: string;
  requests: string;
  pins: string;
  members: string;
  groups: string;
}

type Request = [id: string, wishes: string[], needs: string[], priority: number | null];

/** `formerRooms` has the room numbers of an earlier run of pairs, and 0 for those who had none. */
export function freezeRound(
  { pools, questions, housing: submitted }: SubmittedRound,
  formerRooms = new Map<string, number>(),
): Omit<NamedRooms, "beds"> & { units: string | undefined; hasVoidWishes: boolean } {
  const ids = pools.flatMap((pool) => pool.participantIds);
  const poolOf = pools.flatMap((pool, at) => pool.participantIds.map(() => at));
  const inputs = pools.map((pool) => freezeInput(pool, questions));
  const roomCount =
    [...formerRooms.values()].reduce((most, room) => Math.max(most, room), 0) + (ids.length >> 1);
  const keys = inputs.flatMap(({ positions }) => positions);
  const { housing, kinds, chosen, hasVoidWishes } = submitted
    ? freezeHousing(submitted, { pools, ids, poolOf, keys }, formerRooms)
    : { housing: endlessHousing(poolOf, roomCount), kinds: [""], chosen: [], hasVoidWishes: false };
  return {
    round: {
      people: joinPools(
        inputs.map(({ pool }) => pool),
        chosen,
      ),
      housing,
    },
    keys,
    names: { ids, kinds, pools: pools.map(({ name }) => name), questions: questions.map(({ text }) => text) },
    units: submitted?.units,
    hasVoidWishes,
  };
}

/** Pairs made before there was an inventory are kept together as a group would be. `chosen` has the true groups. */
function freezeHousing(
  submitted: SubmittedHousing,
  {
    pools,
    ids,
    poolOf,
    keys,
  }: { pools: readonly SubmittedPool[]; ids: string[]; poolOf: number[]; keys: number[] },
  formerRooms: ReadonlyMap<string, number>,
): { housing: Housing; kinds: string[]; chosen: number[][]; hasVoidWishes: boolean } {
  const requests = new Map(
    (JSON.parse(submitted.requests) as Request[]).map((request) => [request[0], request]),
  );
  const pins = new Map<string, string>(JSON.parse(submitted.pins));
  const groupOf = new Map<string, string>(JSON.parse(submitted.members));
  const groupWishes = new Map<string | undefined, string[]>(JSON.parse(submitted.groups));

  const poolIndexes = new Map(pools.map(({ name }, at) => [poolKey(name), at]));
  const inventory: UnitView[] = JSON.parse(submitted.units);
  const units = inventory.filter(
    ({ offline, pool }) => !offline && (pool === null || poolIndexes.has(poolKey(pool))),
  );
  const unitIndexes = new Map(units.map(({ id }, at) => [id, at]));
  const kindNames = [...new Set(units.map(({ kind }) => kind ?? ""))];
  const kindIndexes = new Map(kindNames.map((name, at) => [poolKey(name), at]));
  const needNames = [...new Set(ids.flatMap((id) => requests.get(id)?.[2] ?? []))].sort();
  const maskOf = (tags: readonly string[] = []): number =>
    needNames.reduce((mask, need, bit) => (tags.includes(need) ? mask | (1 << bit) : mask), 0);

  const groupNumbers = new Map<string, number>();
  const groupKeys = ids.map((id, person) => {
    const group = groupOf.get(id) ?? formerRooms.get(id);
    const key = `${group} ${poolOf[person]}`;
    if (group && !groupNumbers.has(key)) groupNumbers.set(key, groupNumbers.size);
    return groupNumbers.get(key) ?? -1;
  });
  const wishes = ids.map((id) => {
    const shared = groupWishes.get(groupOf.get(id));
    return shared?.length ? shared : (requests.get(id)?.[1] ?? []);
  });
  const housing: Housing = {
    units: units.map(({ number, beds, kind, pool, tags }) => ({
      number,
      beds,
      kind: kindIndexes.get(poolKey(kind ?? ""))!,
      // A round's only pool has every unit from the start, which spares the lottery dealing them out.
      pool: pools.length === 1 ? 0 : pool === null ? ANY_POOL : poolIndexes.get(poolKey(pool))!,
      // One more bit stands for the needs that nobody has yet, so that those units too are filled last.
      tags: maskOf(tags) | (tags.some((tag) => !needNames.includes(tag)) ? 1 << needNames.length : 0),
    })),
    kindCount: kindNames.length,
    unnamedKind: kindNames.indexOf(""),
    pools: poolOf,
    needs: ids.map((id) => maskOf(requests.get(id)?.[2])),
    priorities: ids.map((id) => requests.get(id)?.[3] ?? NO_PRIORITY),
    pins: ids.map((id) => (pins.has(id) ? (unitIndexes.get(pins.get(id)!) ?? OUT_OF_USE) : NOWHERE)),
    wishes: wishes.map((names) => names.flatMap((name) => kindIndexes.get(poolKey(name)) ?? [])),
    groups: [...indexesBy(groupKeys).values()].filter((members) => members.length > 1),
    keys,
  };
  const chosen = housing.groups.filter(([first]) => groupOf.has(ids[first!]!));
  const known = new KindNames(inventory);
  const hasVoidWishes = [...new Set(wishes.flat())].some((name) => known.find(name) === undefined);
  return { housing, kinds: kindNames, chosen, hasVoidWishes };
}

/** A pool as the database gave it. `participantIds[i]` is the person with index `i`. */
export interface SubmittedPool {
  name: string;
  participantIds: string[];
  /** Their `Row`s as JSON, which reaches the solver's thread with no copy and is parsed there. */
  batches: SharedArrayBuffer[];
}

interface Row extends SubmittedRanking<number> {
  /** Those in which they come first. */
  rules: Rule[] | null;
}

function freezeInput(
  { participantIds, batches }: SubmittedPool,
  questions: Question[],
): { pool: FrozenPool; positions: number[] } {
  const rows = batches.flatMap((batch) => {
    const parsed: (Row & { answers: QuestionAnswer[] | null })[] = JSON.parse(Buffer.from(batch).toString());
    return parsed.map(({ answers, ...row }) => ({
      ...row,
      profile: answers && freezeAnswers(questions, answers),
    }));
  });
  const rules = rows.flatMap((row) => row.rules ?? []);
  const frozen: FrozenPool = { rankings: freezeRankings(rows), ...freezeRules(rules, participantIds) };
  const profiles = rows.map((row) => row.profile);
  // Where nobody answered, everyone fits alike, which takes no table of every two people.
  if (profiles.some(Boolean)) frozen.questionnaire = { questions: freezeQuestions(questions), profiles };
  return { pool: frozen, positions: rows.map(({ key }) => key) };
}
