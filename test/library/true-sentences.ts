// Checks an explanation a sentence at a time, from the lists alone. A sentence of no known form fails.
import { expect } from "vitest";
import { bruteForce, isCore } from "../solver/brute-force.js";

const number = (text) => Number(text?.replaceAll(",", "") ?? 0);

/** Who prefers whom, and who blocks, in `pairs`. */
export function judge(instance, { stability = "weak", unlisted = "unacceptable" }, pairs) {
  const people = Object.keys(instance.preferences);
  const partner = new Map(
    pairs.flatMap(([a, b]) => [
      [a, b],
      [b, a],
    ]),
  );
  const place = (a, b) => instance.preferences[a].findIndex((tier) => [tier].flat().includes(b));
  const rank = (a, b) => (b === undefined ? Infinity : place(a, b) < 0 ? people.length : place(a, b));
  const wants = (a, b) => rank(a, b) < rank(a, partner.get(a)) + (stability === "super" ? 1 : 0);
  const mayShare = (a, b) =>
    !instance.excluded?.some((pair) => pair.includes(a) && pair.includes(b)) &&
    !instance.locked?.some((pair) => pair.includes(a) || pair.includes(b)) &&
    (unlisted === "last" || (place(a, b) >= 0 && place(b, a) >= 0));
  const blocks = (a, b) => partner.get(a) !== b && mayShare(a, b) && wants(a, b) && wants(b, a);
  const blocking = people.flatMap((a, at) =>
    people.slice(at + 1).flatMap((b) => (blocks(a, b) ? [[a, b]] : [])),
  );
  return { people, partner, blocks, blocking, prefers: (a, b, c) => rank(a, b) < rank(a, c) };
}

/** `rings` are all that the answer lists. Unless the text is about one ring, it must cover every pair and ring. */
export function expectTrueSentences(
  text,
  instance,
  rules,
  pairs,
  rings,
  { ofOneRing = false, cores = [] } = {},
) {
  const { people, blocks, blocking, prefers } = judge(instance, rules, pairs);
  let everyMatching;
  const all = () => (everyMatching ??= bruteForce(instance, rules));
  const [stable, wish] =
    rules.stability === "super"
      ? ["super-stable", "be at least as well off together as they are"]
      : ["stable", "rather be together than as placed"];
  const named = [];
  const spelt = [];
  let [morePairs, moreRings] = [0, 0];
  const [core] = cores;
  let moreCores = 0;
  const isList = (list, names) => {
    const [listed, others] = [list.match(/\b[a-z]\d\w*/g), number(list.match(/ (\d+) others$/)?.[1])];
    return names.length === listed.length + others && listed.every((each, at) => each === names[at]);
  };
  const name = (a, b) => named.push([a, b]) && blocks(a, b);

  const forms = {
    [`The matching is ${stable}: no two people who may share a room would both ${wish}`]: () =>
      blocking.length === 0,
    [`No ${stable} matching exists|Every way to pair people was ruled out`]: () => all().stable.length === 0,
    "(?:It|The fallback|The matching) makes (\\d+) pairs?(?: and leaves (\\d+) (?:person|people) without a roommate)?":
      (made, alone) => number(made) === pairs.length && number(alone) === people.length - 2 * pairs.length,
    "(?:It has|A swap or a late change left) (\\d+) blocking pairs?(?:, the fewest found)?": (count) =>
      number(count) === blocking.length,
    "It has (\\d+) blocking pairs?, the fewest possible without parting mutual first choices": (count) =>
      number(count) === blocking.length &&
      all().matchings.every((other) => !other.keepsFirstChoices || other.blocking >= blocking.length),
    [`(\\w+) and (\\w+) would both ${wish}`]: name,
    "So would (.+)": (list) =>
      list.split("; ").every((item) => {
        morePairs = number(item.match(/^(\d+) more pairs?$/)?.[1]);
        return morePairs > 0 || name(...item.split(" and "));
      }),
    "(.+) form an odd ring: (.+?)(?:, and so on round the ring)?": (members, wishes) => {
      const [listed, others] = [members.match(/\b[a-z]\d\w*/g), number(members.match(/ (\d+) others$/)?.[1])];
      const ring = core?.ring ?? rings.find((each) => each[0] === listed[0]);
      if (!core) spelt.push(ring);
      return (
        ring.length % 2 === 1 &&
        ring.length === listed.length + others &&
        listed.every((member, at) => member === ring[at]) &&
        ring.every((member, at) => prefers(member, ring[(at + 1) % ring.length], ring.at(at - 1))) &&
        wishes.split(", ").every((each) => prefers(...each.match(/^(\w+) prefers (\w+) to (\w+)$/).slice(1)))
      );
    },
    "The lists hold (\\d+) more such rings?": (count) => {
      moreRings = number(count);
      return moreRings > 0;
    },
    "An odd ring cannot pair up within itself, and however its members are housed, some pair blocks, in the ring or elsewhere":
      () => spelt.length > 0 && all().stable.length === 0,
    "The cause lies in the lists of (.+)": (list) => core.members.length > 2 && isList(list, core.members),
    "The cause is that (.+) are a forbidden pair": (list) =>
      isList(list, core.members) &&
      instance.forbidden.some((pair) => core.members.every((each) => pair.includes(each))),
    [`However these 2 are housed apart, they would both ${wish}`]: () =>
      core.members.length === 2 && isCore(all().matchings, core.members),
    [`However these (\\d+) are housed, (?:together or with others, )?two of them would both ${wish}`]: (
      count,
    ) => number(count) === core.members.length && isCore(all().matchings, core.members),
    "Their number is odd, so they cannot all pair up with each other": () => core.members.length % 2 === 1,
    "They cannot all pair up with each other, and bringing in (.+) only moves the trouble": (list) =>
      isList(
        list,
        core.members.filter((member) => !core.ring.includes(member)),
      ),
    "Whichever two of them share a room, one of the two prefers the third, who would gladly move": () =>
      all().matchings.every(({ pairs: rooms, blockers }) =>
        core.ring.every((second, at) => {
          const [first, third] = [core.ring.at(at - 1), core.ring.at(at - 2)];
          const has = (list, a, b) => list.some((pair) => pair.includes(a) && pair.includes(b));
          return (
            !has(rooms, first, second) || (prefers(second, third, first) && has(blockers, second, third))
          );
        }),
      ),
    "The lists hold at least (\\d+) more such causes?": (count) => {
      moreCores = number(count);
      return moreCores > 0;
    },
  };

  for (const sentence of text.replace(/\.$/, "").split(". ")) {
    const verdicts = Object.entries(forms).flatMap(([form, holds]) => {
      const found = sentence.match(new RegExp(`^(?:${form})$`));
      return found ? [holds(...found.slice(1))] : [];
    });
    expect(verdicts, `"${sentence}" of ${JSON.stringify({ instance, rules, pairs })}`).toEqual([true]);
  }
  if (ofOneRing) return;
  expect(Number(text.includes("However these")) + moreCores, text).toBe(cores.length);
  expect(new Set(named.map(String)).size + morePairs, text).toBe(blocking.length);
  expect(new Set(spelt).size + moreRings, text).toBe(rings.length);
  const affected = (ring) => ring.some((member) => named.flat().includes(member));
  expect(spelt.filter(affected).length, `rings named for their blocking pairs: ${text}`).toBe(
    Math.min(spelt.length, rings.filter(affected).length),
  );
}
