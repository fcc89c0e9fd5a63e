import { Problems } from "../../../formats/problems.js";
import type { ImportPersonChange } from "../../../generated/graphql.js";
import {
  type Claim,
  describeDoubt,
  keysShared,
  mayBeSomeoneElse,
  sameDetails,
} from "../../intake/participants/same-person.js";
import type { LastFiles } from "./last-files.js";
import { isResponse } from "./new-details.js";
import type { Placed } from "./place-people.js";
import { detailsOf } from "./recognise.js";
import type { ProblemList } from "./with-problems.js";

const MOST_LISTED = 5000;

/** Those that need the admin's word come first, so that none is cut off by the rest. */
export function listedChanges(changes: readonly ImportPersonChange[]): ImportPersonChange[] {
  return changes
    .toSorted((a, b) => Number(b.needsConfirming) - Number(a.needsConfirming) || (a.row ?? 0) - (b.row ?? 0))
    .slice(0, MOST_LISTED);
}

/** The participants whose details the file changes, or whose row may be someone else's. */
export function changesInRound(
  everyone: readonly Placed[],
  samePeople: ReadonlySet<string>,
  files: LastFiles,
): { changes: ImportPersonChange[]; doubts: ProblemList } {
  const problems = new Problems();
  const changes = everyone.flatMap(({ before, planned, name, email, externalId }) => {
    if (!before) return [];
    // A response renames nobody, so its name is in doubt only beside an address or id that is not theirs.
    const counts = (claim: Claim): boolean => {
      const shared = keysShared(before, claim);
      const foreign = (claim.email && !shared.email) || (claim.externalId && !shared.externalId);
      const wasThem = files
        .of(before.position)
        ?.knownAs.map(detailsOf)
        .some(
          (known) =>
            Object.values(keysShared(known, claim)).includes(true) && !mayBeSomeoneElse(known, claim),
        );
      return (!isResponse(planned) || Boolean(foreign)) && !wasThem;
    };
    const doubted = planned.claims.find((claim) => mayBeSomeoneElse(before, claim) && counts(claim));
    const after = { name, email, externalId };
    if (!doubted && sameDetails(before, after)) return [];
    if (doubted && !samePeople.has(before.personId)) {
      problems.error("CONFLICTING_IDENTITY", doubted, describeDoubt(before, doubted));
    } else if (doubted) {
      files.addIdentity(before.position, [
        doubted.name || name,
        doubted.email || null,
        doubted.externalId || null,
      ]);
    }
    return {
      row: (doubted ?? planned).row,
      personId: before.personId,
      inRound: true,
      before: { name: before.name, email: before.email, externalId: before.externalId },
      after,
      needsConfirming: doubted !== undefined,
    };
  });
  const doubts = problems.summary();
  for (const problem of doubts.problems) problem.option = "samePeople";
  return { changes, doubts };
}
