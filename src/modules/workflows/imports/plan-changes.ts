import { USE_AN_IMPORT_OPTION } from "../../../formats/advice.js";
import type { ImportPlan, ReadOptions } from "../../../formats/import-types.js";
import { MAX_LISTED_PROBLEMS } from "../../../formats/limits.js";
import { planImport } from "../../../formats/plan-import.js";
import { Problems } from "../../../formats/problems.js";
import { Readings } from "../../../formats/readings.js";
import type { ImportChanges, ImportedPerson, ImportPreview } from "../../../generated/graphql.js";
import { defineThread } from "../../../platform/thread.js";
import type { Question } from "../../../preferences/questionnaire.js";
import type { NewGroup } from "../../intake/groups/save-groups.js";
import type { RequestChange } from "../../intake/housing/requests.sql.js";
import type { Rule } from "../../intake/pair-rules/rule-book.js";
import type { Newcomer } from "../../intake/participants/details.js";
import { digest, type RecordsChunk } from "../../intake/participants/file-records.js";
import type { ParticipantChange } from "../../intake/participants/update-participants.js";
import type { ParticipantAnswers } from "../../intake/questionnaires/answers.sql.js";
import { type Batch, itemsOf, toBatches } from "./batches.js";
import { describeFile } from "./describe-file.js";
import { LastFiles } from "./last-files.js";
import { aliasesIn, type Memory, newMemory, rememberIdentities } from "./memory.js";
import { Merge } from "./merge.js";
import { isResponse } from "./new-details.js";
import { newHousing } from "./new-housing.js";
import { carryInto, newQuestionnaire } from "./new-questions.js";
import { answerMerger, rankingMerger } from "./new-responses.js";
import { newRules } from "./new-rules.js";
import { listOverwrites } from "./overwrites.js";
import { changesInRound, listedChanges } from "./person-changes.js";
import { type Placed, placePeople, type Roll } from "./place-people.js";
import { listKnown } from "./recognise.js";
import { rememberLeftOut } from "./removed-people.js";
import type { Snapshot, StoredRanking } from "./snapshot.js";
import { withProblems } from "./with-problems.js";
import { newWithdrawals } from "./withdrawals.js";

const SAMPLE_PEOPLE = 20;
const SAMPLE_NAMES = 10;
const MOST_POOLS_LISTED = 500;
const CERTAINTIES = ["OPEN", "ASSUMED", "SURE"];

export interface ImportRequest {
  bytes: Uint8Array;
  options: ReadOptions & { pool?: string | undefined; samePeople: string[] };
  snapshot: Snapshot;
}

export interface FromRow {
  row: number | null;
}

interface Writes {
  added: Newcomer & FromRow;
  updated: ParticipantChange & FromRow;
  rankings: StoredRanking & { participantId: string };
  answers: ParticipantAnswers;
  withdrawn: string;
  rules: Rule;
  droppedRules: Rule;
  requests: RequestChange;
  groups: NewGroup;
}

export type WriteBatches = { [Kind in keyof Writes]: Batch<Writes[Kind]>[] };
type WriteLists = { [Kind in keyof Writes]: Writes[Kind][] };

export interface PlannedChanges {
  preview: ImportPreview;
  /** Right only for the snapshot that they were planned against. */
  writes: WriteBatches;
  /** The round's questions, if they change. */
  questionnaire: Question[] | undefined;
  memory: Batch<Memory>[];
  records: RecordsChunk[];
  /** The fields of `Facts` whose stored values the questions show. */
  shown: string[];
  /** The known people whom the admin confirmed. */
  samePeople: Set<string>;
}

export const importThread = defineThread(import.meta.url, planChanges);

