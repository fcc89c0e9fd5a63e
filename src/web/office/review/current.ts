import type { PendingFragment } from "../../generated/office.js";
import type { Round } from "../rounds/round-context.js";
import { describePending } from "./pending.js";

/** Whether this is the run that can be changed and published. */
export function isCurrent({ run: latest, status }: Round, run: { id: string } & PendingFragment): boolean {
  const standing = latest?.status === "FAILED" ? latest.basedOn : latest;
  return (
    standing?.id === run.id &&
    (status === "REVIEW" || status === "PUBLISHED") &&
    describePending(run).length === 0
  );
}

/** Whether students see these rooms, if perhaps from another run. */
export function isSeen({ run: latest, publishedRun }: Round, run: { id: string }): boolean {
  return publishedRun?.id === run.id || (latest?.id === run.id && latest.matchesPublished);
}
