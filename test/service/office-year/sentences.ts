// Every sentence that the office or a student can be given, with what must be true for it. Any other sentence fails.
import { expect } from "vitest";
import {
  freeUnits,
  groupOf,
  hasRule,
  keptApart,
  lastStep,
  listOf,
  matesOf,
  meets,
  namesIn,
  rankOf,
  share,
  solveOf,
  takesPart,
  unitById,
  unitOf,
  wishesOf,
} from "./model.js";

/** In a pattern, @ is a student, @@ a list of students, # a number and % a quoted kind. Each is handed to the test. */
const PARTS = { "@@": "(S\\d+(?:(?:,| and) S\\d+)*)", "@": "(S\\d+)", "#": "(\\d+)", "%": '"(\\w+)"' };
const names = (text) => text?.match(/S\d+/g) ?? [];
const same = (a, b) => a.toSorted().join() === b.toSorted().join();

/** Reads `text` off from its start, one known sentence at a time, and counts each pattern in `seen`. */
export function expectTrue(text, claims, seen) {
  for (let rest = text; rest; ) {
    const [pattern, match] =
      Object.keys(claims)
        .map((each) => [each, rest.match(`^${each.replace(/@@|[@#%]/g, (part) => PARTS[part])}[.:](?: |$)`)])
        .find(([, found]) => found) ?? expect.fail(`Unknown sentence: ${rest}`);
    const values = match.slice(1).map((value) => (/^\d+$/.test(value) ? Number(value) : value));
    expect(claims[pattern](...values), `"${match[0]}" in: ${text}`).toBeTruthy();
    seen[pattern] = (seen[pattern] ?? 0) + 1;
    rest = rest.slice(match[0].length);
  }
}

/** Why a move can have been made, as tests of the run that made it. */
const CAUSES = {
  "in a swap by the office": (run, name) => run.kind === "SWAP" && run.pair.includes(name),
  "by the office": (run, name) => run.kind === "MOVE" && run.pair.includes(name),
  "in a rematch": (run, name) =>
    run.kind === "REMATCH" && run.places[name]?.unitId === run.base.places[name]?.unitId,
  "when half-empty units were merged": (run) => run.merges,
  "as the first in line who could take it": (run, name) => run.kind === "REMATCH" && !run.base.places[name],
  "ahead of the line, having lost one earlier": (run, name) =>
    !run.base.places[name] && lastStep(run.base, name)?.base.places[name],
  "because their unit was taken offline or deleted": (run, name) => formerUnit(run, name).offline,
  "because their unit no longer had a bed for everyone in it": (run, name) =>
    formerUnit(run, name).beds <= matesOf(run.base, name).filter((mate) => takesPart(run, mate)).length,
  "because their unit did not meet their needs": (run, name) =>
    !meets(formerUnit(run, name), run.books.people[name]),
  "because of a pin": (run, name) => run.books.people[name].pin === run.places[name].unitId,
  "because a rule or an avoid list parts them from @": (run, name, other) =>
    keptApart(run, name, other) && share(run.base, name, other),
  "because of the rule that puts them with @": (run, name, other) => hasRule(run, ["LOCKED"], name, other),
  "along with @ of their group, who was pinned": (run, name, other) =>
    groupOf(run, name).includes(other) && run.books.people[other].pin === run.places[name].unitId,
  "so that @ could have a place that keeps the rules": (run, name, other) =>
    run.kind === "REMATCH" && other !== name && run.places[other] && takesPart(run, other),
};
const formerUnit = (run, name) => unitById(run, run.base.places[name].unitId);

/** "S1 was moved because …", on its own or after "In run 3, ". */
export function moveClaims(run) {
  const claims = {
    "@ joined in run #": (name, number) =>
      lastStep(run, name).number === number && !takesPart(lastStep(run, name).base, name),
  };
  const runNumbered = (number, each = run) =>
    !each || each.number === number ? each : runNumbered(number, each.base ?? null);
  for (const [words, holds] of Object.entries(CAUSES)) {
    const did = `@ (was moved|was given a bed|lost their bed) ${words}`;
    const fits = (step, name, verb, other) =>
      (verb === "lost their bed") === !step.places[name] && holds(step, name, other);
    claims[did] = (name, ...rest) =>
      fits(
        lastStep(run, name, (a, b) => a?.unitId !== b?.unitId || a?.bed !== b?.bed),
        name,
        ...rest,
      );
    claims[`In run #, ${did}`] = (number, name, verb, other) => {
      const step = runNumbered(number);
      return (
        lastStep(step, name) === step &&
        (verb === "was given a bed") === !step.base.places[name] &&
        fits(step, name, verb, other)
      );
    };
  }
  return claims;
}

