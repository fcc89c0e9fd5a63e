import type { RunSummaryFragment } from "../../generated/office.js";
import { plural } from "../../ui/format.js";

/** Who is shown something new by publishing. `changed` is null the first time. */
export function describeAudience(total: number, changed: number | null): string {
  if (changed === null) {
    return `${plural(total, "student")} will see their place at once, with any roommate's name and email address.`;
  }
  if (changed === 0) return "No student is told of a change.";
  const rest = total - changed;
  const others = rest > 0 ? ` Nothing changes for ${plural(rest, "other")}.` : "";
  return `${plural(changed, "student")} will see a change at once.${others}`;
}

/** Follows `describeAudience`, for those who will see a change. */
export function describeMail(told: number, mailed: number): string {
  const sent = `${plural(mailed, "mail is", "mails are")} sent`;
  return mailed < told
    ? `${sent}: ${plural(told - mailed, "of them has", "of them have")} no email address.`
    : `${sent}.`;
}

/** Counts the chart's own bars, from the median's upwards, so that the two cannot disagree. */
export function describeFit(
  fit: { count: number; median: number; histogram: number[] },
  hasInventory = false,
): string {
  const bar = Math.min(9, Math.floor(fit.median / 10));
  const reaching = fit.histogram.slice(bar).reduce((sum, count) => sum + count, 0);
  const rooms = plural(fit.count, "room");
  const scope = hasInventory
    ? `From 0 to 100: the lowest between two roommates, for the ${rooms} in which two or more answered.`
    : `From 0 to 100, for the ${rooms} in which both answered.`;
  const reach = bar > 0 ? ` ${plural(reaching, "reaches", "reach")} ${bar * 10} or more.` : "";
  return `${scope}${reach} Fit rests only on the questions that both answered.`;
}

/** What a run's outcome promises. Kinds are settled first, and only doubles have blocking pairs. */
export function describeOutcome(
  run: Pick<RunSummaryFragment, "outcome" | "blockingPairCount" | "hasInventory">,
  outdated = false,
): string {
  const { outcome, blockingPairCount, hasInventory } = run;
  const wish = `would both rather ${outdated ? "have roomed" : "room"} with each other than as placed.`;
  const where = hasInventory ? " in doubles" : "";
  const blocking = blockingPairCount
    ? `${plural(blockingPairCount, "pair")} of students${where} ${wish}`
    : "";
  if (outcome === "SWAP_STABLE") {
    const change = hasInventory ? "Within a kind of unit, no swap and no move to a free bed" : "No swap";
    const raise = outdated ? "would have raised" : "would raise";
    return `${change} ${raise} the score, which counts friends first and then fit. ${blocking}`.trim();
  }
  if (blocking) return blocking;
  if (!hasInventory) return `No two students who may share a room ${wish}`;
  if (outcome === "STABLE") return `Within a kind of unit, no two students who may share a room ${wish}`;
  return "A swap or a move to a free bed could raise the score, which counts friends first and then fit.";
}
