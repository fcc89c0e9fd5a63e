import { looksLikeName } from "../people/keys.js";
import { counted } from "../problems.js";
import type { ReadContext } from "../source.js";
import type { Cast } from "./cast.js";
import { type Column, share, unassigned, withRole } from "./column.js";
import { asksWhomToAvoid, CUES, HINTS, headingKey, isNegative, questionOf, withDigits } from "./headings.js";
import { ROLES_OF_PEOPLE as ROLES } from "./loose-names.js";
import { isKnownTopic } from "./offers.js";
import { assign, examples, settleRole } from "./roles.js";

/** The columns of one question, such as "Choice 1" to "Choice 3". */
type Group = Column[];

const isTitled = ({ key }: Column): boolean => HINTS.choice.test(key) || asksWhomToAvoid(key);
const isSmallNumber = (column: Column): boolean =>
  share(column, (text) => /^\d{1,3}(\.0)?$/.test(text)) > 0.8;
const numberIn = ({ key }: Column): number => Number(/\d+(?=\D*$)/.exec(withDigits(key))?.[0]);
const keyOf = (group: Group): string => headingKey(group[0]!.labels.join(" "));

/** Finds the columns whose cells name people, and settles for each question whether they are wished for or avoided. */
export function findChoices(columns: readonly Column[], cast: Cast, context: ReadContext): void {
  const groups = groupsOf(columnsOfPeople(columns, cast));
  const ask = (group: Group, evidence: string, assume?: keyof typeof ROLES): void => {
    const lead = group.length > 1 ? `with ${counted(group.length - 1, "more column")} like it, it` : "it";
    const doubt = {
      kind: "people",
      evidence: `${lead} ${evidence}`,
      question: "What does it hold?",
      roles: ROLES,
      assume,
    };
    settleRole(group, doubt, context.readings);
  };
  const sure = (group: Group, role: keyof typeof ROLES): void => {
    for (const column of group) assign(column, role, "Its cells name people, and its heading agrees.");
  };

  const wishes: Group[] = [];
  for (const group of groups) {
    const [first] = group as [Column];
    const avoids = first.labels.some((label) => asksWhomToAvoid(headingKey(label)));
    const filled = group.find(({ cells }) => cells.length > 0);
    const namesNobody = group.every(
      (column) => share(column, (_, row) => cast.named(row, column).length > 0) === 0,
    );
    if (
      filled &&
      namesNobody &&
      !CUES.people.test(first.key) &&
      !/^(avoid|choice|veto)s? ?#?$|^# choice$/.test(first.stem) &&
      !context.options.admitUnknown
    ) {
      ask(group, `holds ${examples(filled)}, which name nobody who has a row or is known.`);
    } else if (avoids) sure(group, "AVOID");
    else if (CUES.must.test(questionOf(first.key)) && !isNegative(first.key))
      ask(
        group,
        "names people, and its heading speaks of a rule.",
        isTitled(first) || /\bwith\b/.test(first.key) ? "MUST_SHARE" : undefined,
      );
    else if (HINTS.otherPerson.test(first.key))
      ask(group, "names people, but its heading asks for no wish.", "IGNORE");
    else if (isNegative(first.key)) ask(group, "names people, and its heading may ask whom to avoid.");
    else if (group.length === 1 && isSmallNumber(first) && !isPlainlyIds(first, cast)) {
      ask(group, `holds small numbers such as ${examples(first)}, which may be counts or people's numbers.`);
    } else wishes.push(group);
  }

  const given = withRole(columns, "CHOICE").filter(({ chosen }) => chosen);
  const hasGrid = withRole(columns, "CANDIDATE").length > 0;
  const asksForWishes = (group: Group): boolean =>
    /^#?$/.test(group[0]!.stem) && group[0]!.labels.length < 2
      ? true
      : CUES.wish.test(keyOf(group)) || /(room|live|share|bunk)( a room)? with/.test(keyOf(group));
  const main =
    given.length > 0 || hasGrid
      ? given
      : (wishes.find((group) => asksForWishes(group) && !CUES.further.test(questionOf(group[0]!.key))) ??
        wishes.find(([first]) => isTitled(first!)) ??
        wishes.find(({ length }) => length > 1) ??
        wishes[0] ??
        []);
  const others = wishes.filter((group) => group !== main);
  const isUnknown = main !== given && main.length > 0 && !asksForWishes(main) && !isTitled(main[0]!);
  // Under headings that say nothing, only the cells can show that a second column goes on with the first.
  const goesOn = (group: Group): boolean =>
    isUnknown && main.length === 1 && isSequel(main, group, wishes.flat(), cast);

  if (main !== given && main.length > 0) {
    const leads = (group: Group): boolean =>
      goesOn(group) ||
      echoes(main, group, cast) ||
      (main.length > 1 && (group.length === 1 || main[0]!.fill > group[0]!.fill));
    if (asksForWishes(main)) sure(main, "CHOICE");
    else {
      const assume = !isUnknown || (others.every(leads) && !main[0]!.short) ? "CHOICE" : undefined;
      ask(main, "names people, and its heading does not show that they are wished for.", assume);
    }
  }
  for (const group of others) {
    const [first] = group as [Column];
    const isNext =
      first.stem === main[0]?.stem ||
      (numberIn(first) > 1 && (isTitled(first) || numberIn(main[0] ?? first) === 1));
    if (first.header === "" || isNext || echoes(main, group, cast)) sure(group, "CHOICE");
    else if (group.every(({ cells }) => cells.length === 0)) continue;
    else if (
      goesOn(group) ||
      (CUES.further.test(questionOf(first.key)) &&
        (isTitled(first) || CUES.wish.test(first.key) || first.key.split(" ").length < 4))
    ) {
      ask(
        group,
        "names people under a question of its own, which seems to ask for further wishes.",
        "CHOICE",
      );
    } else {
      // Few people name someone to avoid, so a column that few filled in is never assumed to be harmless.
      const standsApart =
        !isTitled(first) && (!isUnknown || main.length > 1) && !first.short && first.fill > 0.5;
      ask(group, "names people under a question of its own.", standsApart ? "IGNORE" : undefined);
    }
  }
}