/** Reads a file and compares it with a round. Only what has changed in the file is to be written. */
async function planChanges({ bytes, options, snapshot }: ImportRequest): Promise<PlannedChanges> {
  const enrolled = snapshot.participants.flatMap(itemsOf);
  const poolNames = new Map(snapshot.pools.map(({ id, name }) => [id, name]));
  const memory = itemsOf(snapshot.memory);
  const aliases = aliasesIn(memory);
  const problems = new Problems();
  // The round does not remember these answers: each is about one state of it.
  const asked = new Readings(problems, options.answers);
  const files = new LastFiles(snapshot.records);
  const known = listKnown(enrolled, files, asked, ({ id, poolId }) => ({
    pool: poolNames.get(poolId),
    aliases: aliases.get(id),
  }));
  const roll: Roll = { ...snapshot, enrolled, known, poolNames };
  const plan = await planImport(bytes, {
    ...options,
    advice: USE_AN_IMPORT_OPTION,
    known,
    merging: true,
    remembered: memory.filter(({ participantId }) => !participantId),
    questions: roll.questions ?? [],
    forRooms: roll.housing !== undefined,
    inventory: roll.housing,
    pools: roll.housing?.pools ?? [],
  });

  const merge = new Merge(files, digest(plan.mapping.map(({ header }) => header)), asked, problems);
  const questionnaire = newQuestionnaire(plan, snapshot, problems);
  if (questionnaire) carryInto(roll, questionnaire);
  const questionsAdded = (roll.questions?.length ?? 0) - (snapshot.questions?.length ?? 0);
  const all = placePeople(plan.people, roll, options.pool, merge);
  const everyone = all.filter(({ removed }) => !removed);
  const lists = listWrites(plan, all, roll, merge);
  const samePeople = new Set(options.samePeople);
  const inRound = changesInRound(everyone, samePeople, files);
  rememberIdentities(everyone, files);
  rememberLeftOut(all, roll, merge);
  const readings = [...plan.readings, ...merge.finish()];
  const { shape, offers, skipsUnknown } = plan;
  return {
    preview: {
      ...describeFile(plan),
      shape,
      readings: CERTAINTIES.flatMap((wanted) =>
        readings.filter(({ certainty }) => certainty === wanted).slice(0, MAX_LISTED_PROBLEMS),
      ),
      offers,
      skipsUnknown,
      ...listOverwrites(lists, everyone, roll),
      changes: { ...countChanges(lists, everyone, roll), questionsAdded },
      sample: everyone.slice(0, SAMPLE_PEOPLE).map((person) => describe(person, all)),
      personChanges: listedChanges(inRound.changes),
      personChangeCount: inRound.changes.length,
      ...withProblems(withProblems(plan, inRound.doubts), problems.summary()),
    },
    samePeople,
    questionnaire,
    shown: [...merge.shown],
    records: files.changedChunks(merge.form),
    memory: toBatches(newMemory(plan.learnt, everyone, memory)),
    writes: {
      added: toBatches(lists.added),
      updated: toBatches(lists.updated),
      rankings: toBatches(lists.rankings),
      answers: toBatches(lists.answers),
      withdrawn: toBatches(lists.withdrawn),
      droppedRules: toBatches(lists.droppedRules),
      rules: toBatches(lists.rules),
      requests: toBatches(lists.requests),
      groups: toBatches(lists.groups),
    },
  };
}

function listWrites(plan: ImportPlan, all: readonly Placed[], roll: Roll, merge: Merge): WriteLists {
  const everyone = all.filter(({ removed }) => !removed);
  const lists: WriteLists = {
    added: [],
    updated: [],
    rankings: [],
    answers: [],
    withdrawn: newWithdrawals(plan, everyone, roll, merge),
    ...newRules(plan, all, roll, merge),
    ...newHousing(plan, everyone, roll, merge),
  };
  const [newRanking, newAnswers] = [rankingMerger(all, roll, merge), answerMerger(roll, merge)];
  for (const person of everyone) {
    const { id, name, email, externalId, poolId: pool, before, moves } = person;
    const { row } = person.planned;
    if (!before) {
      lists.added.push({
        id,
        row,
        name,
        email: email ?? undefined,
        externalId: externalId ?? undefined,
        pool,
        selfReported: isResponse(person.planned),
      });
    } else if (moves || name !== before.name || email !== before.email || externalId !== before.externalId) {
      const newPool = moves ? pool : undefined;
      lists.updated.push({ id, row, name, email, externalId, personId: before.personId, newPool });
    }
    const ranking = newRanking(person);
    if (ranking) lists.rankings.push({ participantId: id, ...ranking });
    const answers = newAnswers(person);
    if (answers) lists.answers.push({ participantId: id, answers });
  }
  return lists;
}

function countChanges(
  lists: WriteLists,
  everyone: readonly Placed[],
  roll: Roll,
): Omit<ImportChanges, "questionsAdded"> {
  const { added, updated, rankings, answers, rules, droppedRules, requests, groups } = lists;
  const avoided = rules.filter(({ kind }) => kind === "AVOIDED");
  const ranked = new Set(rankings.map(({ participantId }) => participantId));
  const touched = new Set([
    ...ranked,
    ...updated.map(({ id }) => id),
    ...[...answers, ...requests].map(({ participantId }) => participantId),
    ...groups.flatMap(({ memberIds }) => memberIds),
    ...[...avoided, ...droppedRules].map(({ firstId }) => firstId),
  ]);
  const replaced = everyone.filter(({ id, before }) => before?.ranking && ranked.has(id)).length;
  const pools = new Set(everyone.map(({ poolId }) => poolId));
  for (const { name } of roll.pools) pools.delete(name);
  return {
    participantsAdded: added.length,
    participantsUpdated: updated.length,
    participantsUnchanged: everyone.filter(({ id, before }) => before && !touched.has(id)).length,
    poolsAdded: [...pools].slice(0, MOST_POOLS_LISTED),
    rankingsAdded: rankings.length - replaced,
    rankingsReplaced: replaced,
    answersChanged: answers.length,
    avoidedAdded: avoided.length,
    avoidedDropped: droppedRules.length,
    participantsWithdrawn: lists.withdrawn.length,
    rulesAdded: rules.length - avoided.length,
    housingChanged: requests.length,
    groupsAdded: groups.length,
  };
}

function describe(person: Placed, everyone: readonly Placed[]): ImportedPerson {
  const { name, email, externalId, poolId, before, planned } = person;
  const tiers = planned.tiers
    ?.slice(0, SAMPLE_NAMES)
    .map((tier) => tier.slice(0, SAMPLE_NAMES).map((index) => everyone[index]!.name));
  return { row: planned.row, name, email, externalId, pool: poolId, isNew: !before, tiers };
}
