import { NOWHERE } from "../../allocator/types.js";
import {
  blockingPairsIn,
  checkRound,
  checkSwaps,
  partFiller,
  type RoundLabels,
} from "../../housing/check-round.js";
import { isDoubles, partnersIn, partsOf } from "../../housing/parts.js";
import type { FrozenRound } from "../../housing/types.js";
import { poolSize } from "../../preferences/rankings.js";
import type { FrozenPool } from "../../preferences/types.js";
import { InputError } from "../../solver/input-error.js";
import type { BundleHousing, BundlePool } from "./bundle.js";
import { unpackBeds, unpackHousing, unpackLottery } from "./frozen-housing.js";
import { packPool, unpackPool } from "./frozen-pool.js";

export interface Findings {
  problems: string[];
  /** Claims that only solving again could check. */
  unchecked: string[];
}

export interface HousingCheck extends Findings {
  /** For each pool of the bundle, its occupied units and those without a bed, by participant id. */
  parts: { units: { unit: string; members: string[] }[]; unhoused: string[]; doubles: boolean }[];
  /** Checks what a pool claims of its units. Whether Irving's pairs are what they claim is checked as ever. */
  checkPart(at: number, frozen: FrozenPool): string[];
}

/** Checks the lottery and the round's rules. Throws an `InputError` if the pieces do not belong together. */
export function checkHousing(packed: BundleHousing, pools: readonly BundlePool[]): HousingCheck {
  const housing = unpackHousing(packed.details);
  const round: FrozenRound = { people: unpackPool({ input: packed.input, profiles: null }), housing };
  const beds = unpackBeds(packed.beds, housing);
  const parts = partsOf(housing, beds.kindOf);
  const fits =
    poolSize(round.people) === housing.pools.length &&
    packed.units.length === housing.units.length &&
    parts.length === pools.length &&
    parts.every(({ people }, at) => people.length === pools[at]!.participants.length);
  if (!fits) throw new InputError("The inventory, the beds and the pools differ in their people or units.");

  const known = new Map(
    parts.flatMap(({ people }, at) =>
      people.map((person, place) => [person, pools[at]!.participants[place]!] as const),
    ),
  );
  const labels: RoundLabels = {
    person: (person) => known.get(person)!.name ?? known.get(person)!.id,
    unit: (unit) => packed.units[unit]!,
    kind: (kind) => packed.kinds[kind] || "the units with no kind",
    tag: (bit) => `need ${bit + 1}`,
  };
  const lottery = packed.lottery && unpackLottery(packed.lottery, housing);
  const findings = checkRound(
    round,
    beds,
    lottery && {
      lottery,
      seed: pools[0]?.settings.seed ?? 0,
      lacksAnswers: pools.some(({ profiles }) => profiles),
    },
    labels,
  );
  if (!lottery)
    findings.unchecked.push("How everyone came to their kind: a move or a late change leaves no lottery.");
  const { unitOf } = beds;
  const fill = partFiller({ round, beds });

  function checkPart(at: number, frozen: FrozenPool): string[] {
    if (findings.problems.length > 0) return [];
    const { settings, result } = pools[at]!;
    const filled = fill(parts[at]!, frozen);
    const { people } = filled.part;
    const expected = fill(filled.part).pool;
    const unlocked = (pool: FrozenPool): Uint8Array =>
      packPool({ rankings: pool.rankings, excluded: pool.excluded, locked: [] }).input;
    const allowed = new Set(expected.locked.map((pair) => pair.join()));
    if (
      Buffer.compare(unlocked(frozen), unlocked(expected)) !== 0 ||
      !frozen.locked.every((pair) => allowed.has(pair.join()))
    ) {
      return ["Its rankings or pair rules are not those of the round."];
    }
    const doubles = isDoubles(housing, filled.part);
    const partner = doubles ? partnersIn(unitOf, people) : new Int32Array(people.length).fill(-1);
    if (partner.join() !== result.partner.join())
      return ["Its pairs are not the people who share its units."];
    if (result.outcome !== "SWAP_STABLE" && result.outcome !== "ADJUSTED") {
      const housed = people.every((person) => unitOf[person] !== NOWHERE);
      return doubles && housed ? [] : [`The outcome is ${result.outcome}, but not everyone is in a double.`];
    }
    const listed = blockingPairsIn(housing, filled, settings).join() === result.blockingPairs.join();
    return [
      ...(result.outcome === "SWAP_STABLE" ? checkSwaps(housing, filled, labels) : []),
      ...(listed ? [] : ["Its blocking pairs are not the ones listed."]),
    ];
  }

  return {
    ...findings,
    checkPart,
    parts: parts.map((part) => {
      const { people } = part;
      const members = new Map<number, string[]>([[NOWHERE, []]]);
      for (const person of people) {
        const { id } = known.get(person)!;
        if (!members.get(unitOf[person]!)?.push(id)) members.set(unitOf[person]!, [id]);
      }
      const [unhoused, ...units] = members;
      return {
        units: units.map(([unit, ids]) => ({ unit: labels.unit(unit), members: ids })),
        unhoused: unhoused![1],
        doubles: isDoubles(housing, part),
      };
    }),
  };
}
