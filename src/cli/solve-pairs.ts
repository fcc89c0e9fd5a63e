import { solveInstance } from "../library/solve.js";
import { loadLists } from "./load-lists.js";
import { print, streamOf } from "./print.js";
import { showProgress } from "./progress.js";
import { printable, reportSolution } from "./report.js";
import type { SolveFlags } from "./solve.js";

/** Asked only once the work has taken a while. */
const TERMINAL = {
  get isTTY(): boolean {
    return streamOf(2).isTTY;
  },
  write: (text: string) => streamOf(2).write(text),
};

export async function solvePairs(file: string, flags: SolveFlags): Promise<void> {
  const { objective, stability, unlisted, seed, trace, all, limit, count, pairs } = flags;
  const options = { objective, stability, unlisted, seed, trace, all, limit, count, pairs };
  const progress = showProgress(TERMINAL);
  try {
    const lists = await loadLists(file, flags, progress.update);
    if (lists.summary && !flags.json) {
      progress.clear();
      print(`Read ${lists.summary}.\n`, 2);
    }
    const solution = await solveInstance(lists, { ...options, onProgress: progress.update });
    progress.clear();
    if (flags.out) {
      const { writeRooms } = await import("./write-rooms.js");
      const { pairs, unmatched } = (solution.matching ?? solution.fallback)!;
      const rooms = pairs.map((members, i) => ({ name: String(i + 1), members }));
      await writeRooms(flags.out, rooms, unmatched, lists.people);
    }
    if (flags.json) {
      print(`${JSON.stringify(solution)}\n`);
    } else {
      for (const warning of solution.warnings) print(`warning: ${printable(warning)}\n`, 2);
      print(reportSolution(solution, objective));
    }
  } finally {
    progress.clear();
  }
}
