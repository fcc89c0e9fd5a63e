import type { GroupProblem } from "../../../generated/graphql.js";

/** Why a group does not share a unit, in words for staff. */
export const GROUP_PROBLEMS: Record<GroupProblem, string> = {
  RULE: "A pair rule or an avoid list keeps two of them apart, or one is locked to someone else.",
  NO_UNIT: "No unit of their pool has enough beds and meets all their needs.",
  PINS: "They are pinned to different units, or to one that cannot take them all.",
  NO_ROOM: "No unit had room for them all, or keeping them together would have left someone without a bed.",
  CHANGED: "They were already apart when the rooms were last changed, or that change parted them.",
};
