-- A run no longer owns a copy of everything. It names its inputs and results, which other runs can share, and its
-- placements and units are the rows that hold for its number. Stored runs keep their rows, each for one run.
CREATE TYPE "move_cause" AS ENUM ('SWAP', 'MOVE', 'REMATCH', 'MERGE', 'NEXT_IN_LINE', 'REHOUSED', 'UNIT_CLOSED',
    'UNIT_SHRANK', 'POOL', 'NEED', 'PIN', 'KEPT_APART', 'LOCKED', 'FOLLOWED', 'MADE_ROOM');
ALTER TYPE "left_over_reason" ADD VALUE 'DISPLACED';
ALTER TYPE "left_over_reason" ADD VALUE 'BED_HELD';

CREATE TABLE "run_input" (
    "id" UUID NOT NULL,
    "tenant_id" UUID NOT NULL,
    "run_id" UUID NOT NULL,
    "steps" INTEGER[],
    "rankings" BYTEA,
    "answers" BYTEA,
    "question_texts" TEXT[],

    CONSTRAINT "run_input_pkey" PRIMARY KEY ("id")
);

ALTER TABLE "run" ADD COLUMN "solve_id" UUID, ADD COLUMN "as_solved" BOOLEAN NOT NULL DEFAULT true,
    ADD COLUMN "frozen_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    ADD COLUMN "leaves_empty" BOOLEAN NOT NULL DEFAULT false,
    ADD COLUMN "has_inventory" BOOLEAN NOT NULL DEFAULT false, ADD COLUMN "housing_id" UUID,
    ADD COLUMN "input_ids" UUID[] DEFAULT ARRAY[]::UUID[], ADD COLUMN "result_ids" UUID[] DEFAULT ARRAY[]::UUID[];
ALTER TABLE "pool_result" ADD COLUMN "origin_id" UUID, ALTER COLUMN "input" DROP NOT NULL;
ALTER TABLE "placement" ADD COLUMN "round_id" UUID, ADD COLUMN "position" INTEGER, ADD COLUMN "cause" "move_cause",
    ADD COLUMN "cause_other" INTEGER, ADD COLUMN "held_room" INTEGER,
    ADD COLUMN "from_run" INTEGER, ADD COLUMN "until_run" INTEGER NOT NULL DEFAULT 2147483647;
ALTER TABLE "run_unit" ADD COLUMN "round_id" UUID,
    ADD COLUMN "from_run" INTEGER, ADD COLUMN "until_run" INTEGER NOT NULL DEFAULT 2147483647;

-- A restored backup has no statistics yet, and the joins below would be planned for empty tables.
ANALYZE "run", "pool_result", "placement", "participant", "run_unit", "run_housing";

WITH RECURSIVE line AS (
    SELECT id, id AS solve_id, true AS as_solved, created_at AS frozen_at, basis FROM run WHERE based_on_id IS NULL
    UNION ALL
    SELECT run.id, line.solve_id, line.as_solved AND run.kind::text = 'RESTORE',
        CASE WHEN run.kind::text = 'REMATCH' THEN run.created_at ELSE line.frozen_at END,
        CASE WHEN run.kind::text = 'REMATCH' THEN run.basis ELSE line.basis END
    FROM run JOIN line ON line.id = run.based_on_id)
UPDATE run SET solve_id = NULLIF(line.solve_id, run.id), as_solved = line.as_solved, frozen_at = line.frozen_at,
    basis = line.basis, has_inventory = housed_count IS NOT NULL,
    housing_id = CASE WHEN housed_count IS NOT NULL THEN run.id END
FROM line WHERE line.id = run.id;
UPDATE run SET housed_count = 2 * room_count WHERE housed_count IS NULL;

ALTER TABLE "placement" DROP CONSTRAINT "placement_pkey";
DROP INDEX "placement_tenant_id_run_id_room_idx", "placement_tenant_id_pool_result_id_index_key";
ALTER TABLE "run_unit" DROP CONSTRAINT "run_unit_pkey", DROP CONSTRAINT "run_unit_tenant_id_run_id_fkey";
WITH span AS (
    SELECT id, round_id, number, lead(number, 1, 2147483647) OVER (PARTITION BY round_id ORDER BY number) AS next
    FROM run WHERE status = 'DONE'),
