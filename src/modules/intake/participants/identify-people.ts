import { randomUUID } from "node:crypto";
import { idKey } from "../../../formats/people/keys.js";
import type { Transaction } from "../../../platform/database/database.js";
import type { Fault, Path } from "../../ground/api/refusal.js";
import type { Newcomer } from "./details.js";
import { selectEnrolled } from "./enrolment.sql.js";
import { findHolders, type PersonToSave } from "./people.js";
import type { StoredPerson } from "./people.sql.js";
import { describeDoubt, isUnnamed, mayBeSomeoneElse } from "./same-person.js";
import { withStoredIds } from "./stored-ids.js";

export interface Identified {
  /** As they will be stored. */
  person: PersonToSave;
  /** As they are stored now, if they are known. */
  known: StoredPerson | undefined;
  /** It takes the admin's word to treat them as `known`. */
  doubtful: boolean;
  /** Their participant id, if they are in the round already. */
  enrolledAs: string | undefined;
}

export interface IdentifyOptions {
  /** Whether the admin said that the newcomer at `index` is this known person. */
  confirmed(index: number, personId: string): boolean;
  pathOf(index: number): Path;
  allowEnrolled?: boolean;
}

/** Finds newcomers to a round among the tenant's people, by student id or email. It changes nothing. */
export async function identifyPeople(
  tx: Transaction,
  roundId: string,
  given: readonly Newcomer[],
  { confirmed, pathOf, allowEnrolled }: IdentifyOptions,
): Promise<{ identified: Identified[]; faults: Fault[] }> {
  const people = await withStoredIds(tx, given);
  const { byEmail, byExternalId } = await findHolders(tx, people);
  const knownIds = [...byEmail.values(), ...byExternalId.values()].map((person) => person.id);
  const enrolled = await selectEnrolled(tx, roundId, knownIds);
  const seen = new Set<string>();
  const faults: Fault[] = [];

  const identified = people.map((newcomer, index): Identified => {
    const { name, email, externalId } = newcomer;
    const fault = (code: string, message: string, values?: Fault["values"]): number =>
      faults.push({ code, message, path: pathOf(index), values });
    const withEmail = byEmail.get(email);
    const known = byExternalId.get(externalId) ?? withEmail;
    const otherId =
      externalId !== undefined && withEmail?.externalId != null && withEmail.externalId !== externalId;
    const person = merge(newcomer, known, known === withEmail);
    const enrolledAs = enrolled.get(person.id);
    let doubtful = false;
    const keys = [person.id, email && `email ${email}`, externalId && `id ${idKey(externalId)}`].filter(
      (key) => key != null,
    );
    if (keys.some((key) => seen.has(key))) {
      fault(
        "DUPLICATE_PARTICIPANT",
        `"${name}" has the email address or student id of someone earlier in the list.`,
      );
    } else if (withEmail && (withEmail !== known || otherId)) {
      fault(
        "CONFLICTING_IDENTITY",
        `${email} belongs to "${withEmail.name}", whose student id is not ${externalId}.`,
      );
    } else if (known && enrolledAs && !allowEnrolled) {
      const whose = `has the email address or student id of "${known.name}", who `;
      fault(
        "DUPLICATE_PARTICIPANT",
        `"${name}" ${name === known.name ? "" : whose}is already in this round.`,
      );
    } else if (known) {
      doubtful = mayBeSomeoneElse(known, newcomer);
      if (doubtful && !confirmed(index, known.id)) {
        fault("CONFLICTING_IDENTITY", describeDoubt(known, newcomer), {
          personId: known.id,
          name: known.name,
        });
      }
    }
    for (const key of keys) seen.add(key);
    return { person, known, doubtful, enrolledAs };
  });
  return { identified, faults };
}

function merge(newcomer: Newcomer, known: StoredPerson | undefined, hasTheirAddress: boolean): PersonToSave {
  const { name, email = null, externalId = null, selfReported } = newcomer;
  if (!known) return { id: randomUUID(), name, email, externalId };
  // Typing a classmate's id beside one's own address must not be a way to sign in as them.
  const unproven = selfReported && !hasTheirAddress;
  return {
    id: known.id,
    name: isUnnamed(newcomer) || (selfReported && !isUnnamed(known)) ? known.name : name,
    // Staff sign in by their address, so a roster does not change it.
    email: known.staff || unproven ? known.email : (email ?? known.email),
    externalId: externalId ?? known.externalId,
  };
}
