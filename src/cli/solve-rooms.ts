import { allocateIndexed } from "../library/allocate.js";
import { loadRooms } from "./load-rooms.js";
import { print, streamOf } from "./print.js";
import { showProgress } from "./progress.js";
import { printable, reportAllocation } from "./report.js";
import type { RoomsFlags } from "./rooms-flags.js";

type Flags = RoomsFlags & { seed?: number; effort?: number; json?: boolean; out?: string };

/** `solve --rooms`. */
export async function solveRooms(file: string, rooms: string, flags: Flags): Promise<void> {
  const loaded = await loadRooms(file, rooms, flags);
  if (!flags.json) print(`Read ${loaded.summary}.\n`, 2);
  const progress = showProgress(streamOf(2));
  try {
    const allocation = allocateIndexed(loaded, {
      seed: flags.seed,
      effort: flags.effort,
      onProgress: progress.update,
    });
    progress.clear();
    if (flags.out) {
      const { writeRooms } = await import("./write-rooms.js");
      const named = allocation.rooms.map(({ unit, members }) => ({ name: unit, members }));
      await writeRooms(flags.out, named, allocation.unhoused, loaded.people);
    }
    if (!flags.json) for (const warning of allocation.warnings) print(`warning: ${printable(warning)}\n`, 2);
    print(
      flags.json ? `${JSON.stringify({ ...allocation, read: loaded.read })}\n` : reportAllocation(allocation),
    );
  } finally {
    progress.clear();
  }
}
