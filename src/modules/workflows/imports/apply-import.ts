import { isDeepStrictEqual } from "node:util";
import type { ApplyImportInput, ImportChanges, ImportPreview } from "../../../generated/graphql.js";
import type { Round } from "../../../generated/prisma/client.js";
import type { Transaction } from "../../../platform/database/database.js";
import { refreshStatistics } from "../../../platform/database/statistics.js";
import type { Context } from "../../ground/api/context.js";
import { refuseIfAny } from "../../ground/api/refusal.js";
import { createGroups } from "../../intake/groups/save-groups.js";
import { changeRequests } from "../../intake/housing/update-housing.js";
import { deleteAvoided, insertRules } from "../../intake/pair-rules/rules.sql.js";
import { enrol } from "../../intake/participants/add-participants.js";
import { storeRecords } from "../../intake/participants/file-records.js";
import { requireNotSolving } from "../../intake/participants/not-solving.js";
import { lockPeople } from "../../intake/participants/people.js";
import { settlePools } from "../../intake/participants/pools.js";
import { changeParticipants } from "../../intake/participants/update-participants.js";
import { storeAnswers } from "../../intake/questionnaires/answers.sql.js";
import { growQuestions } from "../../intake/questionnaires/edit-questionnaire.js";
import { changeRound } from "../../intake/rounds/lock-round.js";
import { itemsOf } from "./batches.js";
import { checkedPreview } from "./check-people.js";
import { storeMemory } from "./memory.sql.js";
import type { PlannedChanges, WriteBatches } from "./plan-changes.js";
import { planInThread, withPlannedUpload } from "./plan-upload.js";
import { readSnapshot } from "./snapshot.js";
import { markApplied } from "./uploads.js";

const PATH = ["input", "uploadId"];

export function applyImport(context: Context, input: ApplyImportInput): Promise<ImportChanges> {
  return withPlannedUpload(context, input, (first) => {
    refuseErrors(first.preview);
    return changeRound(context, first.round.id, async (tx, round) => {
      requireNotSolving(round, "import a file");
      // Erasure holds this lock while it deletes uploads, so the other order would deadlock with it.
      await lockPeople(tx, round.tenantId);
      await markApplied(tx, input.uploadId);
      // Students could go on submitting while the file was read. If the round has changed, it is read again.
      const snapshot = await readSnapshot(tx, round);
      const current = isDeepStrictEqual(snapshot, first.request.snapshot);
      const planned = current ? first : await planInThread({ ...first.request, snapshot });
      const preview = await checkedPreview(tx, round, planned);
      refuseErrors(preview);
      await write(tx, round, planned);
      const { changes } = preview;
      await refreshStatistics(tx, "ranking", changes.rankingsAdded);
      await refreshStatistics(tx, "answer_sheet", changes.answersChanged);
      await refreshStatistics(tx, "pair_rule", changes.avoidedAdded + changes.rulesAdded);
      return changes;
    });
  });
}

function refuseErrors({ problems }: ImportPreview): void {
  const errors = problems.filter(({ severity }) => severity === "ERROR");
  refuseIfAny(errors.map(({ code, message }) => ({ code, message, path: PATH })));
}

async function write(
  tx: Transaction,
  round: Round,
  { writes, samePeople, questionnaire, memory, records }: PlannedChanges,
): Promise<void> {
  const { tenantId } = round;
  if (questionnaire) await growQuestions(tx, round, questionnaire);
  for (const batch of writes.updated) await changeParticipants(tx, round, itemsOf(batch), () => PATH);
  const confirmed = (_: number, personId: string): boolean => samePeople.has(personId);
  for (const batch of writes.added) await enrol(tx, round, itemsOf(batch), { confirmed, pathOf: () => PATH });
  for (const batch of writes.withdrawn)
    await tx.participant.updateMany({
      where: { id: { in: itemsOf(batch) } },
      data: { withdrawnAt: new Date() },
    });
  await settlePools(tx, round.id);
  for (const batch of writes.rankings) await storeRankings(tx, tenantId, batch);
  for (const batch of writes.answers) await storeAnswers(tx, tenantId, itemsOf(batch), new Date());
  for (const batch of writes.rules) await insertRules(tx, tenantId, round.id, itemsOf(batch));
  for (const batch of writes.droppedRules) await deleteAvoided(tx, itemsOf(batch));
  for (const batch of writes.requests) await changeRequests(tx, round, itemsOf(batch));
  for (const batch of writes.groups) await createGroups(tx, { tenantId, roundId: round.id }, itemsOf(batch));
  for (const batch of memory) await storeMemory(tx, tenantId, round.id, batch);
  for (const chunk of records) await storeRecords(tx, tenantId, round.id, chunk);
}

/** One bulk upsert, from JSON text that the event loop never parses. */
async function storeRankings(
  tx: Transaction,
  tenantId: string,
  batch: WriteBatches["rankings"][number],
): Promise<void> {
  await tx.$executeRaw`
    INSERT INTO ranking (tenant_id, participant_id, choices, tier_sizes)
    SELECT ${tenantId}::uuid, * FROM json_to_recordset(${batch}::json)
      AS given ("participantId" uuid, choices int[], "tierSizes" int[])
    ON CONFLICT (tenant_id, participant_id) DO UPDATE
    SET choices = excluded.choices, tier_sizes = excluded.tier_sizes, submitted_at = excluded.submitted_at,
      version = ranking.version + 1`;
}
