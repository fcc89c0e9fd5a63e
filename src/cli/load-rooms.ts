import { existsSync } from "node:fs";
import type { KnownPerson } from "../formats/import-types.js";
import { countUnits } from "../formats/inventory/plan-inventory.js";
import { parseUnitList } from "../formats/inventory/unit-list.js";
import { MAX_FILE_BYTES } from "../formats/limits.js";
import { readUnitFile, withRooms } from "../formats/read-allocation.js";
import { byPool, describePeople, describeUnits, warnAboutBeds } from "../formats/summary.js";
import type { AllocationInstance } from "../library/allocation.js";
import { type IndexedAllocation, indexAllocation } from "../library/index-allocation.js";
import { affinityTable } from "../preferences/affinity.js";
import { MAX_QUESTIONNAIRE_POOL } from "../preferences/limits.js";
import { InputError } from "../solver/input-error.js";
import { loadFile } from "./instance-flags.js";
import { readFileOrStdin, requireOneStdin } from "./read-file.js";
import type { RoomsFlags } from "./rooms-flags.js";
import { requireFileFor, tableOptions } from "./table-flags.js";

export interface LoadedRooms extends IndexedAllocation {
  people: ReadonlyMap<string, KnownPerson>;
  read: { people: number; units: number; beds: number };
  /** What was read, in one line. */
  summary: string;
}

/** The people of one file, and the units of `--rooms`. */
export async function loadRooms(path: string, rooms: string, flags: RoomsFlags): Promise<LoadedRooms> {
  requireOneStdin(path, flags.roster, rooms);
  const isList = !existsSync(rooms) && rooms !== "-" && !/[/\\]|\.[a-z]{2,4}$/i.test(rooms);
  requireFileFor(flags, "roster", flags.roster !== undefined);
  requireFileFor(flags, "rooms", !isList);
  const inventory = isList
    ? { units: numberedUnits(rooms), closed: 0, notices: [], asked: [] }
    : await readUnitFile(await readFileOrStdin(rooms, MAX_FILE_BYTES), {
        ...tableOptions(flags, "rooms"),
        answers: flags.answer,
      });
  const answer = flags.answer?.filter(({ key }) => !inventory.asked.includes(key));
  // Units from JSON are not checked yet.
  const pools = [...byPool(inventory.units.filter((unit) => typeof unit?.pool === "string")).keys()].filter(
    Boolean,
  );
  const read = await loadFile(path, { ...flags, answer, pools, forRooms: true });
  const instance = withRooms(read, inventory.units);
  const indexed = indexAllocation(instance);
  const { problem } = indexed;
  if (read.questionnaire) {
    if (indexed.names.length > MAX_QUESTIONNAIRE_POOL) {
      throw new InputError(`With --fit, the limit is ${MAX_QUESTIONNAIRE_POOL.toLocaleString("en")} people.`);
    }
    const pool = { rankings: problem, questionnaire: read.questionnaire, excluded: [], locked: [] };
    problem.affinity = affinityTable(pool, problem.groups);
  }
  const { units, beds } = countUnits(inventory.units.map((unit) => ({ beds: unit.beds })));
  const poolOf = (pool: unknown): string => String(pool ?? "");
  const doubts = warnAboutBeds(
    indexed.names.map((name) => ({
      pool: poolOf(Object.hasOwn(instance.pools ?? {}, name) ? instance.pools![name] : ""),
    })),
    inventory.units.map((unit) => ({ beds: unit.beds, pool: poolOf(unit.pool) })),
  );
  return {
    ...indexed,
    people: read.people,
    read: { people: indexed.names.length, units, beds },
    summary: `${describePeople(read.read)}; ${describeUnits({ units, beds, closed: inventory.closed })}`,
    warnings: [...doubts, ...read.notices, ...inventory.notices, ...indexed.warnings],
  };
}

function numberedUnits(list: string): AllocationInstance["units"] {
  return parseUnitList(list)
    .flatMap(({ count, beds }) => Array<number>(count).fill(beds))
    .map((beds, at) => ({ name: `Room ${at + 1}`, beds }));
}
