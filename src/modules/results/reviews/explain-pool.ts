import { counted } from "../../../formats/problems.js";
import type { Run } from "../../../generated/prisma/client.js";
import { explainOutcome, MOST_NAMED, ringsToName } from "../../../library/explain.js";
import type { Core } from "../../../solver/types.js";
import type { Context } from "../../ground/api/context.js";
import { required } from "../../ground/api/loader.js";
import { authorizeTrail } from "../runs/authorize-trail.js";
import { loadRun, type PoolResult } from "../runs/loaders.js";
import { readPairs } from "../runs/read-pairs.js";
import { coreOf, groupOf, type NamedCore } from "../runs/read-runs.js";
import { housedIn } from "../runs/summary.js";

export async function explainPool(context: Context, result: PoolResult): Promise<string> {
  await authorizeTrail(context, result);
  const { id, outcome, provenOptimal, summary, participantCount, oddRings, cores } = result;
  if (
    outcome === "SWAP_STABLE" ||
    (summary.beds && (!summary.beds.doubles || summary.beds.housed < participantCount))
  ) {
    return explainFilled(result, await required(loadRun(context, result.runId)));
  }
  const pairs = await readPairs(context, result, "blockingPairs", 0, MOST_NAMED - 1);
  const name = (groups: readonly (readonly number[])[]): Promise<string[][]> =>
    Promise.all(
      groups.map(async (group) => (await groupOf(context, id, group)).members.map((one) => one.name)),
    );
  const [namedPairs, namedRings] = await Promise.all([name(pairs), name(ringsToName(oddRings, pairs))]);
  // With an inventory, someone who has a double to themselves is a room too.
  const pairCount = housedIn(summary) - summary.rooms;
  return explainOutcome({
    outcome,
    pairs: pairCount,
    unmatched: participantCount - 2 * pairCount,
    blockingPairs: summary.blockingPairs,
    oddRings: oddRings.length,
    provenOptimal,
    namedPairs,
    namedRings,
    cores: cores.length,
    firstCore: cores[0] && byName(await coreOf(context, id, cores[0])),
  });
}

export function byName({ members, ring }: NamedCore): Core<string> {
  return { members: members.map(({ name }) => name), ring: ring.map(({ name }) => name) };
}

/** Rooms that are judged by the score. */
function explainFilled({ outcome, provenOptimal, summary, participantCount }: PoolResult, run: Run): string {
  const { beds, rooms, blockingPairs } = summary;
  const left = participantCount - housedIn(summary);
  const leftOver = `${counted(left, "person has", "people have")} no ${beds ? "bed" : "roommate"}.`;
  if (beds?.housed === 0) return leftOver;
  return [
    outcome === "SWAP_STABLE"
      ? "The rooms are swap-stable: no two people can trade places, and nobody can take a free bed, within the rules and so that the score rises."
      : "The rooms were changed after they were made, and are no longer swap-stable.",
    provenOptimal && "No rooms in these units score higher.",
    beds
      ? `${counted(beds.housed, "person is", "people are")} in ${counted(rooms, "unit", "units")}.`
      : `They make ${counted(rooms, "pair", "pairs")}.`,
    left > 0 && leftOver,
    blockingPairs > 0 &&
      `${counted(blockingPairs, "pair", "pairs")} would rather be together than as placed.`,
    run.unlisted === "UNACCEPTABLE" && "Filling units may put together people who did not name each other.",
  ]
    .filter(Boolean)
    .join(" ");
}
