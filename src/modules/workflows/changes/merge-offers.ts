import type { Run } from "../../../generated/prisma/client.js";
import { authorize } from "../../ground/access/permissions.js";
import type { Context } from "../../ground/api/context.js";
import { required } from "../../ground/api/loader.js";
import { type Connection, type PageArguments, pageOf, parsePage } from "../../ground/api/paging.js";
import { loadParticipants, type Participant } from "../../intake/participants/loaders.js";
import type { UnitView } from "../../intake/units/details.js";
import { unitOfRoom } from "../../results/buildings/places.js";
import { askAboutRun } from "../../results/runs/request-thread.js";
import { mergesThread } from "./merges-thread.js";

export async function listMergeOffers(
  context: Context,
  run: Run,
  args: PageArguments,
): Promise<Connection<{ members: Participant[]; from: UnitView; to: UnitView }>> {
  authorize(context, "see a round's runs");
  const page = parsePage(args);
  const merges = run.hasInventory ? await askAboutRun(context, run, mergesThread, {}) : [];
  const unit = (room: number): Promise<UnitView> => required(unitOfRoom(context, run.id, room));
  return pageOf(merges, page, async (merge) => {
    const [members, from, to] = await Promise.all([
      loadParticipants(context, merge.ids),
      unit(merge.from),
      unit(merge.to),
    ]);
    return { members, from, to };
  });
}
