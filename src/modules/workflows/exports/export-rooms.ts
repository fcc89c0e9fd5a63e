import type { ExportedFile, ExportRoomsInput } from "../../../generated/graphql.js";
import type { Context } from "../../ground/api/context.js";
import { readPlacements, readUnits } from "./export-rooms.sql.js";
import { exportRun } from "./export-run.js";
import { readPeople } from "./read-people.sql.js";
import { roomsThread } from "./rooms-thread.js";

const MEDIA_TYPES = {
  CSV: "text/csv; charset=utf-8",
  XLSX: "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
};

export function exportRooms(context: Context, { runId, format }: ExportRoomsInput): Promise<ExportedFile> {
  const kind = format ?? "CSV";
  return exportRun(context, runId, {
    permission: "see a round's runs",
    activity: "exportRooms",
    thread: roomsThread,
    suffix: `rooms.${kind.toLowerCase()}`,
    mediaType: MEDIA_TYPES[kind],
    named: true,
    read: async (tx, run) => ({
      format: kind,
      pools: await readPlacements(tx, run),
      units: await readUnits(tx, run),
      people: await readPeople(tx, run.roundId),
    }),
  });
}
