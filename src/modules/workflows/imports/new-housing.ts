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
import { type Merge, sameList, sameSet } from "./merge.js";
import type { Placed, Roll } from "./place-people.js";

const ROLES: readonly ColumnRole[] = ["WISHES", "NEEDS", "PRIORITY", "GROUP"];

export interface HousingWrites {
  requests: RequestChange[];
  groups: NewGroup[];
}

/** What differs from the round. A blank cell changes nothing, so that a partial file loses nothing. */
export function newHousing(
  plan: ImportPlan,
  everyone: readonly Placed[],
  roll: Roll,
  merge: Merge,
): HousingWrites {
  const [{ housing }, { problems }] = [roll, merge];
  const columns = plan.mapping.filter(({ role }) => ROLES.includes(role));
  // A group can also come from "must share", or from a row that lists a party.
  if (!housing || (columns.length === 0 && !everyone.some(({ planned }) => planned.details?.GROUP))) {
    const text = "it is not imported, since the round has no inventory. Add one, and import the file again.";
    for (const { column } of columns) problems.notice("IGNORED_COLUMN", { column }, text);
    return { requests: [], groups: [] };
  }
  const stored = new Map(itemsOf(housing.requests).map((request) => [request.participantId, request]));
  const groups = itemsOf(housing.groups);
  const made = newGroups(everyone, groupMerger(groups, roll, merge), problems);
  const regrouped = new Set(made.flatMap(({ memberIds }) => memberIds));
  const shared = new Map(
    groups.flatMap(({ memberIds, wishes }) => memberIds.map((id) => [id, wishes] as const)),
  );
  const read = requestReader(housing, problems);

  const requests = everyone.flatMap((person) => {
    const before = stored.get(person.id);
    const { wishes, needs, priority } = read(person);
    const change: RequestChange = { participantId: person.id };
    const said = merge.files.next(person.position);
    for (const [field, given] of [
      ["wishes", wishes],
      ["needs", needs],
    ] as const) {
      if (!given) continue;
      said[field] = given;
      const [now, same] = [before?.[field] ?? [], field === "wishes" ? sameList : sameSet];
      const worded = (list: string[]): string => list.join(field === "wishes" ? " › " : ", ");
      const difference = { field, what: `the list of ${field}`, now, given, same, worded };
      const isUnset = now.length === 0;
      if (!same(now, given) && merge.takes(person, { ...difference, isUnset, corrects: field === "needs" }))
        change[field] = given;
    }
    if (priority != null) {
      said.priority = priority;
      const now = before?.priority ?? undefined;
      const difference = {
        field: "priority",
        what: "the priority",
        same: Object.is,
        worded: String,
      } as const;
      if (now !== priority && merge.takes(person, { ...difference, now, given: priority, corrects: true }))
        change.priority = priority;
    }
    if (change.wishes && shared.get(person.id)?.length && !regrouped.has(person.id)) {
      problems.notice(
        "BAD_DETAIL",
        { row: person.planned.row },
        `${quote(person.name)} is in a group, whose wishes come before these.`,
      );
    }
    return Object.keys(change).length > 1 ? change : [];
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

/** Says whether a group of the file is to be made. Each member may have joined or left one since the last import. */
function groupMerger(
  groups: readonly { memberIds: string[] }[],
  { enrolled, nextPosition }: Roll,
  merge: Merge,
): (members: readonly Placed[]) => boolean {
  const positions = new Map(enrolled.map(({ id, position }) => [id, position]));
  const names = new Map(enrolled.map(({ name, position }) => [position, name]));
  const groupOf = new Map(
    groups.flatMap(({ memberIds }) => {
      const group = memberIds.map((id) => positions.get(id)!);
      return group.map((position) => [position, group] as const);
    }),
  );
  const there = (group: number[]): number[] => group.filter((at) => names.has(at) || at >= nextPosition);
  const same = (one: number[], other: number[]): boolean => sameSet(there(one), there(other));
  return (members) => {
    const given = members.map(({ position }) => position);
    for (const { position } of members) merge.files.next(position).group = given;
    if (same(groupOf.get(given[0]!) ?? [], given)) return false;
    const nameAt = (at: number): string => names.get(at) ?? members[given.indexOf(at)]!.name;
    const worded = (group: number[]): string => group.map(nameAt).join(", ");
    return members.every((member) =>
      merge.takes(member, {
        ...{ field: "group", what: "the group", given, same, worded, corrects: true },
        now: groupOf.get(member.position),
      }),
    );
  };
}

function newGroups(
  everyone: readonly Placed[],
  isWanted: (members: readonly Placed[]) => boolean,
  problems: Problems,
): NewGroup[] {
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
    } else if (!isWanted(members)) return [];
    else if (members.some((member) => member.poolId !== poolId))
      problems.error("OTHER_POOL", place, `${name} has people of different pools.`);
    else return { memberIds, wishes: [] };
    return [];
  });
}
