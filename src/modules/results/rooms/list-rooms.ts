import type { RunRoomsArgs } from "../../../generated/graphql.js";
import type { Placement, Run } from "../../../generated/prisma/client.js";
import type { Transaction } from "../../../platform/database/database.js";
import { authorize } from "../../ground/access/permissions.js";
import { recordReading } from "../../ground/activity/record-reading.js";
import { type Context, signedIn } from "../../ground/api/context.js";
import { isId, limitItems } from "../../ground/api/input.js";
import { grouped, required } from "../../ground/api/loader.js";
import {
  byOffset,
  type Connection,
  connection,
  type Page,
  type PageArguments,
  parsePage,
} from "../../ground/api/paging.js";
import { matching } from "../../ground/tenants/search-name.js";
import { loadParticipant, loadParticipants, type Participant } from "../../intake/participants/loaders.js";
import { heldBy } from "../runs/held-by.js";

export interface Room {
  runId: string;
  number: number;
  fit: number | null;
  /** Each with the best rank that they gave a roommate. */
  members: (Participant & { rank: number | null })[];
}

/** `ranks` is in the order of `members`. */
export function roomOf(
  runId: string,
  { number, fit, ranks }: Pick<Room, "number" | "fit"> & { ranks: readonly (number | null)[] },
  members: readonly Participant[],
): Room {
  return {
    runId,
    number,
    fit,
    members: members.map((member, at) => ({ ...member, rank: ranks[at] ?? null })),
  };
}

export async function listRooms(context: Context, run: Run, args: RunRoomsArgs): Promise<Connection<Room>> {
  const { tenantId } = authorize(context, "see a round's runs");
  const page = parsePage(args);
  const { numbers, total } = await context.app.db.inTenant(tenantId, (tx) =>
    args.search?.trim() || args.participantIds ? searchRooms(tx, run, args, page) : allRooms(tx, run, page),
  );
  return connection(page, await readRooms(context, run, numbers), total, (room) => room.number);
}

const WORST_FITS = 5;

export async function listWorstFits(context: Context, run: Run): Promise<Room[]> {
  const { tenantId } = authorize(context, "see a round's runs");
  const found = await context.app.db.inTenant(tenantId, (tx) =>
    tx.placement.groupBy({
      by: ["fit", "room"],
      where: { ...heldBy(run), fit: { not: null } },
      orderBy: [{ fit: "asc" }, { room: "asc" }],
      take: WORST_FITS,
    }),
  );
  const rooms = await readRooms(
    context,
    run,
    found.map(({ room }) => room!),
  );
  return rooms.sort((a, b) => a.fit! - b.fit!);
}

async function readRooms(context: Context, run: Run, numbers: number[]): Promise<Room[]> {
  const placed = await context.app.db.inTenant(signedIn(context).tenantId, (tx) =>
    tx.placement.findMany({
      where: { ...heldBy(run), room: { in: numbers } },
      orderBy: [{ room: "asc" }, { position: "asc" }],
    }),
  );
  const rooms = [...grouped(placed, (place) => place.room!)].map(async ([number, places]) =>
    roomOf(
      run.id,
      { number, fit: places[0]!.fit, ranks: places.map(({ rank }) => rank) },
      await loadParticipants(
        context,
        places.map(({ participantId }) => participantId),
      ),
    ),
  );
  return Promise.all(rooms);
}

interface RoomNumbers {
  numbers: number[];
  total: number;
}

// The cursor is a room's number, since a rematch leaves gaps in them.
async function allRooms(tx: Transaction, run: Run, { start, first }: Page): Promise<RoomNumbers> {
  const found = await tx.placement.groupBy({
    by: ["room"],
    where: { ...heldBy(run), room: { gte: start } },
    orderBy: { room: "asc" },
    take: first + 1,
  });
  return { numbers: found.map((row) => row.room!), total: run.roomCount };
}

async function searchRooms(
  tx: Transaction,
  run: Run,
  { search, participantIds }: RunRoomsArgs,
  { start, first }: Page,
): Promise<RoomNumbers> {
  limitItems(participantIds?.length ?? 0, ["participantIds"]);
  const found = await tx.placement.groupBy({
    by: ["room"],
    where: {
      ...heldBy(run),
      room: { not: null },
      ...(search?.trim() && { participant: { person: matching(search, "any") } }),
      ...(participantIds && { participantId: { in: participantIds.filter(isId) } }),
    },
    orderBy: { room: "asc" },
  });
  const numbers = found.map((row) => row.room!).filter((room) => room >= start);
  return { numbers: numbers.slice(0, first + 1), total: found.length };
}

export async function readRanks(
  context: Context,
  { members }: Room,
): Promise<{ participant: Participant; rank: number | null }[]> {
  authorize(context, "read others' rankings");
  await recordReading(context, "readRankings", members[0]!.roundId);
  return members.map((participant) => ({ participant, rank: participant.rank }));
}

/** In the order of enrolment. */
export async function pageOfUnmatched(
  context: Context,
  run: Run,
  args: PageArguments,
): Promise<Connection<Placement>> {
  const { tenantId } = authorize(context, "see a round's runs");
  const page = parsePage(args);
  const rows = await context.app.db.inTenant(tenantId, (tx) =>
    tx.placement.findMany({
      where: { ...heldBy(run), room: null },
      orderBy: { position: "asc" },
      ...byOffset(page),
    }),
  );
  return connection(page, rows, run.status === "DONE" ? run.participantCount - run.housedCount : 0);
}

export async function listUnmatched(
  context: Context,
  run: Run,
  args: PageArguments,
): Promise<Connection<Participant>> {
  const page = await pageOfUnmatched(context, run, args);
  return {
    ...page,
    nodes: await Promise.all(
      page.nodes.map(({ participantId }) => required(loadParticipant(context, participantId))),
    ),
  };
}
