import { quote } from "../../../formats/problems.js";
import { readAnswers } from "../../../preferences/check-questionnaire.js";
import type { QuestionAnswer } from "../../../preferences/questionnaire.js";
import { joinTiers, keepAbsent, splitIntoTiers } from "../../intake/rankings/stored-tiers.js";
import { type Merge, sameList, sameSet } from "./merge.js";
import type { Placed, Roll } from "./place-people.js";
import type { StoredRanking } from "./snapshot.js";

const MOST_NAMES = 20;

/** Puts rankings in words, as "Ann › Bo = Cy". */
export function rankingWorder(all: readonly Placed[], roll: Roll): (ranking: StoredRanking) => string {
  let names: Map<number, string> | undefined;
  return ({ choices, tierSizes }) => {
    names ??= new Map([...roll.enrolled, ...all].map(({ position, name }) => [position, name]));
    const listed = choices.slice(0, MOST_NAMES).map((position) => names!.get(position) ?? "someone removed");
    const tiers = tierSizes.slice(0, MOST_NAMES).map((size) => listed.splice(0, size).join(" = "));
    return tiers.filter(Boolean).join(" › ") + (choices.length > MOST_NAMES ? " …" : "");
  };
}

const isCopy = (one: StoredRanking, other: StoredRanking): boolean =>
  sameList(one.choices, other.choices) && sameList(one.tierSizes, other.tierSizes);

/** Gives the ranking that someone is to get from the file, if any. */
export function rankingMerger(
  all: readonly Placed[],
  roll: Roll,
  merge: Merge,
): (person: Placed) => StoredRanking | undefined {
  const activePools = listActivePools(all, roll);
  const worded = rankingWorder(all, roll);
  const erased = new Set(roll.enrolled.flatMap(({ erased, position }) => (erased ? position : [])));
  // That someone was removed or erased is no change to the rankings that name them.
  const isThere = (position: number): boolean =>
    position >= roll.nextPosition || (activePools.has(position) && !erased.has(position));
  const plain = ({ choices, tierSizes }: StoredRanking): StoredRanking =>
    joinTiers(
      splitIntoTiers(choices, tierSizes)
        .map((tier) => tier.filter(isThere).sort())
        .filter((tier) => tier.length > 0),
    );
  const same = (one: StoredRanking, other: StoredRanking): boolean =>
    isCopy(one, other) || isCopy(plain(one), plain(other));

  return (person) => {
    const { planned, before, poolId } = person;
    if (!planned.tiers) return undefined;
    const given: StoredRanking = { choices: [], tierSizes: [] };
    const dropped: Placed[] = [];
    for (const tier of planned.tiers) {
      given.tierSizes.push(tier.length);
      for (const index of tier) {
        given.choices.push(all[index]!.position);
        if (all[index]!.poolId !== poolId) dropped.push(all[index]!);
      }
    }
    const usable =
      dropped.length === 0
        ? given
        : joinTiers(
            planned.tiers.flatMap((tier) => {
              const positions = tier.flatMap((index) =>
                all[index]!.poolId === poolId ? all[index]!.position : [],
              );
              return positions.length > 0 ? [positions] : [];
            }),
          );
    const now = before?.ranking ?? undefined;
    const isAbsent = (other: number): boolean => activePools.has(other) && activePools.get(other) !== poolId;
    const wanted = keepAbsent(now, usable, isAbsent);
    const said = merge.files.next(person.position);
    said.ranking = given;
    said.stored = isCopy(wanted, given) ? undefined : wanted;

    const isSame = now !== undefined && same(now, wanted);
    const takes =
      !before ||
      (!isSame &&
        merge.takes(person, {
          ...{ field: "ranking", what: "the ranking", now, given, same, worded },
          takenFrom: ({ stored }) => stored,
          isBlank: given.choices.length === 0,
        }));
    for (const other of dropped) {
      if (!takes && (!isSame || other.removed)) continue;
      const why = other.removed ? "was removed" : "is in another pool";
      const text = `${quote(person.name)} lists ${quote(other.name)}, who ${why}. The entry is dropped.`;
      merge.problems.notice(other.removed ? "UNKNOWN_PERSON" : "OTHER_POOL", planned, text);
    }
    if (takes && usable.choices.length === 0 && now) {
      const text = `${quote(person.name)} names nobody here, which clears the ranking that they have.`;
      merge.problems.notice("RANKING_CLEARED", planned, text);
    }
    return takes ? wanted : undefined;
  };
}

/** By position, the pool in which each participant will take part; null for someone withdrawn. */
function listActivePools(everyone: readonly Placed[], roll: Roll): Map<number, string | null> {
  const moved = new Map(everyone.map(({ position, poolId }) => [position, poolId]));
  return new Map(
    roll.enrolled.map(({ position, poolId, withdrawn }) => [
      position,
      withdrawn ? null : (moved.get(position) ?? roll.poolNames.get(poolId)!),
    ]),
  );
}

/**
 * Gives someone's answers with the file's laid over them, unless that changes nothing. A file says only what people
 * do, so what they accept stays. They agreed to show the answer that they gave, and not another.
 */
export function answerMerger(roll: Roll, merge: Merge): (person: Placed) => QuestionAnswer[] | undefined {
  const questions = new Map(roll.questions?.map((question) => [question.key, question]));
  // Where nobody has an answer, the question is new or the office discarded its answers. No student deleted one.
  const answered = new Set<string>();
  for (const { answers } of roll.enrolled) for (const { key } of answers ?? []) answered.add(key);

  return (person) => {
    const { planned, before } = person;
    if (!planned.answers?.length) return undefined;
    const read = readAnswers(roll.questions ?? [], planned.answers);
    for (const { message } of read.problems) merge.problems.error("BAD_ANSWER", planned, message);
    if (read.problems.length > 0) return undefined;
    const answers = new Map(before?.answers?.map((answer) => [answer.key, answer]));
    const changed = read.answers.filter(({ key, choices }) => {
      const { text, options } = questions.get(key)!;
      const inWords = (indexes: number[]): string[] => indexes.map((at) => options[at]!);
      const [field, given, now] = [`answer:${key}` as const, inWords(choices), answers.get(key)?.choices];
      merge.files.next(person.position)[field] = given;
      if (!before || !answered.has(key)) return true;
      if (now && sameList(now, choices)) return false;
      return merge.takes(person, {
        ...{ field, given, now: now && inWords(now), what: `the answer to ${quote(text)}` },
        same: sameSet,
        worded: (chosen) => chosen.join(", "),
      });
    });
    for (const answer of changed) {
      answers.set(answer.key, {
        ...(answers.get(answer.key) ?? answer),
        choices: answer.choices,
        shown: false,
      });
    }
    return changed.length > 0 ? [...answers.values()] : undefined;
  };
}
