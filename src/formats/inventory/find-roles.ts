import { fold } from "../people/keys.js";
import { StoppedToAsk } from "../problems.js";
import { possible, type Readings } from "../readings.js";
import { type Column, share } from "../table/column.js";
import { columnKey, examples, titleOf } from "../table/roles.js";
import { holdsSpaces } from "./bed-spaces.js";
import { describeSpaces, findKindsOfRoom, findUnits } from "./find-units.js";
import { bedsInCell, columnsOf, type Role, type Roles, roleByHeading } from "./roles.js";
import { NO, YES } from "./tags.js";
import { bedsIn } from "./unit-list.js";

const GENDER = /\b(gender|sex|geschlecht|geslacht|genre|sexe|sexo)\b/;

/** Gives each column a role. Whatever could add, drop or merge a bed is asked, unless its heading settles it. */
export function findRoles(all: readonly Column[], readings: Readings): Roles {
  const columns = all.filter(({ cells }) => cells.length > 0);
  const roles: Roles = new Map();
  for (const column of columns) {
    const role = roleByHeading(column.key);
    if (role) roles.set(column, role);
  }
  const open = (): Column[] => columns.filter((column) => !roles.has(column));
  const pick = (
    key: string,
    evidence: string,
    question: string,
    from: Column[],
    more = {},
    assume?: Column,
  ): Column | string => {
    const value = (column: Column): string => columnKey("column", column);
    const answers = [
      ...from.slice(0, 20).map((column) => ({
        value: value(column),
        label: `Column ${titleOf(column)}, such as ${examples(column)}`,
      })),
      ...possible(more),
    ];
    const answer = readings.settle({
      key,
      code: assume ? "ASSUMPTION" : "BAD_MAPPING",
      evidence,
      question,
      answers,
      assume: assume && value(assume),
    });
    if (!answer) throw new StoppedToAsk();
    return from.find((column) => value(column) === answer) ?? answer;
  };

  findKindsOfRoom(columns, roles);
  const names = columnsOf(roles, "flat", "unit");
  const unit =
    names.length > 1
      ? (pick(
          "unit",
          "More than one column could name the units.",
          "Which names those whose beds are filled together?",
          names,
        ) as Column)
      : (names[0] ?? findUnits(open(), roles, readings));
  // A flat that holds the unit is part of its name, and a room within it is part of a bed's.
  const isInside = (other: Column): boolean =>
    roles.get(other) === roles.get(unit) ? other.index > unit.index : roles.get(unit) === "flat";
  for (const [other, role] of names
    .filter((column) => column !== unit)
    .map((column) => [column, isInside(column) ? "bed" : "part"] as const)) {
    roles.set(other, role);
  }
  if (names.length > 0) roles.set(unit, "unit");

  const counts = columnsOf(roles, "beds");
  const areCounts = (column: Column): boolean =>
    share(column, (text) => (bedsInCell(text) ?? 65) <= 64) >= 0.8;
  if (counts.length > 1) {
    const chosen = pick("beds", "More than one column counts beds.", "Which gives the beds to fill?", counts);
    for (const column of counts) roles.set(column, column === chosen ? "beds" : "ignore");
  } else if (
    counts.length === 0 &&
    roles.get(unit) === "unit" &&
    columnsOf(roles, "bed").every((column) => names.includes(column))
  ) {
    const sized = columnsOf(roles, "kind").find(
      (column) => share(column, (text) => /\p{L}/u.test(text) && bedsIn(text) !== undefined) === 1,
    );
    const isSpaced = holdsSpaces(unit);
    // Beside "101-A" and "101-B", "Double" is more likely their room than each of them.
    const isPlain = names.length === 1 && !open().some(areCounts) && !isSpaced;
    const chosen = pick(
      "beds",
      "No heading says which column gives the beds.",
      "Which counts them?",
      [...(sized ? [sized] : []), ...open().filter(areCounts)],
      { rows: "None: each row is one bed", ...(isSpaced && { spaces: `None: ${describeSpaces(unit)}` }) },
      isPlain ? sized : undefined,
    );
    // The copy lets a column such as "Room type" be the kind as well.
    if (typeof chosen !== "string") roles.set(chosen === sized ? { ...chosen } : chosen, "beds");
    else if (chosen === "spaces") roles.set(unit, "spaces");
  }
  for (const column of open()) roles.set(column, askAboutOther(column, readings));
  return roles;
}

function askAboutOther(column: Column, readings: Readings): Role {
  const isTicked =
    column.header !== "" && share(column, (text) => YES.test(fold(text)) || NO.test(fold(text))) === 1;
  const isGender = GENDER.test(column.key);
  const others: Record<string, string> = isTicked
    ? {
        tags: "A tag of the units that say yes",
        "out-of-use": "Yes means out of use",
        "in-use": "Yes means in use",
      }
    : isGender
      ? { pool: "The pool that each unit takes" }
      : {
          building: "The building",
          kind: "The kind of unit",
          pool: "The pool that each unit takes",
          tags: "Tags",
          "in-use": "Whether it is in use",
        };
  const answer = readings.settle({
    key: columnKey("inventory", column),
    code: isGender ? "BAD_MAPPING" : isTicked ? "ASSUMPTION" : "IGNORED_COLUMN",
    place: { column: column.index + 1 },
    evidence: `it holds ${examples(column)}.`,
    question: "What is it?",
    answers: possible({ ...others, ignore: "Not used" }),
    assume: isGender ? undefined : isTicked ? "tags" : "ignore",
  });
  return (answer ?? "ignore") as Role;
}
