import { isDeepStrictEqual } from "node:util";
import type { ImportOverwrite, ImportPreview } from "../../../generated/graphql.js";
import type { ParticipantAnswers } from "../../intake/questionnaires/answers.sql.js";
import { rankingWorder } from "./new-responses.js";
import type { Placed, Roll } from "./place-people.js";
import type { StoredRanking } from "./snapshot.js";

const MOST_LISTED = 1000;

/** The old and the new of each pool, ranking and answer that an import replaces. */
export function listOverwrites(
  lists: { rankings: (StoredRanking & { participantId: string })[]; answers: ParticipantAnswers[] },
  everyone: readonly Placed[],
  roll: Roll,
): Pick<ImportPreview, "overwrites" | "overwriteCount"> {
  const overwrites: ImportOverwrite[] = [];
  let overwriteCount = 0;
  if (roll.enrolled.length === 0) return { overwrites, overwriteCount };
  const worded = rankingWorder(everyone, roll);
  const rankings = new Map(lists.rankings.map((ranking) => [ranking.participantId, ranking]));
  const sheets = new Map(lists.answers.map(({ participantId, answers }) => [participantId, answers]));

  for (const { id, name, before, moves, poolId, planned } of everyone) {
    if (!before) continue;
    const add = (change: () => Omit<ImportOverwrite, "row" | "name">): void => {
      if (overwriteCount++ < MOST_LISTED) overwrites.push({ row: planned.row, name, ...change() });
    };
    if (moves) add(() => ({ kind: "POOL", before: roll.poolNames.get(before.poolId)!, after: poolId }));
    const [was, ranking] = [before.ranking, rankings.get(id)];
    if (was && ranking) add(() => ({ kind: "RANKING", before: worded(was), after: worded(ranking) }));
    for (const { key, choices } of sheets.get(id) ?? []) {
      const old = before.answers?.find((answer) => answer.key === key)?.choices;
      if (!old || isDeepStrictEqual(old, choices)) continue;
      const { text, options } = roll.questions!.find((question) => question.key === key)!;
      const chosen = (indexes: number[]): string => indexes.map((index) => options[index]).join(", ");
      add(() => ({ kind: "ANSWER", question: text, before: chosen(old), after: chosen(choices) }));
    }
  }
  return { overwrites, overwriteCount };
}
