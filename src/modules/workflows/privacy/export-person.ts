import type { ExportedFile, ExportPersonInput } from "../../../generated/graphql.js";
import type { Participant } from "../../../generated/prisma/client.js";
import type { Transaction } from "../../../platform/database/database.js";
import type { Question, QuestionAnswer } from "../../../preferences/questionnaire.js";
import { recordActivity } from "../../ground/activity/record-activity.js";
import type { Context } from "../../ground/api/context.js";
import { refuseIfLimited } from "../../ground/api/limit-rate.js";
import { splitIntoTiers } from "../../intake/rankings/stored-tiers.js";
import { heldBy } from "../../results/runs/held-by.js";
import { findPlace } from "../../results/runs/places.js";
import { describeHousing } from "./housing-data.js";
import { describeImported } from "./imported-data.js";
import { authorizeFor, findPerson } from "./subject.js";

const OWN_EXPORTS = { name: "personExports", most: 20, seconds: 3600 };

/** The file is the same whoever asks, since an admin's copy is meant for the person: it holds nobody else's wishes. */
export async function exportPerson(context: Context, input: ExportPersonInput): Promise<ExportedFile> {
  const actor = authorizeFor(context, input.personId);
  if (actor.role === "PARTICIPANT") {
    refuseIfLimited(await context.app.rates.take(OWN_EXPORTS, actor.personId), "exports");
  }
  const data = await context.app.db.inTenant(actor.tenantId, async (tx) => {
    const person = await findPerson(tx, input.personId ?? actor.personId);
    const { id, name, email, externalId, hidden, staffRole } = person;
    // A link that an admin made reaches its own round only.
    const roundId = actor.roundId ?? undefined;
    const rounds = [];
    const places = await tx.participant.findMany({
      where: { personId: id, roundId },
      orderBy: { round: { createdAt: "asc" } },
    });
    for (const place of places) rounds.push(await describePlace(tx, place));
    const imported = await describeImported(tx, person, roundId);
    await recordActivity(tx, actor, "exportPerson", { subjectId: id });
    return {
      format: "stablemate-person",
      version: 1,
      exportedAt: new Date(),
      tenant: await tx.tenant.findFirstOrThrow({ select: { name: true, retentionDays: true } }),
      person: { id, name, email, studentId: externalId, hidden, ...(!roundId && { staffRole }) },
      rounds,
      ...(imported.length > 0 && { imported }),
      ...(!roundId && (await describeAccount(tx, id))),
    };
  });
  const base64 = Buffer.from(`${JSON.stringify(data, null, 2)}\n`).toString("base64");
  return { name: "personal-data.json", mediaType: "application/json", base64 };
}

async function describeAccount(tx: Transaction, personId: string): Promise<object> {
  const oldestFirst = { where: { personId }, orderBy: { createdAt: "asc" } } as const;
  return {
    sessions: await tx.session.findMany({
      ...oldestFirst,
      select: { method: true, createdAt: true, expiresAt: true },
    }),
    mail: await tx.mail.findMany({
      ...oldestFirst,
      select: { kind: true, status: true, createdAt: true, sentAt: true },
    }),
    activity: await tx.activity.findMany({
      where: { actorId: personId },
      orderBy: { sequence: "asc" },
      select: { at: true, action: true },
    }),
  };
}

async function describePlace(
  tx: Transaction,
  { id, roundId, poolId, withdrawnAt }: Participant,
): Promise<object> {
  const round = await tx.round.findUniqueOrThrow({
    where: { id: roundId },
    include: { questionnaire: true },
  });
  const pool = await tx.pool.findUniqueOrThrow({ where: { id: poolId } });
  const ranking = await tx.ranking.findFirst({ where: { participantId: id } });
  const answerSheet = await tx.answerSheet.findFirst({ where: { participantId: id } });
  const named = { position: true, person: { select: { name: true } } };
  const ranked = await tx.participant.findMany({
    where: { roundId, position: { in: ranking?.choices ?? [] } },
    select: named,
  });
  const nameAt = new Map(ranked.map(({ position, person }) => [position, person.name]));
  const avoided = await tx.pairRule.findMany({
    where: { firstId: id, kind: "AVOIDED" },
    select: { second: { select: named } },
  });
  const questions = (round.questionnaire?.questions ?? []) as unknown as Question[];
  return {
    name: round.name,
    pool: pool.name,
    withdrawnAt,
    ranking: ranking && {
      submittedAt: ranking.submittedAt,
      tiers: splitIntoTiers(
        ranking.choices.map((position) => nameAt.get(position)),
        ranking.tierSizes,
      ),
    },
    answers: answerSheet && inWords(questions, answerSheet.answers as unknown as QuestionAnswer[]),
    avoided: avoided.map((rule) => rule.second.person.name).sort(),
    ...(await describeHousing(tx, id)),
    roommates: round.publishedRunId && !withdrawnAt ? await roommatesIn(tx, round.publishedRunId, id) : null,
  };
}

function inWords(questions: readonly Question[], answers: readonly QuestionAnswer[]): object[] {
  return answers.map(({ key, choices, accepts, ...rest }) => {
    const question = questions.find((each) => each.key === key);
    const words = (options: number[]): unknown[] => options.map((option) => question?.options[option]);
    return { question: question?.text, chosen: words(choices), accepts: accepts && words(accepts), ...rest };
  });
}

async function roommatesIn(tx: Transaction, runId: string, participantId: string): Promise<string[]> {
  const run = await tx.run.findUniqueOrThrow({ where: { id: runId } });
  const mine = await findPlace(tx, run, participantId);
  if (mine?.room == null) return [];
  const others = await tx.placement.findMany({
    where: { ...heldBy(run), room: mine.room, participantId: { not: participantId } },
    select: { participant: { select: { person: { select: { name: true } } } } },
  });
  return others.map(({ participant }) => participant.person.name);
}
