const roomsOf = ({ housing }, unitOf) =>
  housing.units.map((_, unit) => [...unitOf.keys()].filter((person) => unitOf[person] === unit));

/** Whether these people can share a unit, by its beds, pool and tags, and by the pair rules. */
function canShare({ housing: { units, pools, needs }, people }, unit, room) {
  const { beds, pool, tags } = units[unit];
  return (
    room.length <= beds &&
    room.every(
      (one) => pools[one] === pools[room[0]] && [-1, pools[one]].includes(pool) && !(needs[one] & ~tags),
    ) &&
    !people.excluded.some(([a, b]) => room.includes(a) && room.includes(b))
  );
}

const withLocked = ({ people }, person) => people.locked.find((pair) => pair.includes(person)) ?? [person];

/** Those without a bed who could move into some unit as it is. */
export function besideFreeBeds(round, unitOf) {
  const rooms = roomsOf(round, unitOf);
  return [...unitOf.keys()].filter(
    (person) =>
      unitOf[person] < 0 &&
      rooms.some((room, unit) => canShare(round, unit, [...room, ...withLocked(round, person)])),
  );
}

/**
 * The most that any arrangement houses, with groups parted at will. It keeps the pins that `unitOf` keeps, and unless
 * it `evicts`, a bed for everyone who has one.
 */
export function mostHoused(round, unitOf, { evicts = true } = {}) {
  const { pins, pools, needs, units, groups } = round.housing;
  const { locked, excluded } = round.people;
  const parties = [...pools.keys()]
    .map((one) => withLocked(round, one))
    .filter(([first], at) => first === at);
  const mates = (one) => groups.find((group) => group.includes(one)) ?? [one];
  const isHeld = (party) =>
    party.some(
      (one) => unitOf[one] >= 0 && mates(one).some((m) => pins[m] === unitOf[one] && unitOf[m] === pins[m]),
    );
  const rooms = units.map(() => []);
  for (const party of parties.filter(isHeld)) rooms[unitOf[party[0]]].push(...party);
  // People under no rule of their own are alike, so they come last and are only counted.
  const isPlain = (party) => !needs[party[0]] && ![...locked, ...excluded].flat().includes(party[0]);
  const free = parties.filter((party) => !isHeld(party));
  const ruled = free.filter((party) => !isPlain(party));
  const countPlain = (among) =>
    [...new Set(pools)].map(
      (pool) => among.filter((party) => isPlain(party) && pools[party[0]] === pool).length,
    );
  const [plain, plainOutside] = [free, free.filter(([one]) => unitOf[one] < 0)].map(countPlain);
  const limit = Math.min(
    pools.length,
    units.reduce((sum, { beds }) => sum + beds, 0),
  );

  const known = new Map();
  function fill(unit, left) {
    if (unit === units.length)
      return evicts || left.every((count, pool) => count <= plainOutside[pool]) ? 0 : -Infinity;
    const { beds, pool } = units[unit];
    const owner = pools[rooms[unit][0]] ?? pool;
    const key = `${unit} ${left}`;
    if (!known.has(key)) {
      const totals = left.map((count, taker) => {
        const taken = [-1, taker].includes(owner) ? Math.min(count, beds - rooms[unit].length) : 0;
        return taken + fill(unit + 1, left.with(taker, count - taken));
      });
      known.set(key, Math.max(...totals));
    }
    return known.get(key);
  }
  let best = unitOf.filter((unit) => unit >= 0).length;
  const seen = new Set();
  function place(at, leftOut) {
    if (best >= Math.min(limit, pools.length - leftOut)) return;
    if (at === ruled.length) {
      const shape = rooms.map((room) => `${pools[room[0]]} ${room.length}`).join();
      if (seen.size === seen.add(shape).size) return;
      known.clear();
      best = Math.max(best, rooms.flat().length + fill(0, plain));
      return;
    }
    for (const [unit, room] of rooms.entries()) {
      room.push(...ruled[at]);
      if (canShare(round, unit, room)) place(at + 1, leftOut);
      room.length -= ruled[at].length;
    }
    if (evicts || unitOf[ruled[at][0]] < 0) place(at + 1, leftOut + ruled[at].length);
  }
  place(0, 0);
  return best;
}
