import { YES as TICK } from "../inventory/tags.js";
import type { Directory } from "../people/directory.js";
import { fold, isAddressOf, isEmail, looksLikeName, nameKey, shareAWord } from "../people/keys.js";
import { possible } from "../readings.js";
import type { ReadContext } from "../source.js";
import { type Column, share, unassigned, withRole } from "./column.js";
import type { Row } from "./find-header.js";
import { HINTS, words } from "./headings.js";
import { holdsKeys, identityReader, PARTICLE } from "./read-identity.js";
import { namedElsewhere } from "./references.js";
import { assign, columnKey, examples, settleRole, titleOf } from "./roles.js";
import { isDate } from "./timestamps.js";

const THINGS =
  "(?:home ?)?town|city|country|state|county|region|address|street|school|college|university|hall|house|building|room|course|programm?e?|major|degree|subject|department|faculty|team|club|group|class|section|term|plan|pet|file|report|nationality|birth\\w*|place|hobb\\w+|favou?rite|sport|comments?|notes?|type|status|level|mother|father|contact|teacher|coach|mentor|advis[eo]r|tutor|doctor|\\w*ort|stadt|ville|ciudad|woonplaats";
const THING = words(THINGS);
const NAME_OF_THING = words(
  `(?:${THINGS})(?:'s)? (?:full |first |last )?name|name of (?:your |the )?(?:\\w+ )?(?:${THINGS})`,
);
const NAME_WORD = words(
  "(?:full|user|sur|fore|nick)?names?|naam|nom|nombre|nome|namn|navn|nimi|姓名|氏名|名前|имя|who are you",
);
const PERSON_WORD = words(
  "students?|person|people|participants?|respondent|ranker|resident|applicant|camper|pupil|child|^who$",
);
const PREFERRED = words(
  "(?:preferred|chosen|lived|display|known|used) (?:first |given |full )?name|preferred(?: first)?$|nick ?name|known as|goes by|(?:like|prefer) to be called|roepnaam|rufname|spitzname|apodo|surnom|prenom (?:usuel|d'usage)|nombre preferido|tilltalsnamn|kutsumanimi",
);
const MIDDLE = words(
  "middle(?: ?names?| initial)?$|second (?:given|first) name|zweiter vorname|segundo nombre",
);

/** What the heading says of a column of text: that it holds the row's own name, something else, or nothing known. */
function headingSays({ key }: Column): "own" | "other" | undefined {
  if (NAME_OF_THING.test(key) || /^other (student|person|resident)/.test(key)) return "other";
  if ([NAME_WORD, HINTS.fullName, HINTS.firstName, HINTS.lastName].some((hint) => hint.test(key)))
    return "own";
  if (THING.test(key) || HINTS.thing.test(key)) return "other";
  return PERSON_WORD.test(key) && key.split(" ").length <= 3 ? "own" : undefined;
}

/** One column of names, or one of first and one of last names, with what speaks for it. */
export interface NameOption {
  own: Column[];
  score: number;
  titled: boolean;
  /** The shares of its cells that look like a whole name, and that differ from person to person. */
  looks: number;
  variety: number;
  /** Whether its cells are the names that the rows' known people have. Undefined if none is known. */
  agrees: boolean | undefined;
  /** Whether the rows' addresses are made of its cells. Undefined if they are made of no words. */
  inEmails: boolean | undefined;
  /** What shows, apart from the heading, that these are names. */
  proof: string | undefined;
}

function holdsText(column: Column): boolean {
  const isText = (text: string): boolean =>
    /\p{L}/u.test(text) && text.length <= 100 && !/[@\n]|;.*;/.test(text);
  if (/^(your |full )?name$/.test(column.key)) return share(column, isEmail) < 0.5;
  return (
    holdsKeys(column) ||
    (share(column, isText) > 0.8 &&
      share(column, isDate) < 0.5 &&
      share(column, (text) => /^\S*\d\S*$/.test(text)) < 0.8)
  );
}