units AS (
    UPDATE run_unit SET round_id = span.round_id, from_run = span.number, until_run = span.next
    FROM span WHERE span.id = run_id)
UPDATE placement SET round_id = span.round_id, from_run = span.number, until_run = span.next, position = p.position
FROM span, participant p WHERE span.id = run_id AND p.id = participant_id;

-- A run with an inventory kept everyone's rankings together, and their answers with each result.
INSERT INTO run_input (id, tenant_id, run_id, steps, rankings, question_texts)
SELECT run_id, tenant_id, run_id, ARRAY(
    SELECT (SELECT position FROM participant WHERE participant.id = listed.id)
    FROM unnest(participant_ids) WITH ORDINALITY AS listed (id, place) ORDER BY place), input, '{}'
FROM run_housing;
INSERT INTO run_input (id, tenant_id, run_id, steps, rankings, answers, question_texts)
SELECT id, tenant_id, run_id, positions, CASE WHEN part IS NULL THEN input END, profiles, question_texts
FROM pool_result JOIN (
    SELECT pool_result_id AS id, array_agg(position ORDER BY index) AS positions FROM placement GROUP BY 1) AS members USING (id);
UPDATE run_input SET steps = ARRAY(
    SELECT position - lag(position, 1, 0) OVER (ORDER BY place)
    FROM unnest(steps) WITH ORDINALITY AS listed (position, place) ORDER BY place);
UPDATE run SET result_ids = listed.ids, input_ids = CASE WHEN has_inventory THEN run.id || listed.ids ELSE listed.ids END
FROM (SELECT run_id, array_agg(id ORDER BY part, name) AS ids FROM pool_result GROUP BY run_id) AS listed
WHERE listed.run_id = run.id;
UPDATE pool_result SET origin_id = id, input = CASE WHEN part IS NOT NULL THEN input END;

ALTER TABLE "run" ALTER COLUMN "housed_count" SET NOT NULL, ALTER COLUMN "housed_count" SET DEFAULT 0;
ALTER TABLE "run_housing" DROP COLUMN "participant_ids", DROP COLUMN "pool_names", DROP COLUMN "input", DROP COLUMN "beds";
ALTER TABLE "pool_result" DROP COLUMN "part", DROP COLUMN "profiles", DROP COLUMN "question_texts",
    ALTER COLUMN "origin_id" SET NOT NULL;
ALTER TABLE "placement" DROP COLUMN "run_id", DROP COLUMN "index",
    ALTER COLUMN "round_id" SET NOT NULL, ALTER COLUMN "position" SET NOT NULL, ALTER COLUMN "from_run" SET NOT NULL,
    ADD CONSTRAINT "placement_pkey" PRIMARY KEY ("tenant_id", "participant_id", "from_run");
ALTER TABLE "run_unit" DROP COLUMN "run_id", ALTER COLUMN "round_id" SET NOT NULL, ALTER COLUMN "from_run" SET NOT NULL,
    ADD CONSTRAINT "run_unit_pkey" PRIMARY KEY ("tenant_id", "round_id", "number", "from_run");

CREATE INDEX "placement_tenant_id_round_id_room_until_run_idx" ON "placement"("tenant_id", "round_id", "room", "until_run");
CREATE INDEX "placement_tenant_id_pool_result_id_idx" ON "placement"("tenant_id", "pool_result_id");
CREATE INDEX "run_input_tenant_id_run_id_idx" ON "run_input"("tenant_id", "run_id");

ALTER TABLE "run_unit" ADD CONSTRAINT "run_unit_tenant_id_round_id_fkey" FOREIGN KEY ("tenant_id", "round_id") REFERENCES "round"("tenant_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;
ALTER TABLE "run_input" ADD CONSTRAINT "run_input_tenant_id_run_id_fkey" FOREIGN KEY ("tenant_id", "run_id") REFERENCES "run"("tenant_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;
ALTER TABLE "run_input" ENABLE ROW LEVEL SECURITY, FORCE ROW LEVEL SECURITY;
CREATE POLICY own_tenant ON "run_input" USING (tenant_id = (SELECT NULLIF(current_setting('stablemate.tenant', true), '')::uuid));

ANALYZE "run", "pool_result", "placement", "run_unit";
