import type { MatchUnit } from "../../../generated/graphql.js";
import { defineLookUp } from "../../../platform/database/look-up.js";
import { HELD_BY_RUN } from "../runs/held-by.js";

export interface Roommate {
  id: string;
  name: string;
  email: string | null;
}

interface Row {
  id: string;
  personId: string;
  placed: boolean;
  roommates: Roommate[] | null;
  unit: MatchUnit | null;
}

/** Each step is a look-up by key behind OFFSET 0: the planner takes a new round or run for a tiny one. */
export const lookUpMatches = defineLookUp<Row>(`
    SELECT me.id, me.person_id AS "personId", mine.round_id IS NOT NULL AS placed,
      (SELECT json_agg(json_build_object('id', p.id, 'name', person.name, 'email', person.email) ORDER BY p.position)
       FROM (SELECT * FROM placement WHERE ${HELD_BY_RUN} AND room = mine.room OFFSET 0) AS theirs,
         LATERAL (SELECT * FROM participant WHERE id = theirs.participant_id OFFSET 0) AS p,
         LATERAL (SELECT * FROM person WHERE id = p.person_id OFFSET 0) AS person
       WHERE theirs.participant_id <> me.id AND person.erased_at IS NULL) AS roommates,
      (SELECT json_build_object('building', building, 'name', name, 'kind', kind, 'beds', beds, 'bed', bed_labels[mine.bed])
       FROM run_unit WHERE mine.bed IS NOT NULL AND ${HELD_BY_RUN} AND number = mine.room) AS unit
    FROM unnest($2::uuid[]) AS key
    LEFT JOIN (SELECT round_id, number FROM run WHERE id = (SELECT published_run_id FROM round WHERE id = $1::uuid) OFFSET 0) AS run ON true
    CROSS JOIN LATERAL (SELECT * FROM participant WHERE person_id = key OFFSET 0) AS me
    LEFT JOIN LATERAL (SELECT * FROM placement WHERE participant_id = me.id OFFSET 0) AS mine
      ON mine.from_run <= run.number AND mine.until_run > run.number
    WHERE me.round_id = $1 AND me.withdrawn_at IS NULL`);
