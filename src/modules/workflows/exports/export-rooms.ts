import type { ExportBuildingListsInput, ExportedFile, ExportRoomsInput } from "../../../generated/graphql.js";
import type { Context } from "../../ground/api/context.js";
import { refuse } from "../../ground/api/refusal.js";
import { inBuilding } from "../../intake/units/read-units.js";
import { haveSameRooms } from "../../results/runs/compare-runs.sql.js";
import { RUN_ID, requireInventory } from "../../results/runs/current-run.js";
import { exportRun } from "./export-run.js";
import { listsThread } from "./lists-thread.js";
import { readPeople, readPlacements, readUnits } from "./read-rooms.sql.js";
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

export function exportBuildingLists(
  context: Context,
  { runId, building }: ExportBuildingListsInput,
): Promise<ExportedFile> {
  const path = ["input", "building"];
  return exportRun(context, runId, {
    permission: "see a round's runs",
    activity: "exportBuildingLists",
    thread: listsThread,
    suffix: "buildings.html",
    mediaType: "text/html; charset=utf-8",
    named: true,
    async read(tx, run) {
      requireInventory(run, RUN_ID);
      const units = await readUnits(tx, run, inBuilding(building, path).building);
      const round = await tx.round.findUniqueOrThrow({ where: { id: run.roundId } });
      const published =
        round.publishedRunId && (await tx.run.findUnique({ where: { id: round.publishedRunId } }));
      const isSeen = published && (await haveSameRooms(tx, published, run));
      return {
        title: `${round.name}, run ${run.number}${isSeen ? "" : " (not the published one)"}`,
        withUnhoused: building == null,
        units: units ?? refuse("NOT_FOUND", `Run ${run.number} has no such building.`, path),
        pools: await readPlacements(tx, run),
        people: await readPeople(tx, run.roundId),
      };
    },
  });
}