const isWord = (column: Column): boolean => share(column, (text) => text.includes(" ")) < 0.5;
const isTicks = (column: Column): boolean =>
  column.fill < 1 && share(column, (text) => TICK.test(fold(text))) === 1;

function groupings(pool: readonly Column[]): Column[][] {
  const texts = pool
    .filter((column) => holdsText(column) && headingSays(column) !== "other" && !MIDDLE.test(column.key))
    .slice(0, 100);
  const isPart = ({ key }: Column, hint: RegExp): boolean => hint.test(key) && !HINTS.fullName.test(key);
  const firsts = texts.filter((column) => isPart(column, HINTS.firstName));
  const first = firsts.find(({ key }) => !PREFERRED.test(key)) ?? firsts.find(isWord);
  const last =
    texts.find((column) => column !== first && isPart(column, HINTS.lastName)) ??
    texts.find((column) => column.key === "name" && isWord(column));
  const varied = texts.filter((column) => isWord(column) && column.variety > 0.7).slice(0, 4);
  const neighbours = texts.flatMap((a, i) =>
    texts.slice(i + 1).flatMap((b): Column[][] => {
      const areNear = b.index === a.index + 1 || (varied.includes(a) && varied.includes(b));
      return areNear && isWord(a) && isWord(b) && !isTicks(a) && !isTicks(b)
        ? [
            [a, b],
            [b, a],
          ]
        : [];
    }),
  );
  return [
    ...(first && last ? [[first, last]] : []),
    ...texts.map((column) => [column]),
    ...neighbours.slice(0, 16),
  ];
}

/** The ways to read each row's name, the likeliest first. */
export function nameOptions(
  columns: readonly Column[],
  pool: readonly Column[],
  rows: readonly Row[],
  known: Directory,
): NameOption[] {
  const identity = identityReader(columns);
  const options = groupings(pool).map((own, at): NameOption => {
    const lead = own[0]!;
    const sample = lead.cells.map(({ row }) => {
      const { email, externalId } = identity(row);
      const text = own
        .map(({ index }) => row.cells[index] ?? "")
        .join(" ")
        .trim();
      const self = known.byEmail(email)[0] ?? known.byId(externalId)[0];
      return { text, email, key: email || externalId || row.number, self, named: known.find(text) };
    });
    type Cell = (typeof sample)[number];
    const part = (test: (cell: Cell) => boolean, of = sample): number =>
      of.filter(test).length / Math.max(1, of.length);
    const variety = Math.min(
      1,
      new Set(sample.map(({ text }) => nameKey(text))).size / new Set(sample.map(({ key }) => key)).size,
    );
    const titled = own.every((column) => headingSays(column) === "own") && (own.length === 1 || at === 0);
    const stored = sample.filter(({ self }) => {
      const person = known.people[self ?? -1];
      return person && person.name !== person.email && person.name !== person.externalId;
    });
    const isTheirs = ({ text, self, named }: Cell): boolean =>
      named.length > 0 ? named.includes(self!) : shareAWord(text, known.people[self!]!.name);
    const theirs = part(isTheirs, stored) >= 0.5;
    // One row cannot speak against a heading.
    const agrees = stored.length > (titled && !theirs ? 1 : 0) ? theirs : undefined;
    const worded = sample.filter(({ email }) => /^\p{L}[\p{L}._-]{2,}\d{0,3}@/u.test(email));
    const inEmails =
      worded.length > sample.length / 2
        ? part(({ text, email }) => isAddressOf(text, email), worded) >= 0.5
        : undefined;
    // A name that belongs to someone other than the row's email or id is a choice.
    const onRoster =
      part(({ named }) => named.length > 0) -
      3 * part(({ self, named }) => self !== undefined && named.length > 0 && !named.includes(self));
    const looks = own.length === 1 ? part(({ text }) => looksLikeName(text) || /^\p{Lo}/u.test(text)) : 0.5;
    const isCapital = part(({ text }) => /^[\p{Lu}\p{Lo}]\D*$/u.test(text));
    const score =
      2 * variety * lead.fill +
      (titled ? 2 * lead.fill * own.length : 0) +
      (looks + isCapital) / 3 +
      2 * onRoster +
      (inEmails ? 1 : 0) -
      lead.index / 50 -
      (lead.inSeries || PREFERRED.test(lead.key) ? 0.5 : 0) -
      (own.some((column) => column.variety < 0.3 * variety) && !titled ? 1 : 0);
    const proof =
      agrees || (agrees === undefined && onRoster >= 0.5)
        ? "Its cells are the names of known people."
        : inEmails
          ? "The rows' addresses are made of its cells."
          : undefined;
    return { own, score, titled, looks, variety, agrees, inEmails, proof };
  });
  const best = (a: NameOption, b: NameOption): number => b.score - a.score;
  // Looking for references reads every row, so in a large table only the likeliest columns get it.
  const finalists = options
    .filter(({ titled, agrees }) => titled || agrees !== false)
    .sort(best)
    .slice(0, rows.length > 2000 ? 3 : 24);
  if (
    finalists[0]?.titled &&
    finalists.slice(1).every(({ own }) => own.every((column) => finalists[0]!.own.includes(column))) &&
    finalists[0].agrees !== false
  ) {
    return finalists;
  }
  for (const option of finalists) {
    const references = namedElsewhere(columns, option.own, rows, nameKey);
    // Columns of "Yes" and "No" also hold each other's cells.
    const differs = option.variety >= 0.6 || option.looks > 0.6 || option.titled;
    if (differs || withRole(columns, "EMAIL", "EXTERNAL_ID").length === 0) {
      option.score += (differs ? 3 : 1) * Math.min(1, 2 * references);
    }
    if (references >= 0.3 && differs) option.proof ??= "Other columns name the people in it.";
  }
  // Where others go by surnames alone, the first names beside them are still part of the name.
  const whole = finalists.find(
    ({ titled, own }) => titled && own.length === 2 && !PREFERRED.test(own[0]!.key),
  );
  const surname = finalists.find(
    ({ own }) => own.length === 1 && own[0] === whole?.own[1] && isWord(own[0]!),
  );
  if (whole && surname && whole.agrees !== false) whole.score = Math.max(whole.score, surname.score + 0.1);
  return finalists.sort(best);
}