function columnsOfPeople(columns: readonly Column[], cast: Cast): Column[] {
  const { directory, owners } = cast;
  const open = unassigned(columns).filter(
    ({ key, added }) => !added && (!HINTS.metadata.test(key) || HINTS.choice.test(key)),
  );
  // Counts and answers on a scale look like small ids, but keep to the lowest few.
  const isCount = (column: Column): boolean =>
    isSmallNumber(column) &&
    (CUES.count.test(column.key) ||
      (column.cells.length > 8 &&
        share(column, (text) => Number(text) > Math.min(10, directory.people.length / 2)) === 0));
  let found = open.filter((column) => {
    const named = share(column, (_, row) => cast.named(row, column).length > 0);
    const isSelf = share(column, (text, row) => directory.find(text).includes(owners.get(row)!)) > 0.7;
    return (
      !isSelf && !isCount(column) && (named >= 0.3 || (named > 0 && (isTitled(column) || column.inSeries)))
    );
  });
  if (found.some((column) => !isSmallNumber(column)) || withRole(columns, "CANDIDATE").length > 0) {
    found = found.filter((column) => !isSmallNumber(column) || asksWhomToAvoid(column.key));
  } else if (directory.people.some(({ name }) => /\p{L}/u.test(name))) {
    found = found.filter(
      (column) =>
        isTitled(column) || (column.inSeries && isPlainlyIds(column, cast) && column.cells.length > 8),
    );
  }
  if (found.length === 2) found = found.filter(({ key }) => !HINTS.rank.test(key) && !HINTS.score.test(key));
  // People who never answered are in no row, so a column of only such names shows by its heading.
  const isFirst =
    found.filter(({ key, inSeries }) => inSeries || CUES.wish.test(key)).length +
      withRole(columns, "CHOICE", "CANDIDATE").length ===
    0;
  const asksForPeople = (column: Column): boolean =>
    !HINTS.thing.test(column.key) &&
    (asksWhomToAvoid(column.key) ||
      /room ?mate|room with|friend/.test(column.key) ||
      (isFirst &&
        (found.length === 0
          ? column.inSeries || isTitled(column)
          : /^(choice ?\d+|\w+ choice)$/.test(column.key))));
  const strangers = open.filter((column) =>
    column.cells.length === 0
      ? isFirst && /^choice ?\d+$/.test(column.key)
      : asksForPeople(column) &&
        (column.variety > 0.3 || asksWhomToAvoid(column.key)) &&
        share(column, (text) => looksLikeName(text.split(/[;\n]|, (?=\S+ )/)[0]!) || isCalled(text, column)) >
          0.5,
  );
  const stems = new Set(
    [...found, ...strangers, ...withRole(columns, "CHOICE")]
      .filter(({ inSeries }) => inSeries)
      .map(({ stem }) => stem),
  );
  const siblings = open.filter(({ stem }) => stems.has(stem));
  return [...new Set([...found, ...strangers, ...siblings])].sort((a, b) => a.index - b.index);
}

