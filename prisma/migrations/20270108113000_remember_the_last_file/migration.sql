CREATE TABLE "file_records" (
    "tenant_id" UUID NOT NULL,
    "round_id" UUID NOT NULL,
    "start" INTEGER NOT NULL,
    "format" INTEGER NOT NULL DEFAULT 1,
    "records" TEXT NOT NULL,
    "has_removed" BOOLEAN NOT NULL DEFAULT false,

    CONSTRAINT "file_records_pkey" PRIMARY KEY ("tenant_id","round_id","start")
);
-- Compressing would cost an import more than all the rest of remembering its file.
ALTER TABLE "file_records" ALTER COLUMN "records" SET STORAGE EXTERNAL;

-- Earlier versions kept no last file. What is plainly as an import left it stands in for one, and a later import asks
-- before it replaces anything else. The policies would hide every row from the owner.
ALTER TABLE "activity" NO FORCE ROW LEVEL SECURITY;
ALTER TABLE "answer_sheet" NO FORCE ROW LEVEL SECURITY;
ALTER TABLE "pair_rule" NO FORCE ROW LEVEL SECURITY;
ALTER TABLE "participant" NO FORCE ROW LEVEL SECURITY;
ALTER TABLE "person" NO FORCE ROW LEVEL SECURITY;
ALTER TABLE "pool" NO FORCE ROW LEVEL SECURITY;
ALTER TABLE "questionnaire" NO FORCE ROW LEVEL SECURITY;
ALTER TABLE "ranking" NO FORCE ROW LEVEL SECURITY;
ALTER TABLE "round" NO FORCE ROW LEVEL SECURITY;

WITH imported AS MATERIALIZED (
  -- An import is logged as it ends. It wrote what is dated in the minute before that, and after its upload.
  SELECT tenant_id, round_id, range_agg(tstzrange(least("at", greatest("at" - interval '1 minute', (
      SELECT max(upload."at") FROM "activity" upload
      WHERE upload.tenant_id = log.tenant_id AND upload.round_id = log.round_id AND upload.sequence < log.sequence
        AND upload.action = 'uploadImport'))), "at", '[]')) AS times
  FROM "activity" log WHERE action = 'applyImport' GROUP BY 1, 2),
edited AS MATERIALIZED (SELECT DISTINCT round_id FROM "activity" WHERE action = 'updateParticipant')
INSERT INTO "file_records" (tenant_id, round_id, start, records)
SELECT p.tenant_id, p.round_id, p.position / 1000 * 1000, jsonb_object_agg(p.position, jsonb_build_object(
  'earlier', true,
  'knownAs', jsonb_build_array(jsonb_build_array(person.name, person.email, person.external_id)),
  'said', jsonb_build_array(jsonb_strip_nulls(jsonb_build_object(
      'form', '',
      'ranking', (
        SELECT jsonb_build_object('choices', choices, 'tierSizes', tier_sizes) FROM "ranking"
        WHERE tenant_id = p.tenant_id AND participant_id = p.id AND times @> submitted_at),
      -- Nobody has deleted an entry from a list that was written only once.
      'avoids', CASE WHEN p.avoid_version < 2 THEN to_jsonb(ARRAY(
        SELECT (SELECT position FROM "participant" WHERE id = second_id) FROM "pair_rule"
        WHERE tenant_id = p.tenant_id AND first_id = p.id AND kind = 'AVOIDED')) END)
    || CASE WHEN EXISTS (
        SELECT FROM "participant" own WHERE own.tenant_id = p.tenant_id AND own.person_id = p.person_id
          AND own.round_id IN (SELECT round_id FROM edited)) THEN '{}'
      ELSE jsonb_build_object('name', person.name, 'email', person.email, 'externalId', person.external_id,
        'pool', (SELECT name FROM "pool" WHERE id = p.pool_id)) END
    || coalesce((
      SELECT jsonb_object_agg('answer:' || (answer ->> 'key'), ARRAY(
        SELECT question -> 'options' ->> choice::int FROM jsonb_array_elements_text(answer -> 'choices') AS choice))
      FROM "answer_sheet" sheet, jsonb_array_elements(sheet.answers) AS answer,
        "questionnaire" asked, jsonb_array_elements(asked.questions) AS question
      WHERE sheet.tenant_id = p.tenant_id AND sheet.participant_id = p.id AND times @> sheet.submitted_at
        AND asked.tenant_id = p.tenant_id AND asked.round_id = p.round_id AND question -> 'key' = answer -> 'key'),
      '{}')))))::text
FROM imported,
  LATERAL (SELECT * FROM "participant" WHERE tenant_id = imported.tenant_id AND round_id = imported.round_id OFFSET 0) AS p,
  LATERAL (SELECT * FROM "person" WHERE id = p.person_id OFFSET 0) AS person
WHERE person.erased_at IS NULL GROUP BY 1, 2, 3;

ALTER TABLE "file_records" ADD CONSTRAINT "file_records_tenant_id_round_id_fkey" FOREIGN KEY ("tenant_id", "round_id") REFERENCES "round"("tenant_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "activity" FORCE ROW LEVEL SECURITY;
ALTER TABLE "answer_sheet" FORCE ROW LEVEL SECURITY;
ALTER TABLE "pair_rule" FORCE ROW LEVEL SECURITY;
ALTER TABLE "participant" FORCE ROW LEVEL SECURITY;
ALTER TABLE "person" FORCE ROW LEVEL SECURITY;
ALTER TABLE "pool" FORCE ROW LEVEL SECURITY;
ALTER TABLE "questionnaire" FORCE ROW LEVEL SECURITY;
ALTER TABLE "ranking" FORCE ROW LEVEL SECURITY;
ALTER TABLE "round" FORCE ROW LEVEL SECURITY;

ALTER TABLE "file_records" ENABLE ROW LEVEL SECURITY, FORCE ROW LEVEL SECURITY;
CREATE POLICY own_tenant ON "file_records" USING (tenant_id = (SELECT NULLIF(current_setting('stablemate.tenant', true), '')::uuid));
