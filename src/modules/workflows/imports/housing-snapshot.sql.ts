import type { Transaction } from "../../../platform/database/database.js";
import { readUnitClasses } from "../../intake/units/units.sql.js";
import type { Batch } from "./batches.js";

export interface StoredRequest {
  participantId: string;
  wishes: string[];
  needs: string[];
  priority: number | null;
}

/** What an import of wishes, needs, priorities and groups is compared with. */
export interface HousingSnapshot {
  kinds: string[];
  tags: string[];
  /** The pools that units are kept for. */
  pools: string[];
  requests: Batch<StoredRequest>;
  groups: Batch<{ memberIds: string[]; wishes: string[] }>;
}

/** Undefined for a round with no units. */
export async function readHousingSnapshot(
  tx: Transaction,
  roundId: string,
): Promise<HousingSnapshot | undefined> {
  const classes = await readUnitClasses(tx, roundId);
  if (classes.length === 0) return undefined;
  const [stored] = await tx.$queryRaw<Pick<HousingSnapshot, "requests" | "groups">[]>`
    SELECT (SELECT coalesce(json_agg(request ORDER BY "participantId"), '[]')::text FROM (
        SELECT participant_id AS "participantId", wishes, needs, priority FROM bed_request
        WHERE round_id = ${roundId}::uuid) AS request) AS requests,
      (SELECT coalesce(json_agg(json_build_object('wishes', wishes, 'memberIds', ARRAY(
          SELECT participant_id FROM group_member WHERE group_id = student_group.id ORDER BY 1)) ORDER BY id), '[]')::text
        FROM student_group WHERE round_id = ${roundId}::uuid) AS groups`;
  return {
    kinds: [...new Set(classes.flatMap(({ kind }) => kind ?? []))],
    tags: [...new Set(classes.flatMap(({ tags }) => tags))],
    pools: [...new Set(classes.flatMap(({ pool }) => pool ?? []))],
    ...stored!,
  };
}