/** A first name or nickname, under a heading that asks with whom. */
function isCalled(text: string, { key }: Column): boolean {
  return (
    /\b(who|whom|with|from)\b/.test(key) &&
    /^\p{Lu}\p{Ll}{2,}( \p{Lu}\.?)?$/u.test(text) &&
    !/^(yes|maybe|true|false)$/i.test(text) &&
    !isKnownTopic(key.replace(/shar\w+/, "")) &&
    !isKnownTopic(text.toLowerCase())
  );
}

function groupsOf(columns: readonly Column[]): Group[] {
  const groups = new Map<string | Column, Group>();
  for (const [i, column] of columns.entries()) {
    // "Roommate" and then "Backup 2" are one series. A merged heading above a series parts it from the next.
    const next = columns[i + 1];
    const leads =
      !column.inSeries &&
      next?.inSeries &&
      next.index === column.index + 1 &&
      numberIn(next) === 2 &&
      !asksWhomToAvoid(column.key) &&
      !asksWhomToAvoid(next.key);
    const { stem, labels, inSeries, header } = leads ? next : column;
    const avoids = labels.some((label) => asksWhomToAvoid(headingKey(label)));
    const key = inSeries || header === "" ? `${avoids} ${stem}` : column;
    if (!groups.get(key)?.push(column)) groups.set(key, [column]);
  }
  return [...groups.values()];
}

/** Nobody names themselves, and few name the same person. */
function isPlainlyIds(column: Column, cast: Cast): boolean {
  const namesOthers = share(column, (_, row) => cast.named(row, column).length > 0) > 0.9;
  return (
    /\b(id|number|no)\b/.test(column.key) ||
    (namesOthers && (column.variety === 1 || column.cells.length > 8) && !/s\b/.test(column.key)) ||
    /^\d+$/.test(cast.directory.people[0]!.name)
  );
}

/** A form may ask for a roommate's name and then for the same roommate's id. */
function echoes(main: Group, group: Group, cast: Cast): boolean {
  const bare = ({ stem }: Column): string =>
    stem.replace(/('s)? ?\b(full name|name|(student )?id|e ?mail( address)?|number)\b/g, "").trim();
  if (main[0] && bare(main[0]) === bare(group[0]!)) return true;
  const [first] = group as [Column];
  return (
    share(first, (_, row) =>
      main.some((column) => cast.named(row, column).includes(cast.named(row, first)[0]!)),
    ) > 0.7
  );
}

/** Later choices are given only after earlier ones, and are often returned. A wish to avoid someone seldom is. */
function isSequel([first]: Group, [next]: Group, all: readonly Column[], cast: Cast): boolean {
  const rowOf = new Map([...cast.owners].map(([row, owner]) => [owner, row]));
  const isReturned = share(next!, (_, row) =>
    cast
      .named(row, next!)
      .some(
        (other) =>
          rowOf.has(other) &&
          all.some(
            (column) =>
              column !== next && cast.named(rowOf.get(other)!, column).includes(cast.owners.get(row)!),
          ),
      ),
  );
  return share(next!, (_, row) => Boolean(row.cells[first!.index])) === 1 && isReturned >= 0.6;
}
