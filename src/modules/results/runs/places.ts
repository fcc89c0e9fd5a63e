import type { Run } from "../../../generated/prisma/client.js";
import type { Transaction } from "../../../platform/database/database.js";
import { isId } from "../../ground/api/input.js";
import { type Path, refuse } from "../../ground/api/refusal.js";
import { requireDone } from "./current-run.js";
import { heldBy } from "./held-by.js";

/** Where a run put someone. */
export interface Place {
  poolResultId: string;
  poolResult: { name: string };
  room: number | null;
  bed: number | null;
}

export async function findPlace(tx: Transaction, run: Run, participantId: string): Promise<Place | null> {
  if (!isId(participantId)) return null;
  // By the participant alone, so that the planner cannot start from the round.
  const { roundId, ...range } = heldBy(run);
  const include = { poolResult: { select: { name: true } } };
  const place = await tx.placement.findFirst({ where: { participantId, ...range }, include });
  return place?.roundId === roundId ? place : null;
}

export async function requirePlace(
  tx: Transaction,
  run: Run,
  participantId: string,
  path: Path,
): Promise<Place> {
  requireDone(run);
  const message = `Run ${run.number} has no participant with the id given as ${path.at(-1)}.`;
  return (await findPlace(tx, run, participantId)) ?? refuse("UNKNOWN_PARTICIPANT", message, path);
}

/** The places of the two people in a question about a run. `path` leads to the arguments `a` and `b`. */
export async function findTwoPlaces(
  tx: Transaction,
  run: Run,
  ids: { a: string; b: string },
  path: Path,
): Promise<[Place, Place]> {
  requireDone(run);
  if (ids.a === ids.b) refuse("INVALID_INPUT", "Choose two different people.", [...path, "b"]);
  return [
    await requirePlace(tx, run, ids.a, [...path, "a"]),
    await requirePlace(tx, run, ids.b, [...path, "b"]),
  ];
}
