import type { Prisma } from "../../../generated/prisma/client.js";
import type { Transaction } from "../../../platform/database/database.js";
import type { Actor } from "../actor/actor.js";

/**
 * Call it before saving these people. Whoever holds a person's address or student id can sign in as them,
 * so each change gets its own line in the log, and whoever held the old one is signed out.
 */
export async function noteIdentityChanges(
  tx: Transaction,
  actor: Actor,
  people: readonly Identity[],
): Promise<void> {
  const ids = people.map((person) => person.id);
  const stored = await selectIdentities(tx, ids);
  const next = new Map(people.map((person) => [person.id, person]));
  const changedIn = (field: "email" | "externalId"): Identity[] =>
    stored.filter((person) => person[field] !== next.get(person.id)?.[field]);
  const [byEmail, byId] = [changedIn("email"), changedIn("externalId")];
  if (byEmail.length + byId.length === 0) return;

  const { tenantId, personId: actorId, role } = actor;
  const lines = (action: string, changed: Identity[]): Prisma.ActivityCreateManyInput[] =>
    changed.map(({ id }) => ({ tenantId, actorId, role, action, subjectId: id }));
  await tx.activity.createMany({
    data: [...lines("changeEmail", byEmail), ...lines("changeStudentId", byId)],
  });

  const moved = { in: byEmail.filter((person) => person.email !== null).map((person) => person.id) };
  const renumbered = { in: byId.filter((person) => person.externalId !== null).map((person) => person.id) };
  await tx.signInCode.deleteMany({ where: { tenantId, personId: moved } });
  await tx.mail.updateMany({
    where: { tenantId, personId: moved, attempts: { gt: 0 } },
    data: { toEarlierAddress: true },
  });
  await tx.session.deleteMany({
    where: { OR: [{ personId: moved }, { personId: renumbered, method: "SSO", staff: false }] },
  });
}

interface Identity {
  id: string;
  email: string | null;
  externalId: string | null;
}

/** One array, where Prisma would bind a parameter for each person of a roster. */
function selectIdentities(tx: Transaction, personIds: readonly string[]): Promise<Identity[]> {
  return tx.$queryRaw`
    SELECT id, email, external_id AS "externalId" FROM person
    WHERE id = ANY(${personIds}::uuid[])`;
}
