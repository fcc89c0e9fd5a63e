import type { Review } from "../../../generated/graphql.js";
import type { Run } from "../../../generated/prisma/client.js";
import { LEFT_OVER_REASONS, type LeftOverReason } from "../../../preferences/left-over.js";
import { fitSpread } from "../../../preferences/review-rooms.js";
import { authorize } from "../../ground/access/permissions.js";
import type { Context } from "../../ground/api/context.js";
import { required } from "../../ground/api/loader.js";
import { type Connection, type PageArguments, pageOf, parsePage } from "../../ground/api/paging.js";
import { loadParticipant, loadParticipants, type Participant } from "../../intake/participants/loaders.js";
import { pageOfUnmatched } from "../rooms/list-rooms.js";
import { authorizeTrail } from "../runs/authorize-trail.js";
import { loadPoolResults, type PoolResult } from "../runs/loaders.js";
import { pageOfPairs, type StoredPair } from "../runs/read-pairs.js";
import { askAboutRun } from "../runs/request-thread.js";
import { housedIn, RANK_BINS, type Summary } from "../runs/summary.js";
import { explainMove } from "./causes.js";
import { namedPairsThread } from "./named-pairs-thread.js";

interface LeftOver {
  participant: Participant;
  reason: LeftOverReason;
  explanation: string;
}

/** Adds up what was counted when each result was stored. */
export function reviewOf(results: readonly PoolResult[]): Review {
  const total = (count: (summary: Summary) => number): number =>
    results.reduce((sum, { summary }) => sum + count(summary), 0);
  const participantCount = results.reduce((sum, result) => sum + result.participantCount, 0);
  const roomCount = total((summary) => summary.rooms);
  const spread = (counts: (summary: Summary) => number[] | undefined): Review["fit"] =>
    fitSpread(
      results.flatMap(({ summary }) =>
        (counts(summary) ?? []).flatMap((count, fit) => new Array<number>(count).fill(fit)),
      ),
    );
  return {
    participantCount,
    roomCount,
    leftOverCount: participantCount - total(housedIn),
    namedSomeoneCount: total((summary) => summary.namedSomeone),
    firstChoiceCount: total((summary) => summary.firstChoice),
    topThreeCount: total((summary) => summary.topThree),
    anyNamedCount: total((summary) => summary.anyNamed),
    rankHistogram: Array.from({ length: RANK_BINS }, (_, bin) => total((summary) => summary.ranks[bin]!)),
    fit: spread(({ fits }) => fits),
    strangerFit: spread(({ strangerFits }) => strangerFits),
    wishedCount: total(({ beds }) => beds?.wished ?? 0),
    firstWishCount: total(({ beds }) => beds?.firstWish ?? 0),
    anyWishCount: total(({ beds }) => beds?.anyWish ?? 0),
  };
}

export async function reviewRun(context: Context, run: Run): Promise<Review | null> {
  authorize(context, "see a round's runs");
  return run.status === "DONE" ? reviewOf(await loadPoolResults(context, run)) : null;
}

export async function listPairs(
  context: Context,
  run: Run,
  list: "blockingPairs" | "overridden",
  args: PageArguments,
): Promise<Connection<StoredPair>> {
  await authorizeTrail(context, { runId: run.id });
  return pageOfPairs(context, await loadPoolResults(context, run), list, parsePage(args));
}

export async function listNamedPairs(
  context: Context,
  run: Run,
  args: PageArguments,
): Promise<Connection<{ members: Participant[] }>> {
  await authorizeTrail(context, { runId: run.id });
  const page = parsePage(args);
  const pairs = run.blockingPairCount ? await askAboutRun(context, run, namedPairsThread, {}) : [];
  return pageOf(pairs, page, async (ids) => ({ members: await loadParticipants(context, ids) }));
}

export async function listLeftOver(
  context: Context,
  run: Run,
  args: PageArguments,
): Promise<Connection<LeftOver>> {
  const page = await pageOfUnmatched(context, run, args);
  const nodes = page.nodes.map(async (place) => {
    const participant = await required(loadParticipant(context, place.participantId));
    const reason = place.leftOver!;
    const cause =
      reason === "DISPLACED" &&
      (await explainMove(context, run, participant.name, { from: undefined, to: place }));
    return { participant, reason, explanation: `${cause ? `${cause}. ` : ""}${LEFT_OVER_REASONS[reason]}` };
  });
  return { ...page, nodes: await Promise.all(nodes) };
}
