import type { Placement, Run } from "../../../generated/prisma/client.js";
import type { Transaction } from "../../../platform/database/database.js";
import { byId, grouped } from "../../ground/api/loader.js";

type Place = Pick<Placement, "room" | "cause" | "causeOther">;

/** A change that gave someone another room, or took theirs. `from` is undefined if they came in with it. */
export interface Step {
  run: number;
  from: Place | undefined;
  to: Place;
}

/** Where some people were in each run that led to one, from its solve on. Runs that were dropped are no part of it. */
export class History {
  constructor(
    /** Run numbers, the solve's first. */
    private readonly line: readonly number[],
    private readonly rows: ReadonlyMap<string, readonly Placement[]>,
  ) {}

  private placeIn(run: number | undefined, id: string): Place | undefined {
    return this.rows.get(id)?.find(({ fromRun, untilRun }) => run && fromRun <= run && untilRun > run);
  }

  private stepAt(at: number, id: string): Step | undefined {
    const [from, to] = [this.placeIn(this.line[at - 1], id), this.placeIn(this.line[at], id)];
    return at > 0 && to && from?.room !== to.room ? { run: this.line[at]!, from, to } : undefined;
  }

  /** Undefined if they are where the solve put them. */
  lastStep(id: string): Step | undefined {
    return this.stepAt(
      this.line.findLastIndex((_, at) => this.stepAt(at, id)),
      id,
    );
  }

  /** For two who are apart: the run that last parted them, and whom of them it moved. */
  parting(a: string, b: string): { run: number; moved: (Step & { id: string })[] } | undefined {
    const shared = this.line.findLastIndex((run) => {
      const room = this.placeIn(run, a)?.room;
      return room && room === this.placeIn(run, b)?.room;
    });
    const run = this.line[shared + 1];
    if (shared < 0 || !run) return undefined;
    const moved = [a, b].flatMap((id) => {
      const step = this.stepAt(shared + 1, id);
      return step ? { ...step, id } : [];
    });
    return { run, moved };
  }
}

export async function readHistory(tx: Transaction, run: Run, ids: readonly string[]): Promise<History> {
  if (!run.solveId) return new History([run.number], new Map());
  const select = { id: true, number: true, basedOnId: true };
  const runs = new Map(byId(await tx.run.findMany({ where: { roundId: run.roundId }, select })));
  const line: number[] = [];
  for (let each = runs.get(run.id); each; each = runs.get(each.basedOnId ?? "")) line.push(each.number);
  const rows = await tx.placement.findMany({ where: { participantId: { in: [...ids] } } });
  return new History(
    line.reverse(),
    grouped(rows, ({ participantId }) => participantId),
  );
}
