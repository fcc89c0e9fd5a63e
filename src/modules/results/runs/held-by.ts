// Placements and a run's units are rows that hold for a range of the round's run numbers.
import { Prisma, type Run } from "../../../generated/prisma/client.js";

/** The `untilRun` of a row that the latest rooms still hold. */
export const STILL_HELD = 2 ** 31 - 1;

type Held = { roundId: string; fromRun: { lte: number }; untilRun: { gt: number } };

/** Prisma's filter for the rows of a run. One that is not done has none. */
export function heldBy({ roundId, number, status }: Run): Held {
  return { roundId, fromRun: { lte: status === "DONE" ? number : 0 }, untilRun: { gt: number } };
}

/** The same as a condition in SQL. */
export function heldBySql(run: Run): Prisma.Sql {
  const { roundId, fromRun, untilRun } = heldBy(run);
  return Prisma.sql`round_id = ${roundId}::uuid AND from_run <= ${fromRun.lte} AND until_run > ${untilRun.gt}`;
}

/** The same for a query that has the row of a finished run at hand, as `run`. */
export const HELD_BY_RUN = "round_id = run.round_id AND from_run <= run.number AND until_run > run.number";