export function noBedClaims(run, name) {
  const person = run.books.people[name];
  const free = freeUnits(run, name);
  const suiting = free.filter((unit) => meets(unit, person));
  const hasLostBed = (other) => !run.places[other] && lastStep(run, other)?.base.places[other];
  return {
    "Every bed that (?:their pool can have|is open to you) is taken": () => free.length === 0,
    "No free bed meets (?:their|your) needs": () => free.length > 0 && suiting.length === 0,
    "Pair rules, deal-breakers or their group keep them from every free bed that would suit them": () =>
      suiting.length > 0 && (person.group || run.books.rules.some(({ pair }) => pair.includes(name))),
    "A free bed would suit them, but these rooms do not give it to them. Move them, or rematch": () =>
      suiting.length > 0,
    "They had a bed and cannot keep it, and no way was found to give them another": () => hasLostBed(name),
    "(?:They|You) come before everyone who (?:waits|is waiting for one)": () => hasLostBed(name),
    "The only free beds that would suit them are kept for residents who had to leave them": () =>
      suiting.length > 0 &&
      suiting.every(({ id }) => namesIn(run).some((other) => hasLostBed(other)?.unitId === id)),
    "Their bed in (U\\d+) is given to nobody else": (unit) => {
      const held = unitById(run, hasLostBed(name).unitId);
      return (
        held.name === unit && namesIn(run).filter((other) => unitOf(run, other) === held).length < held.beds
      );
    },
  };
}

function turnClaims(solve, name) {
  const { people, units } = solve.books;
  let party = [];
  const ofKind = (kind) => units.filter((unit) => unit.kind === kind);
  const suitable = (kind) =>
    ofKind(kind).filter((unit) => party.every((member) => meets(unit, people[member])));
  const hasNeeds = () => party.some((member) => people[member].needs.length > 0);
  const wished = (kind) => party.some((member) => wishesOf(people[member]).includes(kind));
  const endsIn = (member, kind) => unitOf(solve, member)?.kind === kind;
  return {
    "(?:In run 2, )?@@ had turn # of #(?: \\(([^)]*)\\))?": (members, turn, turns, grounds = "") => {
      party = names(members);
      const priorities = party.flatMap((member) => people[member].priority ?? []);
      return (
        party.includes(name) &&
        turn <= turns &&
        grounds.includes("a need") === hasNeeds() &&
        grounds.includes("no wishes") === party.every((member) => wishesOf(people[member]).length === 0) &&
        grounds.match(/priority (\d+)/)?.[1] ===
          (priorities.length > 0 ? `${Math.min(...priorities)}` : undefined)
      );
    },
    "% has no unit that meets their needs": (kind) => wished(kind) && suitable(kind).length === 0,
    "% has no unit that (?:meets their needs and )?takes # together": (kind, size) =>
      wished(kind) && size === party.length && suitable(kind).every(({ beds }) => beds < size),
    "% had no unit left for them": (kind) => wished(kind) && party.length === 1 && !hasNeeds(),
    "% had no unit left that (meets their needs)?(?: and )?(?:takes # together)?": (kind, needs, size = 1) =>
      wished(kind) &&
      !!needs === hasNeeds() &&
      size === party.length &&
      suitable(kind).some(({ beds }) => beds >= size),
    "% had only beds that a later party needed": wished,
    "They got %, their wish number #": (kind, number) =>
      party.some((member) => wishesOf(people[member])[number - 1] === kind),
    "They got %, which had room": (kind) => suitable(kind).length > 0,
    "No kind had room for them together, so they took the next turns apart": () => party.length > 1,
    "By the count of beds, no kind had one for them": () => party.length > 0,
    "Once the rooms were made, no bed was left that @ could take": (member) => !solve.places[member],
    "Once the rooms were made, @ had no bed, and was placed late in %": endsIn,
    "A bed then came free in %, which @ wished for more": (kind, member) =>
      endsIn(member, kind) && wished(kind),
    "So that someone else could have a bed, @ was then moved to one in %": endsIn,
  };
}

