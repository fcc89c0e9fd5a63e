import { type MailKind, Prisma, type RoundStatus, type StaffRole } from "../../../generated/prisma/client.js";
import type { Transaction } from "../../../platform/database/database.js";
import { HELD_BY_RUN } from "../../results/runs/held-by.js";
import type { Facts } from "./wording.js";

/** How long a worker holds a mail without a sign of life. */
export const LEASE_MS = 120_000;

const HELD = Prisma.raw(HELD_BY_RUN);

/** A mail that this worker holds, with what is true of its recipient now. */
export interface Claimed {
  id: string;
  kind: MailKind;
  news: Facts["news"];
  urgent: boolean;
  attempts: number;
  /** Why the attempt before failed. */
  failure: string | null;
  createdAt: Date;
  challengeId: string | null;
  personId: string;
  name: string;
  email: string | null;
  staffRole: StaffRole | null;
  round: string | null;
  roundStatus: RoundStatus | null;
  closesAt: Date | null;
  invitationNote: string | null;
  resultNote: string | null;
  /** Null once they have withdrawn. */
  participantId: string | null;
  roommates: string[];
  place: Facts["place"];
}

/** Claiming moves a mail's due time ahead, so the mail of a worker that dies comes due again by itself. */
export function claimMail(
  tx: Transaction,
  tenantId: string,
  urgent: boolean,
  most: number,
  now: Date,
): Promise<Claimed[]> {
  return tx.$queryRaw`
    WITH claimed AS (
      UPDATE mail SET attempts = attempts + 1, to_earlier_address = false, due_at = ${new Date(now.getTime() + LEASE_MS)}
      WHERE id = ANY(ARRAY(
        SELECT id FROM mail WHERE tenant_id = ${tenantId}::uuid AND urgent = ${urgent}
          AND due_at <= greatest(now(), ${now}::timestamptz)
        ORDER BY due_at LIMIT ${most} FOR UPDATE SKIP LOCKED))
      RETURNING *
    )
    SELECT m.id, m.kind::text, m.news::text, m.urgent, m.attempts, m.failure, m.created_at AS "createdAt", m.challenge_id AS "challengeId",
      m.person_id AS "personId", person.name, person.email, person.staff_role::text AS "staffRole",
      round.name AS round, round.status::text AS "roundStatus", round.closes_at AS "closesAt", me.id AS "participantId",
      round.invitation_note AS "invitationNote", round.result_note AS "resultNote",
      ARRAY(
        SELECT mate.name FROM (SELECT * FROM placement WHERE ${HELD} AND room = mine.room OFFSET 0) theirs, LATERAL (
          SELECT name, erased_at FROM person
          WHERE id = (SELECT person_id FROM participant WHERE id = theirs.participant_id) LIMIT 1) mate
        WHERE mate.erased_at IS NULL AND theirs.participant_id <> me.id ORDER BY theirs.position) AS roommates,
      CASE WHEN run.has_inventory THEN json_build_object('unit', (
        SELECT json_build_object('building', building, 'name', name, 'bed', bed_labels[mine.bed])
        FROM run_unit WHERE ${HELD} AND number = mine.room LIMIT 1)) END AS place
    FROM claimed m
    CROSS JOIN LATERAL (SELECT * FROM person WHERE id = m.person_id LIMIT 1) person
    LEFT JOIN round ON round.id = m.round_id
    LEFT JOIN LATERAL (
      SELECT id FROM participant WHERE person_id = m.person_id AND round_id = m.round_id AND withdrawn_at IS NULL LIMIT 1
    ) me ON true
    LEFT JOIN LATERAL (SELECT * FROM run WHERE id = round.published_run_id LIMIT 1) run ON true
    LEFT JOIN LATERAL (
      SELECT * FROM placement WHERE participant_id = me.id AND from_run <= run.number AND until_run > run.number LIMIT 1
    ) mine ON true`;
}
