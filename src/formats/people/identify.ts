import type { KnownPerson, PossibleAnswer, ProblemCode } from "../import-types.js";
import { MAX_DETAIL_LENGTH, MAX_PEOPLE, TOO_MANY_PEOPLE } from "../limits.js";
import { didYouMean, FileError, type Problems, quote } from "../problems.js";
import { keyOf, possible, type Readings } from "../readings.js";
import type { Identity, Response, Source } from "../source.js";
import type { Directory } from "./directory.js";
import { fold, idKey, nameKey, shareAWord } from "./keys.js";
import { amongNamesakes } from "./namesakes.js";
import { areSpellingsOfOne, Suggester } from "./suggester.js";

export interface Context {
  directory: Directory;
  problems: Problems;
  readings: Readings;
  admitUnknown: boolean;
  skipUnknown: boolean;
  merging: boolean;
  /** Those whose rows say that they take no part. */
  leftOut: Directory;
  traits: NonNullable<Source["traits"]>;
}

export function isTooLong(text: string): boolean {
  return text.length > MAX_DETAIL_LENGTH;
}

export function addPerson(directory: Directory, person: KnownPerson): number {
  if (directory.people.length >= MAX_PEOPLE) throw new FileError(TOO_MANY_PEOPLE, "LIMIT_EXCEEDED");
  return directory.add(person);
}

export function asAnswers(labels: readonly string[]): PossibleAnswer[] {
  return labels.map((label) => ({ value: label, label }));
}

/** The keys of the question whether to add someone who is not on the roster, the surest first. */
export function newcomerKeys({ name, email, externalId }: Identity): string[] {
  return [email, idKey(externalId), nameKey(name)].filter(Boolean).map((text) => keyOf("new", text));
}

