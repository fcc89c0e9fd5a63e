import type { App } from "../../../platform/app.js";
import { defineBatch } from "../../../platform/batch.js";
import { defineLookUp } from "../../../platform/database/look-up.js";
import type { Actor } from "../actor/actor.js";
import type { Secret } from "./secret.js";

/** The topic on which a database trigger announces that a session or key changed or went. */
export function credentialTopic(tokenHash: string): string {
  return `credential:${tokenHash}`;
}

async function selectActors(app: App, tenantId: string, secrets: readonly Secret[]): Promise<ActorRow[]> {
  const hashes = secrets.map((secret) => secret.hash);
  const found = await lookUpActors(app.db, tenantId, hashes);
  // A staff session has no role once its person is no longer staff.
  const rows = found.filter((row) => row.role);
  const used = rows.filter((row) => row.noteUse).map((row) => row.sessionId);
  if (used.length > 0) {
    await app.db.inTenant(tenantId, (tx) =>
      tx.apiKey.updateMany({ where: { id: { in: used } }, data: { lastUsedAt: new Date() } }),
    );
  }
  return rows;
}

// With no cache, so revocation is immediate. Every socket checks again after a reconnection, in shared queries.
const findWithOthers = defineBatch<Secret, Actor | null>({
  laneOf: (secret) => secret.tenantId,
  most: 1000,
  async run(app, secrets) {
    const rows = await selectActors(app, secrets[0]!.tenantId, secrets);
    const actors = new Map(rows.map(({ hash, noteUse: _, ...actor }) => [hash, actor]));
    return secrets.map((secret) => actors.get(secret.hash) ?? null);
  },
});

export async function authenticate(app: App, secret: Secret | null): Promise<Actor | null> {
  return secret && findWithOthers(app, secret);
}

type ActorRow = Actor & { hash: string; noteUse: boolean };

/** The live sessions and keys with these token hashes. Nearly every request asks, so it is planned once. */
const lookUpActors = defineLookUp<ActorRow>(`
  SELECT s.token_hash AS hash, s.tenant_id AS "tenantId", s.person_id AS "personId", s.id AS "sessionId",
    s.method::text, s.round_id AS "roundId", s.expires_at AS "expiresAt", false AS "noteUse",
    CASE WHEN s.staff THEN (SELECT staff_role::text FROM person WHERE id = s.person_id) ELSE 'PARTICIPANT' END AS role
  FROM unnest($1::text[]) AS key, LATERAL (SELECT * FROM session WHERE token_hash = key OFFSET 0) AS s
  WHERE s.expires_at > now()
  UNION ALL SELECT token_hash, tenant_id, id, id, 'API_KEY', NULL, expires_at,
    (last_used_at > now() - interval '1 minute') IS NOT TRUE, role::text
  FROM api_key WHERE token_hash = ANY($1) AND expires_at > now() AND revoked_at IS NULL`);
