import type { Transaction } from "../../../platform/database/database.js";
import { grouped } from "../../ground/api/loader.js";
import { poolKey } from "../participants/details.js";
import type { UnitView } from "./details.js";

/** The kinds that no unit has any more, each with the one name that its units now have. Their sizes must be as before. */
function findRenamed(before: readonly UnitView[], after: ReadonlyMap<string, UnitView>): Map<string, string> {
  const kept = new Set(Array.from(after.values(), ({ kind }) => poolKey(kind ?? "")));
  const gone = before.filter(({ id, kind }) => kind !== null && !kept.has(poolKey(kind)) && after.has(id));
  const renamed = new Map<string, string>();
  for (const [key, units] of grouped(gone, ({ kind }) => poolKey(kind!))) {
    const [name, second] = new Set(units.map(({ id }) => after.get(id)!.kind));
    if (name && second === undefined && units.some(({ id, beds }) => after.get(id)!.beds === beds))
      renamed.set(key, name);
  }
  return renamed;
}

/** Wishes name a kind, so they must follow when its name changes. */
export async function renameWishes(
  tx: Transaction,
  roundId: string,
  before: readonly UnitView[],
  after: ReadonlyMap<string, UnitView>,
): Promise<void> {
  const renamed = findRenamed(before, after);
  if (renamed.size === 0) return;
  const rewrite = (rows: { id: string; wishes: string[] }[]): string =>
    JSON.stringify(
      rows.flatMap(({ id, wishes }) => {
        if (!wishes.some((wish) => renamed.has(poolKey(wish)))) return [];
        const names = wishes.map((wish) => renamed.get(poolKey(wish)) ?? wish);
        return { id, wishes: [...new Map(names.map((name) => [poolKey(name), name])).values()] };
      }),
    );
  const where = { roundId, wishes: { isEmpty: false } };
  const requests = await tx.bedRequest.findMany({ where, select: { participantId: true, wishes: true } });
  const own = rewrite(requests.map(({ participantId, wishes }) => ({ id: participantId, wishes })));
  const shared = rewrite(await tx.group.findMany({ where, select: { id: true, wishes: true } }));
  await tx.$executeRaw`
    WITH own AS (
      UPDATE bed_request SET wishes = given.wishes FROM json_to_recordset(${own}::json) AS given (id uuid, wishes text[])
      WHERE participant_id = given.id)
    UPDATE student_group SET wishes = given.wishes FROM json_to_recordset(${shared}::json) AS given (id uuid, wishes text[])
    WHERE student_group.id = given.id`;
}
