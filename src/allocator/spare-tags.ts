import { CIRCLE, type Exchange, GROUP } from "./exchange.js";
import { tradeUnits } from "./make-room.js";

/** The units that each room or person tries. */
const MOST_TRIES = 64;

/**
 * Where the score is the same, moves people with no need out of the units that meet one, so that a late arrival with a
 * need may find a bed. Says whether anyone moved.
 */
export function spareTags(exchange: Exchange): boolean {
  const { plan, model } = exchange;
  const { tags, needs, beds } = model;
  const before = plan.clock;
  const units = [...beds.keys()];
  const tagged = units.filter((unit) => tags[unit] !== 0);
  if (tagged.length === 0) return false;
  const plain = units.filter((unit) => tags[unit] === 0);
  const commitIfNoWorse = (): boolean => {
    if (!exchange.weigh() || exchange.wishGain() < 0 || !exchange.weighDense()) return false;
    if (exchange.wishGain() === 0 && exchange.affinity < 0) return false;
    exchange.commit();
    return true;
  };
  let open = plain;
  for (const from of tagged.sort((a, b) => plan.count[b]! - plan.count[a]!)) {
    open = open.filter((unit) => plan.freeBeds(unit) > 0);
    const count = plan.count[from]!;
    if (plan.membersOf(from).every((person) => needs[person] === 0)) {
      const emptier = plain.filter((unit) => plan.count[unit]! < count && beds[unit]! >= count);
      emptier.sort((a, b) => plan.count[a]! - plan.count[b]! || beds[a]! - beds[b]!);
      emptier.slice(0, MOST_TRIES).some((to) => tradeUnits(exchange, from, to) && commitIfNoWorse());
    }
    const fullest = open.toSorted((a, b) => plan.count[b]! - plan.count[a]!);
    // Some of each end, since a circle of friends may need an empty unit.
    if (fullest.length > MOST_TRIES) fullest.splice(MOST_TRIES / 2, fullest.length - MOST_TRIES);
    for (const person of plan.membersOf(from).slice()) {
      for (const to of fullest) {
        if (needs[person] !== 0 || plan.unitOf[person] !== from) break;
        for (const reach of [CIRCLE, GROUP]) {
          exchange.begin(from, to);
          exchange.gather(person, reach);
          if (commitIfNoWorse()) break;
        }
      }
    }
  }
  return plan.clock > before;
}