/** Why `name` is not with a friend. Sentences about the score are held only to who is where. */
function friendClaims(run, name) {
  let friend;
  const apart = (a, b) => same([a, b], [name, friend]) && !share(run, a, b);
  const has = (person, what) => (unitOf(run, person) ? `"${unitOf(run, person).kind}"` : "no bed") === what;
  const lastShared = (each) => each && (share(each, name, friend) ? each : lastShared(each.base));
  const avoids = (a, b) =>
    run.books.rules.some(({ kind, pair }) => kind === "AVOIDED" && pair.join() === `${a},${b}`);
  const ranks = (person, mate, mateRank, other, otherRank) =>
    share(run, person, mate) &&
    rankOf(run, person, mate) === mateRank &&
    rankOf(run, person, other) === otherRank;
  const following = (shared, each = run) => (each.base === shared ? each : following(shared, each.base));
  return {
    "Not with @ \\(choice #\\)": (other, rank) => {
      friend = other;
      const better = matesOf(run, name).some(
        (mate) => rankOf(run, name, mate) > 0 && rankOf(run, name, mate) < rank,
      );
      return rankOf(run, name, other) === rank && !share(run, name, other) && !better;
    },
    "They shared a room until run #": (number) => following(lastShared(run)).number === number,
    '@ has (no bed|"\\w+") and @ has (no bed|"\\w+")': (a, first, b, second) =>
      apart(a, b) && has(a, first) && has(b, second) && !lastShared(run),
    "Rooms are made within each kind": () =>
      !lastStep(run, name) && !lastStep(run, friend) && unitOf(run, name).kind !== unitOf(run, friend)?.kind,
    "@ and @ cannot share a room": (a, b) => apart(a, b) && keptApart(run, a, b),
    "a rule of the office keeps them apart(?:, and [^.]*avoid list)?": () =>
      hasRule(run, ["NEVER_TOGETHER"], name, friend),
    "@ is on @'s avoid list": (avoided, asker) => avoids(asker, avoided),
    "each is on the other's avoid list": () => avoids(name, friend) && avoids(friend, name),
    "@ is locked to a room with @": (a, b) => hasRule(run, ["LOCKED"], a, b) && share(run, a, b),
    "@ shares with @ by a group or a pin": (a, b) =>
      share(run, a, b) && (groupOf(run, a).includes(b) || [a, b].some((each) => run.books.people[each].pin)),
    "@ ranked their roommate @ \\(choice #\\) above @ \\(choice #\\)": ranks,
    "@ named their roommate @ \\(choice #\\) and did not name @": (...given) => ranks(...given, 0),
    "@ is in a group with their roommate @, and did not name @": (a, mate, other) =>
      groupOf(run, a).includes(mate) && ranks(a, mate, 0, other, 0),
    "@ named neither, and fits their roommate @ better than @ \\(# against #\\)": (
      a,
      mate,
      other,
      high,
      low,
    ) => ranks(a, mate, 0, other, 0) && high > low,
    "@ named neither. Not all three answered the questionnaire, and the rules for missing answers put their roommate @ before @":
      (a, mate, other) => ranks(a, mate, 0, other, 0),
    "@ named neither @ nor their roommate @, and is as well off with either": (a, other, mate) =>
      ranks(a, mate, 0, other, 0),
    "@ never answered, so goes first to those who named them, as their roommate @ did \\(choice #\\)": (
      a,
      mate,
      rank,
    ) => rankOf(run, mate, a) === rank,
    "@ and @ would both rather room with each other. They are a blocking pair of these rooms": apart,
    "Neither @ nor @ has a unit that two can share": (a, b) =>
      apart(a, b) && [a, b].every((each) => (unitOf(run, each)?.beds ?? 0) < 2),
    "Every trade or move that would join @ and @ goes against [^.]*": apart,
    "The best single step that joins @ and @ is for @ to (?:trade places with @|take a free bed in U\\d+). That would [^.]*":
      (a, b, mover, displaced) => apart(a, b) && (!displaced || share(run, displaced, mover === a ? b : a)),
  };
}

