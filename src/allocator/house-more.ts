import { type Exchange, GROUP, PARTY } from "./exchange.js";
import { makeRoom, tradeUnits } from "./make-room.js";
import { NOBODY } from "./model.js";
import type { Random } from "./random.js";

/** Draws made in the hope of a unit with the right tags, or of someone of the right pool. */
const DRAWS = 32;

/**
 * A random walk over plans that house as many, for when groups, needs, pools or keep-apart rules left people outside.
 * Evictions form chains that end at a free bed, and moves among the housed bring free beds together or pass them to
 * another pool. It stops once `most` are housed, or after `patience` steps that housed nobody more.
 */
export function houseMore(
  exchange: Exchange,
  random: Random,
  { steps, patience }: { steps: number; patience: number },
  most: number,
): void {
  const { plan } = exchange;
  for (let step = 0, last = patience; step < Math.min(steps, last) && plan.score.housed < most; step++) {
    const reach = random.below(4) === 0 ? GROUP : PARTY;
    const isProposed = step & 1 ? bringIn(exchange, random, reach) : shiftFreeBeds(exchange, random, reach);
    if (!isProposed || !exchange.weigh() || exchange.housed < 0) continue;
    // First-choice pairs are parted now and then only, since the next stage must bring them back together.
    if (exchange.housed === 0 && exchange.firstChoicePairs < 0 && random.below(4) !== 0) continue;
    if (!exchange.weighDense()) continue;
    if (exchange.housed > 0) last = step + patience;
    exchange.commit();
  }
}

function bringIn(exchange: Exchange, random: Random, reach: number): boolean {
  const { plan, model } = exchange;
  const { outside } = plan;
  const anyoneOutside = (): number =>
    plan.members[plan.start[outside]! + random.below(plan.count[outside]!)]!;
  const person = anyoneOutside();
  let unit = random.below(2) === 0 ? plan.open[random.below(plan.openCount)]! : random.below(outside);
  for (let draw = 0; draw < DRAWS && (model.needs[person]! & ~model.tags[unit]!) !== 0; draw++) {
    unit = random.below(outside);
  }
  exchange.begin(outside, unit);
  exchange.gather(person, reach);
  const pool = model.pools[person];
  const changesPool = plan.count[unit]! > 0 && model.pools[plan.members[plan.start[unit]!]!] !== pool;
  // Several who come in together can replace a larger group, or all of another pool.
  const wanted = changesPool ? model.beds[unit]! : random.below(2) * (1 + random.below(model.beds[unit]!));
  for (let draw = 0; draw < DRAWS && draw < 2 * plan.count[outside]! && exchange.size < wanted; draw++) {
    const other = anyoneOutside();
    const before = exchange.size;
    if (model.pools[other] === pool) exchange.gather(other, GROUP);
    if (exchange.size > wanted) exchange.keepFirst(before);
  }
  return makeRoom(
    exchange,
    random,
    reach,
    NOBODY,
    changesPool ? plan.count[unit]! : random.below(4) === 0 ? 1 : 0,
  );
}

function shiftFreeBeds(exchange: Exchange, random: Random, reach: number): boolean {
  const { plan } = exchange;
  const from = random.below(plan.outside);
  const to = random.below(4) > 0 ? plan.open[random.below(plan.openCount)]! : random.below(plan.outside);
  if (from === to || plan.count[from] === 0) return false;
  if (random.below(3) === 0) return tradeUnits(exchange, from, to);
  exchange.begin(from, to);
  for (let parties = 1 + random.below(2); parties > 0; parties--) {
    exchange.gather(plan.members[plan.start[from]! + random.below(plan.count[from]!)]!, reach);
  }
  return makeRoom(exchange, random, reach, NOBODY, random.below(2));
}
