import { NOWHERE } from "../../../allocator/types.js";
import { unpackHousing, unpackLottery } from "../../../formats/run/frozen-housing.js";
import { losesBed } from "../../../housing/held-beds.js";
import { continueLine, type Drawn } from "../../../housing/line.js";
import type { Former, Why } from "../../../housing/planners/leaving.js";
import { type Move, NO_KIND } from "../../../housing/types.js";
import type { UnitView } from "../../intake/units/details.js";
import { type OpenRun, positionsIn } from "../../results/runs/stored-run.js";
import { freezeRound, type SubmittedRound } from "../solving/freeze-round.js";
import type { StoredLine } from "./read-line.sql.js";

type Frozen = ReturnType<typeof freezeRound>;

const NO_UNITS = { units: "[]", requests: "[]", pins: "[]", members: "[]", groups: "[]" };

/** The round as it is now, with the line that its solve drew, and where the earlier run had everyone. */
export function freezeAgain(
  earlier: OpenRun,
  now: SubmittedRound,
  line: StoredLine,
): Frozen & { beds: Former } {
  const formerRooms = new Map(earlier.names.ids.map((id, person) => [id, earlier.beds.unitOf[person]! + 1]));
  // The last units may have been deleted since the rematch was asked for.
  const frozen = earlier.round.housing.endless
    ? freezeRound(now, formerRooms)
    : freezeRound({ ...now, housing: now.housing ?? NO_UNITS });
  const { keys, round } = frozen;
  if (!round.housing.endless) {
    const joinedAt = new Map<number, number>(JSON.parse(line.joinedAt));
    round.housing.line = continueLine([...keys], earlier.settings.seed, openSolve(line), joinedAt);
  }
  return { ...frozen, beds: formerBeds(frozen, earlier, line.provisional) };
}

function openSolve({ solve }: StoredLine): Drawn | undefined {
  if (!solve) return undefined;
  const housing = unpackHousing(solve.details);
  const keys = (JSON.parse(solve.steps ?? "[]") as number[][]).flatMap(positionsIn);
  return { housing, turns: unpackLottery(solve.lottery, housing).turns, keys };
}

/** In the indexes of the round as it is now. */
function formerBeds(
  { round, names, keys, units: all }: Frozen,
  earlier: OpenRun,
  provisional: number[],
): Former {
  const { housing } = round;
  const { units, pools, endless } = earlier.round.housing;
  const unitAt = new Map(housing.units.map(({ number }, unit) => [number, unit]));
  const inUse = new Set(
    (JSON.parse(all ?? "[]") as UnitView[]).flatMap((unit) => (unit.offline ? [] : unit.number)),
  );
  const personAt = new Map(keys.map((key, person) => [key, person]));
  const former = {
    kindOf: new Int32Array(keys.length).fill(housing.endless ? 0 : NO_KIND),
    unitOf: new Int32Array(keys.length).fill(NOWHERE),
    bedOf: new Int32Array(keys.length),
    displaced: new Map<number, Why & Pick<Move, "held">>(),
    repooled: new Set<number>(),
    provisional: provisional.flatMap((key) => personAt.get(key) ?? []),
  };
  // The rooms of pairs are no beds in an inventory that came later.
  for (const [at, key] of endless === housing.endless ? earlier.keys.entries() : []) {
    const person = personAt.get(key);
    if (person === undefined) continue;
    if (earlier.beds.unitOf[at] === NOWHERE) {
      const { cause, causeOther, heldRoom } = earlier.figuresOf(at);
      // A held bed that has gone is NOWHERE, so that the planner reports the change.
      const held = heldRoom === null ? undefined : (unitAt.get(heldRoom) ?? NOWHERE);
      if (losesBed(cause))
        former.displaced.set(person, { cause: cause!, other: personAt.get(causeOther ?? -1), held });
      continue;
    }
    const { number, kind } = units[earlier.beds.unitOf[at]!]!;
    const unit = unitAt.get(number) ?? NOWHERE;
    former.unitOf[person] = unit;
    former.kindOf[person] = housing.units[unit]?.kind ?? names.kinds.indexOf(earlier.names.kinds[kind]!);
    former.bedOf[person] = earlier.beds.bedOf[at]!;
    const hasNewPool = earlier.names.pools[pools[at]!] !== names.pools[housing.pools[person]!];
    if (unit === NOWHERE ? inUse.has(number) : hasNewPool) former.repooled.add(person);
  }
  return former;
}