/** Takes the first option that is sure or that the user accepts. A heading or a look alone renames nobody. */
export function settleName(
  columns: readonly Column[],
  options: readonly NameOption[],
  context: ReadContext,
): void {
  const hasKey = withRole(columns, "EMAIL", "EXTERNAL_ID").length > 0;
  const isSurvey = withRole(columns, "TIMESTAMP").length > 0;
  const couldBe = ({ own, variety, looks, inEmails, titled, proof }: NameOption): boolean =>
    titled || Boolean(proof) || (variety >= 0.7 && own[0]!.fill > 0.7 && (inEmails !== false || looks > 0.6));
  for (const option of options.filter(couldBe)) {
    const { own, titled, proof, agrees, looks, inEmails } = option;
    if (own.some(({ mapping }) => mapping)) continue;
    const [lead, last] = own as [Column, Column?];
    const rivals = options.filter(
      (other) => couldBe(other) && !other.own.some((column) => own.includes(column) || column.mapping),
    );
    const renames = agrees === false && !proof && !isSurvey && lead.cells.length > 1;
    const isAlone = !hasKey && (lead.header === "" || rivals.length === 0);
    // Two columns are in no known order unless their headings say so, or others write the name whole.
    const isOrdered =
      !last ||
      titled ||
      (proof !== undefined && !inEmails) ||
      agrees === true ||
      options.some((other) => other.own[1] === lead && other.score < option.score - 1);
    // An address shows a surname as well as it does a whole name.
    const mayBePart = !last && !titled && inEmails === true && !agrees && looks < 0.5;
    const isContested =
      !titled &&
      proof !== undefined &&
      !hasKey &&
      lead.header !== "" &&
      rivals.some((other) => other.proof && other.score > option.score - 0.3);
    if (
      !renames &&
      isOrdered &&
      !isContested &&
      !mayBePart &&
      (titled || proof || (isAlone && columns.length === 1) || (isAlone && lead.header === ""))
    ) {
      const evidence =
        proof ?? (titled ? "Its heading says so, and its cells are text." : "It stands first.");
      assign(lead, last ? "FIRST_NAME" : "NAME", evidence);
      assign(last, "LAST_NAME", evidence);
      return;
    }
    if (last) {
      if (settleParts(lead, last, Boolean(proof), context) === "ignore") continue;
      return;
    }
    const isLikeliest =
      (looks > 0.6 || lead.index === 0) && inEmails !== false && !rivals.some((other) => other.looks > 0.6);
    const role = settleRole(
      own,
      {
        kind: "names",
        evidence: renames
          ? `its cells, such as ${examples(lead)}, are not the names that these people have, and would replace them.`
          : `it holds ${examples(lead)}, and its heading does not say whether those are the rows' own names.`,
        question: "Is this each student's own name?",
        roles: { NAME: "Yes, their name", IGNORE: "No, something else" },
        assume: !renames && (proof || isAlone || isLikeliest) ? "NAME" : undefined,
      },
      context.readings,
    );
    // A column that is not the rows' own names may still hold their choices.
    if (role !== "IGNORE") return;
    if (proof) delete lead.mapping;
  }
}

