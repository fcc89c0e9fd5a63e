import type { ErasePersonInput } from "../../../generated/graphql.js";
import type { Person } from "../../../generated/prisma/client.js";
import type { App } from "../../../platform/app.js";
import type { Transaction } from "../../../platform/database/database.js";
import { announce } from "../../../platform/events.js";
import { authorize } from "../../ground/access/permissions.js";
import { recordActivity } from "../../ground/activity/record-activity.js";
import type { Actor } from "../../ground/actor/actor.js";
import type { Context } from "../../ground/api/context.js";
import { refuse } from "../../ground/api/refusal.js";
import { eraseRecords } from "../../intake/participants/file-records.js";
import { lockPeople } from "../../intake/participants/people.js";
import { lockRound, roundTopic } from "../../intake/rounds/lock-round.js";
import { forgetNames } from "../imports/memory.js";
import { eraseThread } from "./erase-thread.js";
import { eraseHousing } from "./housing-data.js";
import { findPerson, PERSON_ID } from "./subject.js";

const INPUTS_AT_ONCE = 50;
const ERASED_NAME = "Erased person";

/** Empties a person's row and removes all that hangs on it but their places in runs, which are opaque ids. */
export async function erasePerson(context: Context, input: ErasePersonInput): Promise<Person> {
  const { app } = context;
  const actor = authorize(context, "manage others' personal data");
  return app.db.inTenant(actor.tenantId, async (tx) => {
    const { id: personId, tenantId } = await findPerson(tx, input.personId);
    const roundIds = await lockRoundsOf(tx, tenantId, personId);
    const person = await findPerson(tx, personId);
    if (person.erasedAt) return person;
    if (person.staffRole) await requireRemovable(tx, actor, person);
    await requireNoRunUnderWay(tx, roundIds);

    await eraseFrozenAnswers(app, tx, personId);
    await eraseHousing(tx, personId);
    await tx.answerSheet.deleteMany({ where: { participant: { personId } } });
    await tx.ranking.deleteMany({ where: { participant: { personId } } });
    await tx.pairRule.deleteMany({ where: { kind: "AVOIDED", first: { personId } } });
    // Also from published rounds: with their wishes gone, a rematch could house them with anyone.
    await tx.participant.updateMany({
      where: { personId, withdrawnAt: null },
      data: { withdrawnAt: new Date() },
    });
    // Any file that waits to be imported may name them.
    await tx.upload.deleteMany({ where: { appliedAt: null } });
    await forgetNames(tx, personId, roundIds);
    await eraseRecords(tx, person);
    await tx.mail.deleteMany({ where: { personId } });
    await tx.signInCode.deleteMany({ where: { personId } });
    await tx.samlAnswer.deleteMany({ where: { personId } });
    await tx.session.deleteMany({ where: { personId } });
    await recordActivity(tx, actor, "erasePerson", { subjectId: personId });
    for (const roundId of roundIds) await announce(tx, roundTopic(roundId));
    return tx.person.update({
      where: { id: personId },
      data: {
        name: ERASED_NAME,
        searchName: "",
        email: null,
        externalId: null,
        staffRole: null,
        hidden: true,
        erasedAt: new Date(),
      },
    });
  });
}

/** Holds off submissions, closing and enrolment, any of which could bring the data back. */
async function lockRoundsOf(tx: Transaction, tenantId: string, personId: string): Promise<string[]> {
  async function lockEach(): Promise<string[]> {
    const places = await tx.participant.findMany({ where: { personId }, orderBy: { roundId: "asc" } });
    for (const { roundId } of places) await lockRound(tx, tenantId, roundId, "alone");
    return places.map((place) => place.roundId);
  }
  // Enrolment takes its round's lock and then that of the people, so the order here is the same.
  await lockEach();
  await lockPeople(tx, tenantId);
  return lockEach();
}

async function requireRemovable(tx: Transaction, actor: Actor, person: Person): Promise<void> {
  if (actor.method === "API_KEY") refuse("FORBIDDEN", "An API key may not erase staff.", PERSON_ID);
  if (!(await tx.person.findFirst({ where: { staffRole: "ADMIN", id: { not: person.id } } }))) {
    refuse(
      "LAST_ADMIN",
      "The last admin cannot be erased. Invite another first, or delete the tenant.",
      PERSON_ID,
    );
  }
}

/** A worker that has already read their answers would store them again. */
async function requireNoRunUnderWay(tx: Transaction, roundIds: string[]): Promise<void> {
  const run = await tx.run.findFirst({
    where: { roundId: { in: roundIds }, status: { in: ["QUEUED", "RUNNING"] } },
    select: { round: { select: { name: true } } },
  });
  if (run)
    refuse("ROUND_SOLVING", `"${run.round.name}" is being solved. Erase them when that ends.`, PERSON_ID);
}

/** Some inputs at a time, since a year's rematches can have frozen hundreds. */
async function eraseFrozenAnswers({ settings }: App, tx: Transaction, personId: string): Promise<void> {
  const limits = { seconds: settings.solveSeconds, memoryMb: settings.solveMemoryMb };
  for (const { roundId, position } of await tx.participant.findMany({ where: { personId } })) {
    const all = await tx.runInput.findMany({
      where: { run: { roundId }, answers: { not: null } },
      select: { id: true },
    });
    while (all.length > 0) {
      const where = { id: { in: all.splice(0, INPUTS_AT_ONCE).map(({ id }) => id) } };
      const inputs = await tx.runInput.findMany({ where, select: { id: true, steps: true, answers: true } });
      for (const [id, answers] of await eraseThread({ inputs, position }, limits))
        await tx.runInput.updateMany({ where: { id }, data: { answers } });
    }
  }
}
