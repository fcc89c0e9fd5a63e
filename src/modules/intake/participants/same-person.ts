import { fold, idKey, looseKey, shareAWord } from "../../../formats/people/keys.js";
import type { PersonDetails } from "./people.sql.js";

/** Who someone is said to be. A blank says nothing. */
export interface Claim {
  name: string;
  email?: string | null | undefined;
  externalId?: string | null | undefined;
}

/** A file without names calls people by their address or id. */
export function isUnnamed({ name, email, externalId }: Claim): boolean {
  return !name || name.toLowerCase() === email?.toLowerCase() || name === externalId;
}

export function sameDetails(one: PersonDetails, other: PersonDetails): boolean {
  return one.name === other.name && one.email === other.email && one.externalId === other.externalId;
}

/** Which of the claim's address and id are the known person's. */
export function keysShared(known: PersonDetails, claim: Claim): Record<"email" | "externalId", boolean> {
  const same = (key: (text: string) => string, one?: string | null, other?: string | null): boolean =>
    Boolean(one && other) && key(one!) === key(other!);
  return {
    email: same(fold, known.email, claim.email),
    externalId: same(idKey, known.externalId, claim.externalId),
  };
}

/** The same words in any order, or at least `fewest` of them with more added, such as a middle name. */
export function namesAgree(one: string, other: string, fewest: number): boolean {
  const wordsOf = (name: string): string[] => looseKey(name).match(/[\p{L}\p{M}\p{N}]+/gu) ?? [name];
  const [short, long] = [wordsOf(one), wordsOf(other)].sort((a, b) => a.length - b.length);
  if (short!.join("") === long!.join("")) return true;
  const rest = [...long!];
  const within = short!.every((word) => rest.includes(word) && rest.splice(rest.indexOf(word), 1));
  return within && (rest.length === 0 || short!.length >= fewest);
}

/**
 * Whether a claim that has a known person's address or id could be someone else's. Ids are mistyped and
 * addresses given out again, so it takes two of name, address and id to show that it is the same person.
 */
export function mayBeSomeoneElse(known: PersonDetails, claim: Claim): boolean {
  const shared = keysShared(known, claim);
  // With neither, the name is what found them.
  if (shared.email === shared.externalId) return false;
  const readdressed = Boolean(claim.email && known.email) && !shared.email;
  if (isUnnamed(claim) || isUnnamed(known)) return readdressed;
  if (namesAgree(known.name, claim.name, readdressed ? 2 : 1)) return false;
  // Neighbouring ids belong to strangers, who often share a first or last name.
  return !(shared.email && shareAWord(known.name, claim.name));
}

export function describeDoubt(known: PersonDetails, claim: Claim): string {
  const byEmail = keysShared(known, claim).email;
  const label = ({ name, email }: Claim): string =>
    email && !byEmail && name && name !== email ? `"${name}" (${email})` : `"${name || email}"`;
  const [key, kind] = byEmail ? [known.email, "address"] : [known.externalId, "student id"];
  return (
    `The ${kind} ${key} belongs to ${label(known)}, not to ${label(claim)}. ` +
    `Correct the ${kind} of one of them, or confirm that they are the same person.`
  );
}