/** Finds whose each response is, adding new people to the directory. The order is that of first rows. */
export function identify(responses: readonly Response[], context: Context): Map<number, Response[]> {
  const { directory, problems, readings } = context;
  const knownCount = directory.people.length;
  const groups = new Map<number, Response[]>();
  const keyed = new Set(
    responses.flatMap(({ externalId, email }) => [
      ...directory.byId(externalId),
      ...directory.byEmail(email),
    ]),
  );
  const silent = new Suggester(directory, () => {
    const named = new Set(responses.flatMap(({ name }) => directory.find(name)));
    return Array.from({ length: knownCount }, (_, i) => i).filter((i) => !keyed.has(i) && !named.has(i));
  });

  function byKey(response: Response): readonly number[] {
    const byId = directory.byId(response.externalId);
    const byEmail = directory.byEmail(response.email);
    return byId.length === 0 ? byEmail : [...new Set([...byId, ...byEmail])];
  }

  function byName(response: Response): readonly number[] {
    // A survey's one column for "who are you" may hold an id or email from the roster.
    const named = directory.byName(response.name);
    const namesakes =
      named.length > 0 || knownCount === 0
        ? named
        : [...directory.byId(response.name), ...directory.byEmail(response.name)];
    // Many namesakes with their own ids must not cost a comparison each.
    if (namesakes.length > 50 && (response.email || response.externalId)) return [];
    const fitting = namesakes.filter(
      (person) => !differs(directory.people[person]!, response) && !(response.distinct && groups.has(person)),
    );
    const only = namesakes.length === 1 ? namesakes[0]! : knownCount;
    if (fitting.length > 0 || isRosterRow(response) || only >= knownCount) return fitting;
    if (keyed.has(only) || groups.has(only) || idDiffers(directory.people[only]!, response)) return [];
    const text = `${quote(response.name)} was found by name; ${quote(response.email)} is not their known email.`;
    problems.notice("ASSUMPTION", response, text);
    return namesakes;
  }

  const kinds = new Set(directory.people.flatMap(kindsOfKey));
  let addsUnmatched: boolean | undefined;

  /** Rows with only ids cannot be compared with people who have none, so each might be enrolled twice. */
  function mayAdd(response: Response): boolean {
    if (knownCount === 0 || kindsOfKey(response).some((kind) => kinds.has(kind))) return true;
    addsUnmatched ??=
      readings.settle({
        key: "unmatched",
        code: "MISSING_IDENTITY",
        place: { row: response.row },
        evidence: `the row has only ${kindsOfKey(response).join(" and ")}, which nobody on the roster has, so it may be any of them. Import the roster again with that column.`,
        question: "Or are such rows new people?",
        answers: possible({ add: "Yes, add them as new students", skip: "No, skip them" }),
      }) === "add";
    if (readings.answerTo("unmatched") === "skip") skipped(response);
    return addsUnmatched;
  }

  function skipped(response: Response): undefined {
    const name = response.name || response.email || response.externalId;
    problems.notice("SKIPPED_ROW", response, `the row of ${quote(name)} is skipped, as was said.`);
  }

  /** The person of an answer. They keep their details, which the row had wrong. */
  function chosen(answer: string | undefined, response: Response): number | undefined {
    if (answer === undefined) return undefined;
    if (answer === "skip") return skipped(response);
    Object.assign(response, { name: "", email: "", externalId: "" });
    return directory.find(answer)[0];
  }

  const accepts = (value: string): boolean => directory.find(value).length === 1;

  function whose(
    response: Response,
    code: ProblemCode,
    evidence: string,
    people: readonly number[],
  ): number | undefined {
    const labels = people.slice(0, 5).map((person) => directory.label(person));
    const answer = readings.settle({
      key: keyOf(
        "which",
        [
          response.name,
          response.email,
          response.externalId,
          code === "AMBIGUOUS_PERSON" ? response.time || response.row : "",
        ].join(" "),
      ),
      code,
      place: { row: response.row },
      evidence,
      question: "Whose row is it?",
      answers: [...asAnswers(labels), ...possible({ skip: "Skip the row" })],
      suggestions: labels,
      accepts,
      picksPerson: true,
    });
    return chosen(answer, response);
  }

  function admit(response: Response): number | undefined {
    const name = response.name || response.email || response.externalId;
    if (!mayAdd(response)) return undefined;
    if (knownCount > 0 && !isRosterRow(response)) {
      const keys = newcomerKeys(response);
      const sureKeys = response.name && keys.length > 1 ? keys.slice(0, -1) : keys;
      // Someone with a surname alone in common is told apart by an address or id of their own.
      const close = silent.suggest(name).filter((label) => {
        const other = directory.people[directory.find(label)[0] ?? -1];
        return (
          !other ||
          !differs(other, response) ||
          !shareAWord(name, other.name) ||
          areSpellingsOfOne(name, other.name)
        );
      });
      const wasLeftOut = readings.answerTo(keys.at(-1)!) === "skip";
      const isDoubtful = wasLeftOut || (close.length > 0 && !context.admitUnknown);
      const answer = readings.settle({
        key: sureKeys.find((key) => readings.answerTo(key) !== undefined) ?? keys[0]!,
        code: isDoubtful ? "UNKNOWN_PERSON" : "NEW_PERSON",
        place: { row: response.row },
        evidence: `${quote(name)} ${wasLeftOut ? "was left out of" : "is not on"} the roster.`,
        question: didYouMean(close).trim() || "Do they take part?",
        answers: [
          ...asAnswers(close),
          ...possible({ add: "Add them as a new student", skip: "Skip the row" }),
        ],
        assume: isDoubtful ? undefined : "add",
        suggestions: close,
        remedy: isDoubtful && !wasLeftOut ? "someoneElse" : undefined,
        accepts,
        picksPerson: true,
      });
      // While it is open they are added, so that lists which name them raise no further question.
      if (answer !== undefined && answer !== "add") return chosen(answer, response);
    }
    return addPerson(directory, { ...details(response), name });
  }

  /** Whether a row with someone's address or id is theirs. Brothers and sisters may share a parent's address. */
  function sharing(person: number, response: Response): string | undefined {
    const other = directory.people[person]!;
    const earlier = groups.get(person)?.[0];
    const renamed =
      earlier?.name &&
      response.name &&
      earlier.name !== response.name &&
      nameKey(earlier.name) !== nameKey(response.name);
    const otherId = idDiffers(other, response);
    if (
      !otherId &&
      (!renamed || [earlier!.name, response.name].every((name) => directory.byName(name).includes(person)))
    )
      return "same";
    const shared = directory.byEmail(response.email).includes(person) ? response.email : response.externalId;
    const them = `${quote(earlier?.name || other.name)}${earlier ? ` in row ${earlier.row}` : ""}`;
    const isRepeat =
      !otherId && response.time && !isRosterRow(response) && areSpellingsOfOne(earlier!.name, response.name);
    return readings.settle({
      key: keyOf("shared", shared, response.name || response.externalId),
      code: isRepeat ? "ASSUMPTION" : "CONFLICTING_IDENTITY",
      place: { row: response.row },
      evidence: otherId
        ? `the id is ${quote(response.externalId)}, but ${quote(shared)} belongs to ${them}, whose id is ${quote(other.externalId!)}.`
        : `${quote(response.name)} shares ${quote(shared)} with ${them}.`,
      question: "Are they two people?",
      answers: possible({
        two: `Two people; only the first keeps ${quote(shared)}`,
        same: "One person",
        skip: "Skip the row",
      }),
      assume: isRepeat ? "same" : undefined,
    });
  }

  /** Students type their own ids, and one wrong digit must not give their response to someone else. */
  function checked(person: number, response: Response): number | undefined {
    const other = directory.people[person]!;
    const { name, email, externalId } = response;
    if (!name || name === other.name || isRosterRow(response) || isUnnamed(other)) return person;
    const named = directory.find(name);
    if (named.includes(person) || (named.length === 0 && shareAWord(name, other.name))) return person;
    const byEmail = directory.byEmail(email).includes(person);
    const text = `the row is ${quote(name)}'s, but ${quote(byEmail ? email : externalId)} belongs to ${quote(other.name)}.`;
    if (named.length > 0 || (!byEmail && (differs(other, response) || groups.has(person)))) {
      return whose(response, "CONFLICTING_IDENTITY", text, [...named, person]);
    }
    problems.notice("ASSUMPTION", response, `${text} It counts as theirs.`);
    return person;
  }

  function ownerOf(response: Response): number | undefined {
    const found = byKey(response);
    if (found.length > 1) {
      const names = found.slice(0, 5).map((person) => quote(directory.label(person)));
      const text = `the id and ${quote(response.email)} belong to different people: ${names.join(" and ")}.`;
      return whose(response, "CONFLICTING_IDENTITY", text, found);
    }
    if (found.length === 0) {
      const named = byName(response);
      const people =
        named.length > 0 ? amongNamesakes(named, response, (one) => groups.get(one)?.[0], context) : named;
      if (people.length < 2) return people[0] ?? admit(response);
      return whose(
        response,
        "AMBIGUOUS_PERSON",
        `${quote(response.name)} fits ${people.length} people.`,
        people,
      );
    }
    const person = found[0]!;
    const holder = directory.people[person]!;
    const answer = sharing(person, response);
    if (answer === "same")
      return groups.has(person) && !directory.find(response.name).some((one) => one !== person)
        ? person
        : checked(person, response);
    if (answer === "skip") return skipped(response);
    if (directory.byEmail(response.email).includes(person)) response.email = "";
    if (!idDiffers(holder, response)) response.externalId = "";
    const [known, other] = byName(response).filter((one) => one !== person);
    return known !== undefined && other === undefined
      ? known
      : addPerson(directory, { ...details(response), name: response.name || response.externalId });
  }

  for (const response of responses) {
    const long = [response.name, response.email, response.externalId, response.pool].find(isTooLong);
    if (long) {
      problems.error(
        "LIMIT_EXCEEDED",
        response,
        `${quote(long)} is longer than the limit of ${MAX_DETAIL_LENGTH} characters.`,
      );
      continue;
    }
    const count = directory.people.length;
    const person = ownerOf(response);
    if (person === undefined) continue;
    if (person < count) directory.update(person, changes(directory.people[person]!, response));
    if (!groups.get(person)?.push(response)) groups.set(person, [response]);
  }
  return groups;
}

