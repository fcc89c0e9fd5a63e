import type { KnownPerson, PlannedPerson } from "../../../formats/import-types.js";
import { fold, idKey, nameKey } from "../../../formats/people/keys.js";
import { quote } from "../../../formats/problems.js";
import { possible, type Readings } from "../../../formats/readings.js";
import { digest, type Identity } from "../../intake/participants/file-records.js";
import type { PersonDetails } from "../../intake/participants/people.js";
import { isUnnamed, keysShared, namesAgree, sameDetails } from "../../intake/participants/same-person.js";
import type { LastFiles } from "./last-files.js";
import type { Enrolled } from "./snapshot.js";

// A form's next export still has the address that the office has since corrected, and the student whom it removed.

/** Someone whom a file can mean. */
export interface Known extends Pick<KnownPerson, "pool" | "aliases">, PersonDetails {
  position: number;
  /** Undefined for someone who was removed. */
  enrolled: Enrolled | undefined;
  formerly: PersonDetails[];
}

export function detailsOf([name, email, externalId]: Identity): PersonDetails {
  return { name, email, externalId };
}

const keyOfFormer = (position: number, former: PersonDetails): string =>
  `former:${position}:${digest([former.email, former.externalId])}`;

/** Those enrolled and those removed, with the details that they used to have. */
export function listKnown(
  enrolled: readonly Enrolled[],
  files: LastFiles,
  readings: Readings,
  describe: (person: Enrolled) => Pick<KnownPerson, "pool" | "aliases">,
): Known[] {
  const present = enrolled.filter(({ erased }) => !erased);
  let held: Map<string, Enrolled> | undefined;
  function holder(kind: string, key: string): Enrolled | undefined {
    held ??= new Map(
      present.flatMap((person) => [
        [`name ${nameKey(person.name)}`, person],
        [`email ${fold(person.email ?? "")}`, person],
        [`id ${idKey(person.externalId ?? "")}`, person],
      ]),
    );
    return held.get(`${kind} ${key}`);
  }
  /** An address or id finds whoever has it now. */
  function unclaimed(position: number, former: PersonDetails): PersonDetails {
    const { name, email, externalId } = former;
    if (readings.answerTo(keyOfFormer(position, former)) === "other") {
      askWhose(position, former, {}, readings);
      const record = files.of(position)!;
      record.knownAs = record.knownAs.map((known) =>
        sameDetails(detailsOf(known), former) ? [name, null, null] : known,
      );
      return { name, email: null, externalId: null };
    }
    const isFree = (other: Enrolled | undefined): boolean => !other || other.position === position;
    return {
      name,
      email: email && isFree(holder("email", fold(email))) ? email : null,
      externalId: externalId && isFree(holder("id", idKey(externalId))) ? externalId : null,
    };
  }

  const known = present.map((person): Known => {
    const { name, email, externalId, position } = person;
    const formerly = (files.of(position)?.knownAs ?? [])
      .map(detailsOf)
      .filter((former) => !sameDetails(former, person))
      .map((former) => unclaimed(position, former));
    return { name, email, externalId, position, enrolled: person, formerly, ...describe(person) };
  });

  for (const position of files.removed()) {
    const all = files.of(position)!.knownAs.map(detailsOf);
    const wasBare = all.every(({ email, externalId }) => !email && !externalId);
    // A name means the student who is there, and not their duplicate that was removed, unless files always had both.
    const formerly = all.flatMap((former) => {
      const own = unclaimed(position, former);
      const namesake = holder("name", nameKey(own.name));
      if (!namesake || (wasBare && files.of(namesake.position))) return own;
      const label = own.email ?? own.externalId;
      return label ? { ...own, name: label } : [];
    });
    const last = formerly.pop();
    if (last) known.push({ ...last, position, enrolled: undefined, formerly });
  }
  return known;
}

/** "Pia S" is like "Pia Stone", and "Paul Stone" is not. */
function isAlike(name: string, typed: string): boolean {
  return namesAgree(name, typed, 1) || nameKey(name).split(" ")[0] === nameKey(typed).split(" ")[0];
}

/** An address that was corrected may have been a classmate's. So a row that has it, under a new name, is a question. */
export function checkFormerKeys(
  { position, enrolled, formerly }: Known,
  { claims }: PlannedPerson,
  files: LastFiles,
  readings: Readings,
): void {
  if (!enrolled || formerly.length === 0) return;
  const typed = files.of(position)!.said.flatMap((said) => said.typed ?? []);
  const names = [enrolled.name, ...formerly.map(({ name }) => name), ...typed];
  for (const claim of claims) {
    const hasKeyOf = (person: PersonDetails): boolean =>
      Object.values(keysShared(person, claim)).includes(true);
    if (hasKeyOf(enrolled) || isUnnamed(claim) || names.some((name) => isAlike(name, claim.name))) continue;
    const former = files.of(position)!.knownAs.map(detailsOf).find(hasKeyOf);
    if (former) askWhose(position, former, claim, readings);
  }
}

function askWhose(
  position: number,
  former: PersonDetails,
  { row }: { row?: number | null },
  readings: Readings,
): void {
  const keys = [former.email, former.externalId].filter(Boolean).join(" and ");
  readings.settle({
    key: keyOfFormer(position, former),
    code: "CONFLICTING_IDENTITY",
    place: { row },
    evidence: `${quote(former.name)} used to have ${keys}, which the file gives with another name.`,
    question: "Is it the same person?",
    answers: possible({ same: "Yes, the same person", other: "No, someone else" }),
  });
}
