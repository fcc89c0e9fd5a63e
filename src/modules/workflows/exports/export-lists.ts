import type { ExportBuildingListsInput, ExportedFile } from "../../../generated/graphql.js";
import type { Context } from "../../ground/api/context.js";
import { refuse } from "../../ground/api/refusal.js";
import { inBuilding } from "../../results/buildings/list-units.js";
import { RUN_ID, requireInventory } from "../../results/runs/current-run.js";
import { readPlacements, readUnits } from "./export-rooms.sql.js";
import { exportRun } from "./export-run.js";
import { listsThread } from "./lists-thread.js";
import { readPeople } from "./read-people.sql.js";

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
      return {
        title: `${round.name}, run ${run.number}${round.publishedRunId === run.id ? "" : " (not the published one)"}`,
        units: units ?? refuse("NOT_FOUND", `Run ${run.number} has no such building.`, path),
        pools: await readPlacements(tx, run),
        people: await readPeople(tx, run.roundId),
      };
    },
  });
}