function kindsOfKey(person: KnownPerson): string[] {
  const isNamed = person.name && !isUnnamed(person);
  return [isNamed && "a name", person.email && "an address", person.externalId && "an id"].filter(
    (kind): kind is string => Boolean(kind),
  );
}

function isRosterRow({ choices, avoids, answers }: Response): boolean {
  return !choices && !avoids && !answers;
}

function isUnnamed({ name, email, externalId }: KnownPerson): boolean {
  return name === email || name === externalId;
}

function idDiffers({ externalId, formerly }: KnownPerson, response: Response): boolean {
  const isIt = (id: string | null | undefined): boolean => idKey(id ?? "") === idKey(response.externalId);
  return Boolean(
    externalId && response.externalId && !isIt(externalId) && !formerly?.some((was) => isIt(was.externalId)),
  );
}

function differs(person: KnownPerson, response: Response): boolean {
  const isIt = ({ email }: KnownPerson): boolean => fold(email ?? "") === fold(response.email);
  const otherEmail = person.email && response.email && !isIt(person) && !person.formerly?.some(isIt);
  return Boolean(otherEmail) || idDiffers(person, response);
}

function details({ name, email, externalId, pool, aliases }: Response): KnownPerson {
  return { name, aliases, email: email || null, externalId: externalId || null, pool: pool || null };
}

/** The office's roster corrects a person's details. What students type only fills gaps. */
function changes(person: KnownPerson, response: Response): Partial<KnownPerson> {
  const { name, email, externalId, pool } = response;
  const corrects = isRosterRow(response);
  const isLabel = name === person.email || name === person.externalId || person.aliases?.includes(name);
  return {
    name: (corrects || isUnnamed(person)) && !isLabel && nameKey(name) !== nameKey(person.name) ? name : "",
    email: !person.email || (corrects && fold(email) !== fold(person.email)) ? email : null,
    externalId: person.externalId ? null : externalId,
    pool,
    aliases: response.aliases,
  };
}
