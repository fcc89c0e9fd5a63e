import type { Run } from "../../../generated/prisma/client.js";
import type { Transaction } from "../../../platform/database/database.js";
import { runSettings } from "./run-settings.js";
import type { StoredInput, StoredResult, StoredRun } from "./stored-run.js";

export interface Wanted {
  /** Of a round of pairs, only the pools of these results are read. Each is a round by itself. */
  originIds?: readonly string[] | undefined;
  evidence?: boolean;
  /** False reads the round as if nobody had answered. */
  answers?: boolean;
}

/** Any run that is done, whole, without a look at the runs before it. */
export async function readRun(
  tx: Transaction,
  run: Run,
  { originIds, evidence = false, answers = true }: Wanted = {},
): Promise<StoredRun> {
  const only = run.hasInventory ? undefined : originIds;
  const results = await tx.$queryRaw<(StoredResult & { place: number })[]>`
    SELECT id, place::int, origin_id AS "originId", name, kind, outcome::text, summary, input,
      CASE WHEN ${evidence} THEN json_build_object(
        'outcome', outcome, 'proof', proof, 'provenOptimal', proven_optimal, 'partition', partition,
        'oddRings', odd_rings, 'cores', cores, 'blockingPairs', blocking_pairs, 'trailId', trail_id,
        'failure', CASE WHEN failure_phase IS NOT NULL
          THEN json_build_object('phase', failure_phase, 'person', failure_index) END)::text END AS evidence,
      (SELECT json_build_object('id', array_agg(participant_id), 'position', array_agg(position),
          'room', array_agg(coalesce(room, 0)), 'bed', array_agg(coalesce(bed, 0)), 'rank', array_agg(rank),
          'fit', array_agg(fit), 'leftOver', array_agg(left_over), 'cause', array_agg(cause),
          'causeOther', array_agg(cause_other), 'heldRoom', array_agg(held_room))::text
        FROM placement WHERE pool_result_id = origin_id AND from_run <= ${run.number} AND until_run > ${run.number}) AS placed
    FROM unnest(${run.resultIds}::uuid[]) WITH ORDINALITY AS listed (id, place) JOIN pool_result USING (id)
    WHERE ${only === undefined} OR origin_id = ANY(${only ?? []}::uuid[]) ORDER BY place`;
  const inputIds = only ? results.map(({ place }) => run.inputIds[place - 1]!) : run.inputIds;
  const inputs = await tx.$queryRaw<StoredInput[]>`
    SELECT id, to_json(steps)::text AS steps, rankings, added_mates AS "addedMates",
      CASE WHEN ${answers} THEN answers END AS answers,
      question_texts AS "questionTexts"
    FROM unnest(${inputIds}::uuid[]) WITH ORDINALITY AS listed (id, place) JOIN run_input USING (id) ORDER BY place`;
  const [housing = null] = run.housingId
    ? await tx.$queryRaw<StoredRun["housing"][]>`
        SELECT kind_names AS "kindNames", details, CASE WHEN ${run.asSolved} THEN lottery END AS lottery
        FROM run_housing WHERE run_id = ${run.housingId}::uuid`
    : [];
  return { settings: runSettings(run), inputs, housing, results };
}