export function officeClaims(run, name) {
  const [person, unit, mates] = [run.books.people[name], unitOf(run, name), matesOf(run, name)];
  const others = groupOf(run, name).filter((other) => other !== name);
  const ranked = (rank) => mates.flatMap((mate) => (rank(mate) ? `${mate} (choice ${rank(mate)})` : []));
  const listed = (text) => text?.match(/S\d+ \(choice \d+\)/g) ?? [];
  return {
    ...moveClaims(run),
    ...noBedClaims(run, name),
    ...turnClaims(solveOf(run), name),
    ...friendClaims(run, name),
    "@ has no bed": (who) => who === name && !unit,
    "@ is in (U\\d+), (?:with @@|alone)": (who, where, company) =>
      who === name && where === unit.name && same(names(company), mates),
    "@ is pinned to this unit": () => person.pin === unit.id,
    "@ is pinned to another unit, which they could not be given": () => person.pin && person.pin !== unit.id,
    "The unit meets their needs": () => person.needs.length > 0 && meets(unit, person),
    "@ is in a group with @@": (_, group) =>
      same(names(group), others) && others.every((other) => mates.includes(other)),
    "@ is locked to @": (_, other) => hasRule(run, ["LOCKED"], name, other) && mates.includes(other),
    "Their group with @@ does not share a unit. [^.]*": (group) =>
      same(names(group), others) && others.some((other) => !mates.includes(other)),
    "@ named ([^.]*?)(?:, and was named by ([^.]*))?": (_, named, namedBy) =>
      (named === "nobody") === (person.list.length === 0) &&
      same(
        listed(named),
        ranked((mate) => rankOf(run, name, mate)),
      ) &&
      same(
        listed(namedBy),
        ranked((mate) => rankOf(run, mate, name)),
      ),
    "Out of 100, their answers fit ([^.]*)": (fits) => names(fits).every((mate) => mates.includes(mate)),
    "Choices are numbered without those who had withdrawn or left the pool": () =>
      listOf(run, name).length < person.list.length,
  };
}

export function studentClaims(run, name) {
  const [person, unit, mates] = [run.books.people[name], unitOf(run, name), matesOf(run, name)];
  const step = lastStep(run, name);
  const named = mates.filter((mate) => rankOf(run, name, mate) > 0).length;
  const wishes = wishesOf(person).filter((kind) =>
    run.books.units.some((each) => each.kind === kind && !each.offline),
  );
  const isWhole = () => groupOf(run, name).every((member) => share(run, name, member));
  const because = (words) => () => CAUSES[words](step, name);
  return {
    ...noBedClaims(run, name),
    "You have no bed at present": () => !unit,
    "Your place is in (U\\d+), which is of the kind %": (where, kind) =>
      where === unit.name && kind === unit.kind,
    "The housing office changed your place after the rooms were first made": () => takesPart(step.base, name),
    "You joined after the rooms were first made": () => !takesPart(step.base, name),
    "You were given this bed later, as the first in line who could take it": because(
      "as the first in line who could take it",
    ),
    "You were given this bed ahead of those who were waiting, because you had lost one": because(
      "ahead of the line, having lost one earlier",
    ),
    "The room that you had before was taken out of use": because(
      "because their unit was taken offline or deleted",
    ),
    "The room that you had before no longer had a bed for everyone in it": because(
      "because their unit no longer had a bed for everyone in it",
    ),
    "The room that you had before did not meet your needs": because(
      "because their unit did not meet their needs",
    ),
    "You were moved when half-empty rooms were merged": because("when half-empty units were merged"),
    "The housing office chose this room for you": () => person.pin === unit.id,
    "It meets the needs that the office has noted for you": () =>
      person.needs.length > 0 && meets(unit, person),
    "Of the kinds in use, the (?:wish that counts for you is|wishes that count for you are) ([^.]*)": (
      list,
    ) => list.match(/(?<=")\w+(?=")/g).join() === wishes.join(),
    "You wished for none of the kinds in use": () => wishes.length === 0,
    "Your priority is #. Lower numbers go first": (priority) => priority === person.priority,
    "Students choose a kind of room in turn: [^\\d]*share a turn and a list": () => !step,
    "You share with your whole group": () => person.group && isWhole(),
    "Your group does not all share one room": () => !isWhole(),
    "You named (?:your roommate|# of your # roommates)": (count = 1, of = 1) =>
      count === named && of === mates.length,
    "You did not name (?:your roommate|any of your roommates)": () => named === 0 && mates.length > 0,
  };
}
