import { counted } from "../../../formats/problems.js";
import type { Capacity, CapacityLine } from "../../../generated/graphql.js";
import type { Pool, Round } from "../../../generated/prisma/client.js";
import { authorize } from "../../ground/access/permissions.js";
import type { Context } from "../../ground/api/context.js";
import { grouped } from "../../ground/api/loader.js";
import { meetsNeeds, takesPool } from "../units/details.js";
import { describeKinds, KindNames, openTo } from "../units/kinds.js";
import { readUnitClasses, type UnitClass } from "../units/units.sql.js";
import { findGroupProblems } from "./group-problems.js";
import { findPinProblems } from "./pin-problems.js";
import { type Demand, readDemand } from "./requests.sql.js";

const MOST_WARNINGS = 50;

const bedsOf = (classes: readonly UnitClass[]): number =>
  classes.reduce((sum, { beds, count }) => sum + beds * count, 0);
const countOf = (rows: readonly { count: number }[]): number =>
  rows.reduce((sum, { count }) => sum + count, 0);

export async function getCapacity(context: Context, round: Round): Promise<Capacity | null> {
  const { tenantId } = authorize(context, "see a round's participants");
  return context.app.db.inTenant(tenantId, async (tx) => {
    const classes = await readUnitClasses(tx, round.id);
    if (classes.length === 0) return null;
    const pools = await tx.pool.findMany({ where: { roundId: round.id }, orderBy: { name: "asc" } });
    const demand = await readDemand(tx, round.id);
    const online = classes.filter(({ offline }) => !offline);
    const figures = countBeds(online, pools, demand);
    const broken = (await findGroupProblems(tx, round.id)).size;
    const warnings = [
      ...warnOfShortage(figures),
      ...warnOfNeeds(online, pools, demand),
      ...warnOfNames(classes, pools, demand),
      ...(broken > 0
        ? [`${counted(broken, "group")} will be broken up by a rule, a pin or the inventory.`]
        : []),
      ...(await findPinProblems(tx, round.id)).values(),
    ];
    const more = warnings.splice(MOST_WARNINGS).length;
    if (more > 0) warnings.push(`${counted(more, "more warning")} will show once these are dealt with.`);
    return { ...figures, offlineBedCount: bedsOf(classes) - figures.bedCount, warnings };
  });
}

type Figures = Omit<Capacity, "offlineBedCount" | "warnings">;

function countBeds(online: UnitClass[], pools: Pool[], demand: Demand[]): Figures {
  const line = (name: string, people: Demand[] | undefined, units: UnitClass[]): CapacityLine => ({
    name,
    studentCount: countOf(people ?? []),
    bedCount: bedsOf(units),
  });
  const kinds = new KindNames(online);
  const byPool = grouped(demand, ({ poolId }) => poolId);
  const byFirstWish = grouped(demand, ({ wishes }) => kinds.known(wishes)[0]);
  return {
    unitCount: countOf(online),
    bedCount: bedsOf(online),
    sharedBedCount: bedsOf(online.filter(({ pool }) => pool === null)),
    studentCount: countOf(demand),
    pools: pools.map(({ id, name }) =>
      line(
        name,
        byPool.get(id),
        online.filter((unit) => unit.pool !== null && takesPool(unit, name)),
      ),
    ),
    kinds: describeKinds(online).map(({ name }) =>
      line(
        name,
        byFirstWish.get(name),
        online.filter(({ kind }) => kind === name),
      ),
    ),
    needs: [...new Set(demand.flatMap(({ needs }) => needs))].sort().map((need) =>
      line(
        need,
        demand.filter(({ needs }) => needs.includes(need)),
        online.filter(({ tags }) => tags.includes(need)),
      ),
    ),
  };
}

function warnOfShortage({ pools, needs, sharedBedCount }: Figures): string[] {
  const short = pools.filter(({ studentCount, bedCount }) => studentCount > bedCount);
  const missing = short.reduce((sum, pool) => sum + pool.studentCount - pool.bedCount, 0) - sharedBedCount;
  const where = pools.length > 1 && short.length === 1 ? ` of the pool "${short[0]!.name}"` : "";
  return [
    ...(missing > 0 ? [`At least ${counted(missing, "student")}${where} will have no bed.`] : []),
    ...needs
      .filter(({ studentCount, bedCount }) => studentCount > bedCount)
      .map(
        ({ name, studentCount, bedCount }) =>
          `The need "${name}" has ${counted(studentCount, "student")} and ${counted(bedCount, "bed")}.`,
      ),
  ];
}

/** What the totals of single needs do not show: a pool's own shortage, and needs that no one unit meets together. */
function warnOfNeeds(online: UnitClass[], pools: Pool[], demand: Demand[]): string[] {
  const needy = demand.filter(({ needs }) => needs.length > 0);
  return [...grouped(needy, ({ poolId, needs }) => `${poolId} ${needs}`).values()].flatMap((people) => {
    const { poolId, needs } = people[0]!;
    if (pools.length === 1 && needs.length === 1) return [];
    const { name } = pools.find(({ id }) => id === poolId)!;
    const beds = bedsOf(openTo(online, name).filter((unit) => meetsNeeds(unit, needs)));
    if (countOf(people) <= beds) return [];
    const tags = needs.map((need) => `"${need}"`).join(" and ");
    return `The pool "${name}" has ${counted(countOf(people), "student")} and ${counted(beds, "bed")} with ${tags}.`;
  });
}

function warnOfNames(classes: UnitClass[], pools: Pool[], demand: Demand[]): string[] {
  const stray = classes.filter(
    (unit) => pools.length > 0 && !pools.some(({ name }) => takesPool(unit, name)),
  );
  const kinds = new KindNames(classes);
  const stale = countOf(demand.filter(({ wishes }) => kinds.known(wishes).length < wishes.length));
  return [
    ...[...grouped(stray, ({ pool }) => pool)].map(
      ([pool, units]) =>
        `No pool is called "${pool}", so its ${counted(bedsOf(units), "bed")} will stay empty.`,
    ),
    ...(stale > 0
      ? [`${counted(stale, "student")} wished for a kind that the inventory no longer has.`]
      : []),
  ];
}