function settleParts(
  one: Column,
  other: Column,
  proven: boolean,
  { readings }: ReadContext,
): string | undefined {
  const [left, right] = one.index < other.index ? [one, other] : [other, one];
  const { cells } = left.cells[0]!.row;
  const [a, b] = [cells[left.index], cells[right.index]];
  const key = columnKey("name-parts", left);
  const evidence = `with column ${titleOf(right)}, it may hold the two parts of a name.`;
  const answer = readings.settle({
    key,
    code: proven ? "ASSUMPTION" : "BAD_MAPPING",
    place: { column: left.index + 1 },
    evidence,
    question: "What is the first student called?",
    answers: possible({
      "first-last": `${a} ${b}`,
      "last-first": `${b} ${a}`,
      ignore: "Neither: these are no names",
    }),
    assume: proven ? (one === left ? "first-last" : "last-first") : undefined,
  });
  const certainty = !answer ? "OPEN" : readings.answerTo(key) ? "SURE" : "ASSUMED";
  if (answer === "ignore") return answer;
  for (const column of [left, right]) {
    const isFirst = (column === left) === (answer !== "last-first");
    column.mapping = { role: !answer ? "IGNORE" : isFirst ? "FIRST_NAME" : "LAST_NAME" };
    column.ground = { certainty, evidence: "It may hold one part of a name." };
  }
  return answer;
}

/** Preferred and middle names, particles and second surnames, beside a name that is settled. */
export function findNameParts(columns: readonly Column[], isOwn: (column: Column) => boolean): void {
  if (withRole(columns, "NAME", "FIRST_NAME", "LAST_NAME").length === 0) return;
  const hasLast = withRole(columns, "LAST_NAME").length > 0;
  for (const column of unassigned(columns).filter((one) => isOwn(one) && headingSays(one) !== "other")) {
    const isSecond = HINTS.lastName.test(column.key) && /2|second|segund|matern/.test(column.key);
    if (PREFERRED.test(column.key)) assign(column, "PREFERRED_NAME", "Its heading says so.");
    else if (hasLast && MIDDLE.test(column.key)) assign(column, "MIDDLE_NAME", "Its heading says so.");
    else if (hasLast && isSecond) assign(column, "LAST_NAME_PART", "Its heading says so.");
    else if (
      hasLast &&
      share(column, (text) => PARTICLE.test(text) && text !== text.toUpperCase()) > 0.8 &&
      !HINTS.metadata.test(column.key) &&
      (column.fill < 1 || /voegsel|fix|partic|zusatz/.test(column.key))
    ) {
      assign(column, "LAST_NAME_PART", "Its cells are the particles of surnames.");
    }
  }
}
