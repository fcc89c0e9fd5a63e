import type { PendingChanges, RunSetting } from "../../../generated/graphql.js";
import type { Run } from "../../../generated/prisma/client.js";
import type { Transaction } from "../../../platform/database/database.js";
import { refuse } from "../../ground/api/refusal.js";
import { findQuestions } from "../../intake/questionnaires/read-questionnaire.js";
import { ROUND_ID } from "../../intake/rounds/lock-round.js";
import type { Basis } from "./basis.sql.js";
import { countBrokenRules, countChangedPeople, countChangedResponses } from "./pending-changes.sql.js";
import { countChangedHousing, digestHousing } from "./pending-housing.sql.js";
import { hasBeds } from "./read-round.js";

/** What makes a run's rooms unusable, and so bars publishing. */
type Obstacles = Pick<
  PendingChanges,
  "withdrawnCount" | "arrivedCount" | "movedCount" | "brokenRuleCount" | "changedUnitCount" | "unmetCount"
>;

/** A swap, a move and a copy keep the frozen input of the run that they are based on. */
async function findFreezingRun(tx: Transaction, run: Run): Promise<Run> {
  if (run.kind === "SOLVE" || run.kind === "REMATCH") return run;
  return findFreezingRun(tx, await tx.run.findUniqueOrThrow({ where: { id: run.basedOnId! } }));
}

export async function inputFrozenAt(tx: Transaction, run: Run): Promise<Date> {
  return (await findFreezingRun(tx, run)).createdAt;
}

async function countObstacles(tx: Transaction, run: Run): Promise<Obstacles> {
  const people = await countChangedPeople(tx, run);
  const since = await inputFrozenAt(tx, run);
  const housing = hasBeds(run)
    ? await countChangedHousing(tx, run, since)
    : { changedUnitCount: await tx.unit.count({ where: { roundId: run.roundId } }), unmetCount: 0 };
  return { ...people, ...housing, brokenRuleCount: await countBrokenRules(tx, run, since) };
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
  const frozen = await findFreezingRun(tx, run);
  const basis = frozen.basis as Basis | null;
  return {
    ...(await countObstacles(tx, run)),
    ...(await countChangedResponses(tx, run, new Date(basis?.lastResponseAt ?? frozen.createdAt))),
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
      (hasBeds(run)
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
