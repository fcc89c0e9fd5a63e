import { USE_AN_IMPORT_OPTION } from "../../../formats/advice.js";
import type { ImportPlan, ReadOptions } from "../../../formats/import-types.js";
import { planImport } from "../../../formats/plan-import.js";
import { Problems } from "../../../formats/problems.js";
import type { ImportChanges, ImportedPerson, ImportPreview } from "../../../generated/graphql.js";
import { defineThread } from "../../../platform/thread.js";
import type { Question } from "../../../preferences/questionnaire.js";
import type { NewGroup } from "../../intake/groups/save-groups.js";
import type { RequestChange } from "../../intake/housing/requests.sql.js";
import type { Rule } from "../../intake/pair-rules/rule-book.js";
import type { Newcomer } from "../../intake/participants/details.js";
import type { ParticipantChange } from "../../intake/participants/update-participants.js";
import type { ParticipantAnswers } from "../../intake/questionnaires/answers.sql.js";
import { type Batch, itemsOf, toBatches } from "./batches.js";
import { describeFile } from "./describe-file.js";
import { aliasesIn, type Memory, newMemory } from "./memory.js";
import { newHousing } from "./new-housing.js";
import { newQuestionnaire } from "./new-questions.js";
import { listActivePools, newAnswers, newRanking, newRules } from "./new-responses.js";
import { listOverwrites } from "./overwrites.js";
import { changesInRound, listedChanges } from "./person-changes.js";
import { isResponse, type Placed, placePeople, type Roll } from "./place-people.js";
import type { Snapshot, StoredRanking } from "./snapshot.js";
import { withProblems } from "./with-problems.js";

const SAMPLE_PEOPLE = 20;
const SAMPLE_NAMES = 10;
const MOST_POOLS_LISTED = 500;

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
  rules: Rule;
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
  /** The known people whom the admin confirmed. */
  samePeople: Set<string>;
}

export const importThread = defineThread(import.meta.url, planChanges);

/** Reads a file and compares it with a round. Only what differs is to be written. */
async function planChanges({ bytes, options, snapshot }: ImportRequest): Promise<PlannedChanges> {
  const enrolled = snapshot.participants.flatMap(itemsOf);
  const poolNames = new Map(snapshot.pools.map(({ id, name }) => [id, name]));
  const roll: Roll = { ...snapshot, enrolled, known: enrolled.filter(({ erased }) => !erased), poolNames };
  const memory = itemsOf(snapshot.memory);
  const aliases = aliasesIn(memory);
  const plan = await planImport(bytes, {
    ...options,
    advice: USE_AN_IMPORT_OPTION,
    known: roll.known.map((person) => ({
      ...person,
      pool: poolNames.get(person.poolId),
      aliases: aliases.get(person.id),
    })),
    remembered: memory.filter(({ participantId }) => !participantId),
    questions: roll.questions ?? [],
    forRooms: roll.housing !== undefined,
    inventory: roll.housing,
  });

  const problems = new Problems();
  const questionnaire = newQuestionnaire(plan, snapshot, problems);
  roll.questions = questionnaire ?? snapshot.questions;
  const questionsAdded = (roll.questions?.length ?? 0) - (snapshot.questions?.length ?? 0);
  const everyone = placePeople(plan.people, roll, options.pool, problems);
  const lists = listWrites(plan, everyone, roll, problems);
  const samePeople = new Set(options.samePeople);
  const inRound = changesInRound(everyone, samePeople);
  const { shape, offers, skipsUnknown } = plan;
  return {
    preview: {
      ...describeFile(plan),
      shape,
      offers,
      skipsUnknown,
      ...listOverwrites(lists, everyone, roll),
      changes: { ...countChanges(lists, everyone, roll), questionsAdded },
      sample: everyone.slice(0, SAMPLE_PEOPLE).map((person) => describe(person, everyone)),
      personChanges: listedChanges(inRound.changes),
      personChangeCount: inRound.changes.length,
      ...withProblems(withProblems(plan, inRound.doubts), problems.summary()),
    },
    samePeople,
    questionnaire,
    memory: toBatches(newMemory(plan.learnt, everyone, memory)),
    writes: {
      added: toBatches(lists.added),
      updated: toBatches(lists.updated),
      rankings: toBatches(lists.rankings),
      answers: toBatches(lists.answers),
      rules: toBatches(lists.rules),
      requests: toBatches(lists.requests),
      groups: toBatches(lists.groups),
    },
  };
}

function listWrites(
  plan: ImportPlan,
  everyone: readonly Placed[],
  roll: Roll,
  problems: Problems,
): WriteLists {
  const rules = newRules(plan, everyone, roll.enrolled, problems);
  const lists: WriteLists = {
    added: [],
    updated: [],
    rankings: [],
    answers: [],
    rules,
    ...newHousing(plan, everyone, roll.housing, problems),
  };
  const activePools = listActivePools(everyone, roll);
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
    const ranking = newRanking(person, everyone, activePools, problems);
    if (ranking) lists.rankings.push({ participantId: id, ...ranking });
    const answers = newAnswers(person, roll.questions ?? [], problems);
    if (answers) lists.answers.push({ participantId: id, answers });
  }
  return lists;
}

function countChanges(
  lists: WriteLists,
  everyone: readonly Placed[],
  roll: Roll,
): Omit<ImportChanges, "questionsAdded"> {
  const { added, updated, rankings, answers, rules, requests, groups } = lists;
  const avoided = rules.filter(({ kind }) => kind === "AVOIDED");
  const ranked = new Set(rankings.map(({ participantId }) => participantId));
  const touched = new Set([
    ...ranked,
    ...updated.map(({ id }) => id),
    ...[...answers, ...requests].map(({ participantId }) => participantId),
    ...groups.flatMap(({ memberIds }) => memberIds),
    ...avoided.map(({ firstId }) => firstId),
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
