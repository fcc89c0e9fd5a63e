import { isDeepStrictEqual } from "node:util";
import { MOST_BEDS } from "../../../allocator/check-problem.js";
import type { ColumnRole, ImportPlan } from "../../../formats/import-types.js";
import { tagOf, tagsInCell } from "../../../formats/inventory/tags.js";
import { splitWishes } from "../../../formats/inventory/wishes.js";
import { fold, meansNothing } from "../../../formats/people/keys.js";
import { counted, listed, type Problems, quote } from "../../../formats/problems.js";
import { wholeNumber } from "../../../formats/table/whole-number.js";
import type { NewGroup } from "../../intake/groups/save-groups.js";
import type { RequestChange } from "../../intake/housing/requests.sql.js";
import { MOST_PRIORITY } from "../../intake/housing/update-housing.js";
import { itemsOf } from "./batches.js";
import type { HousingSnapshot } from "./housing-snapshot.sql.js";
import type { Placed } from "./place-people.js";

const ROLES: readonly ColumnRole[] = ["WISHES", "NEEDS", "PRIORITY", "GROUP"];

export interface HousingWrites {
  requests: RequestChange[];
  groups: NewGroup[];
}

/** What differs from the round. A blank cell changes nothing, so that a partial file loses nothing. */
export function newHousing(
  plan: ImportPlan,
  everyone: readonly Placed[],
  housing: HousingSnapshot | undefined,
  problems: Problems,
): HousingWrites {
  const columns = plan.mapping.filter(({ role }) => ROLES.includes(role));
  if (!housing || columns.length === 0) {
    const text = "it is not imported, since the round has no inventory. Add one, and import the file again.";
    for (const { column } of columns) problems.notice("IGNORED_COLUMN", { column }, text);
    return { requests: [], groups: [] };
  }
  const stored = new Map(itemsOf(housing.requests).map((request) => [request.participantId, request]));
  const groups = itemsOf(housing.groups);
  const made = newGroups(everyone, new Set(groups.map(({ memberIds }) => memberIds.join())), problems);
  const regrouped = new Set(made.flatMap(({ memberIds }) => memberIds));
  const shared = new Map(
    groups.flatMap(({ memberIds, wishes }) => memberIds.map((id) => [id, wishes] as const)),
  );
  const read = requestReader(housing, problems);

  const requests = everyone.flatMap((person) => {
    const before = stored.get(person.id);
    const changed = Object.entries(read(person)).filter(
      ([key, value]) => !isDeepStrictEqual(value, before?.[key as "wishes" | "needs" | "priority"] ?? []),
    );
    const change: RequestChange = { participantId: person.id, ...Object.fromEntries(changed) };
    if (change.wishes && shared.get(person.id)?.length && !regrouped.has(person.id)) {
      problems.notice(
        "BAD_DETAIL",
        { row: person.planned.row },
        `${quote(person.name)} is in a group, whose wishes come before these.`,
      );
    }
    return changed.length > 0 ? change : [];
  });
  return { requests, groups: made };
}

function requestReader(
  housing: HousingSnapshot,
  problems: Problems,
): (person: Placed) => Omit<RequestChange, "participantId"> {
  const kinds = new Map(housing.kinds.map((kind) => [fold(kind), kind]));
  const tags = new Map(housing.tags.map((tag) => [tagOf(tag), tag]));
  return ({ planned: { details = {}, row } }) => {
    /** Only what the inventory has is stored, so a diagnosis in a cell never is. */
    const among = (
      known: Map<string, string>,
      keyOf: (text: string) => string,
      texts: string[],
      what: string,
    ): string[] => [
      ...new Set(
        texts.flatMap((text) => {
          const has = known.size > 0 ? `It has ${listed([...known.values()].map(quote))}.` : "It has none.";
          if (!known.has(keyOf(text)))
            problems.error(
              "BAD_DETAIL",
              { row },
              `the inventory has no ${what} ${quote(text)}. ${has} Correct the cell or the inventory.`,
            );
          return known.get(keyOf(text)) ?? [];
        }),
      ),
    ];
    const { WISHES: wishes, NEEDS: needs, PRIORITY: priority } = details;
    const number = wholeNumber(priority ?? "");
    const isNumber = number !== undefined && number <= MOST_PRIORITY;
    if (priority && !isNumber && !meansNothing(priority)) {
      problems.error(
        "BAD_DETAIL",
        { row },
        `the priority ${quote(priority)} is not a whole number from 0 to 1,000,000.`,
      );
    }
    return {
      ...(wishes && {
        wishes: among(
          kinds,
          fold,
          splitWishes(wishes, (name) => kinds.has(fold(name))),
          "kind",
        ),
      }),
      ...(needs && { needs: among(tags, tagOf, tagsInCell(needs, "needs"), "tag").sort() }),
      ...(isNumber && { priority: number }),
    };
  };
}

/** `present` holds the sorted ids of each group that the round has. */
function newGroups(everyone: readonly Placed[], present: Set<string>, problems: Problems): NewGroup[] {
  const byLabel = new Map<string, Placed[]>();
  for (const person of everyone) {
    const label = fold(person.planned.details?.GROUP ?? "");
    if (label !== "" && !meansNothing(label) && !byLabel.get(label)?.push(person))
      byLabel.set(label, [person]);
  }
  return [...byLabel.values()].flatMap((members) => {
    const { planned, poolId } = members[0]!;
    const [place, name] = [{ row: planned.row }, `the group ${quote(planned.details!.GROUP!)}`];
    const memberIds = members.map(({ id }) => id).sort();
    if (members.length === 1)
      problems.notice("BAD_DETAIL", place, `nobody else is in ${name}, so it is not made.`);
    else if (members.length > MOST_BEDS) {
      problems.error(
        "BAD_DETAIL",
        place,
        `${name} has ${counted(members.length, "member")}, and no unit has more than ${MOST_BEDS} beds.`,
      );
    } else if (members.some((member) => member.poolId !== poolId))
      problems.error("OTHER_POOL", place, `${name} has people of different pools.`);
    else if (!present.has(memberIds.join())) return { memberIds, wishes: [] };
    return [];
  });
}
