import { NOWHERE } from "../../../allocator/types.js";
import type { PendingChanges, RunSetting } from "../../../generated/graphql.js";
import type { Run } from "../../../generated/prisma/client.js";
import { findConflicts } from "../../../housing/rules.js";
import type { Transaction } from "../../../platform/database/database.js";
import { refuse } from "../../ground/api/refusal.js";
import { findQuestions } from "../../intake/questionnaires/read-questionnaire.js";
import { ROUND_ID } from "../../intake/rounds/lock-round.js";
import { type Basis, digestHousing } from "./basis.sql.js";
import { countChangedPeople, countChangedResponses, countChangedUnits } from "./pending-changes.sql.js";
import { readTodaysRules } from "./todays-rules.sql.js";

/** What makes a run's rooms unusable, and so bars publishing. */
type Obstacles = Pick<
  PendingChanges,
  "withdrawnCount" | "arrivedCount" | "movedCount" | "brokenRuleCount" | "changedUnitCount" | "unmetCount"
>;

async function countObstacles(tx: Transaction, run: Run): Promise<Obstacles> {
  const { roundId } = run;
  return {
    ...(await countChangedPeople(tx, run)),
    ...(await countConflicts(tx, run)),
    changedUnitCount: await (run.hasInventory
      ? countChangedUnits(tx, run)
      : tx.unit.count({ where: { roundId } })),
  };
}

/** With the pair rules, needs and pins that were set after the run's input was frozen. */
async function countConflicts(
  tx: Transaction,
  run: Run,
): Promise<Pick<Obstacles, "brokenRuleCount" | "unmetCount">> {
  const [{ roundId }, later] = [run, { gt: run.frozenAt }];
  const select = { participantId: true };
  const pairRules = await tx.pairRule.findMany({ where: { roundId, createdAt: later } });
  const asked = [
    ...(await tx.bedRequest.findMany({ where: { roundId, needsSetAt: later }, select })).map((row) => ({
      ...row,
      kind: "NEED",
    })),
    ...(await tx.pin.findMany({ where: { roundId, createdAt: later }, select })).map((row) => ({
      ...row,
      kind: "PIN",
    })),
  ];
  const ids = [
    ...pairRules.flatMap((rule) => [rule.firstId, rule.secondId]),
    ...asked.map((row) => row.participantId),
  ];
  if (ids.length === 0) return { brokenRuleCount: 0, unmetCount: 0 };
  const { rules, residents } = await readTodaysRules(tx, run, ids);
  /** Whether someone's room has a conflict of this kind, with `other` if given. */
  function has(kind: string, person: string, other?: string): boolean {
    const [own, theirs] = [residents.get(person), residents.get(other ?? person)];
    if (!own || own.pool !== theirs?.pool) return false;
    const roommates = other && own.room !== NOWHERE && own.room === theirs.room ? [other] : [];
    const conflicts = [...findConflicts(rules, { person, unit: own.room, bed: 0, roommates, leaves: [] })];
    return conflicts.some((conflict) => conflict.kind === kind && conflict.people[1] === other);
  }
  const broken = pairRules.filter(({ kind, firstId, secondId }) =>
    has(kind === "LOCKED" ? kind : "EXCLUDED", firstId, secondId),
  );
  const unmet = asked.filter(({ kind, participantId }) => has(kind, participantId));
  return { brokenRuleCount: broken.length, unmetCount: new Set(unmet.map((row) => row.participantId)).size };
}

async function countRemovedRules(tx: Transaction, { roundId }: Run, basis: Basis): Promise<number> {
  const kept = await tx.pairRule.count({
    where: { roundId, createdAt: { lte: new Date(basis.lastRuleAt) } },
  });
  return Math.max(0, basis.ruleCount - kept);
}

async function listChangedSettings(tx: Transaction, run: Run, basis: Basis | null): Promise<RunSetting[]> {
  const round = await tx.round.findUniqueOrThrow({ where: { id: run.roundId } });
  const weights = ((await findQuestions(tx, round.id)) ?? []).map(({ weight }) => weight);
  const changed: RunSetting[] = [];
  // Only a new solve takes these two in, and a published round can have none.
  if (round.status !== "PUBLISHED") {
    if (round.unlisted !== run.unlisted) changed.push("UNLISTED");
    if (round.objective !== run.objective && run.method === "STABLE") changed.push("OBJECTIVE");
  }
  if (basis && weights.join() !== basis.weights.join()) changed.push("WEIGHTS");
  if ((basis?.housing ?? null) !== (await digestHousing(tx, round.id))) changed.push("HOUSING");
  return changed;
}

/** How the round has moved on since a run that is done. */
export async function countPendingChanges(tx: Transaction, run: Run): Promise<PendingChanges> {
  const basis = run.basis as Basis | null;
  return {
    ...(await countObstacles(tx, run)),
    ...(await countChangedResponses(tx, run, new Date(basis?.lastResponseAt ?? run.frozenAt))),
    removedRuleCount: basis ? await countRemovedRules(tx, run, basis) : 0,
    changedSettings: await listChangedSettings(tx, run, basis),
  };
}

/** For a solve that has just ended: responses, rules and settings cannot change while a round is solving. */
export async function isUpToDate(tx: Transaction, run: Run): Promise<boolean> {
  return Object.values(await countObstacles(tx, run)).every((count) => count === 0);
}

/** Nobody may be told of a roommate who has left, and nobody may be left out unseen. */
export async function requireUpToDate(tx: Transaction, run: Run): Promise<void> {
  const { withdrawnCount, arrivedCount, movedCount, brokenRuleCount, changedUnitCount, unmetCount } =
    await countObstacles(tx, run);
  const people = (count: number): string => (count === 1 ? "1 person who has" : `${count} people who have`);
  const faults = [
    withdrawnCount > 0 && `holds ${people(withdrawnCount)} since withdrawn`,
    arrivedCount > 0 && `leaves out ${people(arrivedCount)} since joined`,
    movedCount > 0 && `misplaces ${people(movedCount)} since changed pool`,
    brokenRuleCount > 0 && `breaks ${brokenRuleCount} of the pair rules made since`,
    changedUnitCount > 0 &&
      (run.hasInventory
        ? `uses ${changedUnitCount === 1 ? "1 unit that has" : `${changedUnitCount} units that have`} since changed or gone`
        : "was made before the round had an inventory"),
    unmetCount > 0 && `misplaces ${people(unmetCount)} since got a need or a pin`,
  ].filter(Boolean);
  if (faults.length === 0) return;
  refuse(
    "OUTDATED_RUN",
    `Run ${run.number} ${faults.join(" and ")}. Rematch the round, which keeps every other room, and publish that run.`,
    ROUND_ID,
  );
}
