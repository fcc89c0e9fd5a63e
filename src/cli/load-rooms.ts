import { existsSync } from "node:fs";
import type { KnownPerson } from "../formats/import-types.js";
import { parseUnitList } from "../formats/inventory/unit-list.js";
import { MAX_FILE_BYTES } from "../formats/limits.js";
import { readUnitFile, withRooms } from "../formats/read-allocation.js";
import type { AllocationInstance } from "../library/allocation.js";
import { type IndexedAllocation, indexAllocation } from "../library/index-allocation.js";
import { affinityTable } from "../preferences/affinity.js";
import { MAX_QUESTIONNAIRE_POOL } from "../preferences/limits.js";
import { InputError } from "../solver/input-error.js";
import { loadFile } from "./instance-flags.js";
import { readFileOrStdin, requireOneStdin } from "./read-file.js";
import type { RoomsFlags } from "./rooms-flags.js";

export interface LoadedRooms extends IndexedAllocation {
  people: ReadonlyMap<string, KnownPerson>;
}

/** The people of one file, and the units of `--rooms`. */
export async function loadRooms(path: string, rooms: string, flags: RoomsFlags): Promise<LoadedRooms> {
  requireOneStdin(path, flags.roster, rooms);
  const isList = !existsSync(rooms) && rooms !== "-" && !/[/\\]|\.[a-z]{2,4}$/i.test(rooms);
  const inventory = isList
    ? { units: numberedUnits(rooms), notices: [], asked: [] }
    : await readUnitFile(await readFileOrStdin(rooms, MAX_FILE_BYTES), flags.answer);
  const answer = flags.answer?.filter(({ key }) => !inventory.asked.includes(key));
  const read = await loadFile(path, { ...flags, answer, forRooms: true });
  const indexed = indexAllocation(withRooms(read, inventory.units));
  const { problem } = indexed;
  if (read.questionnaire) {
    if (indexed.names.length > MAX_QUESTIONNAIRE_POOL) {
      throw new InputError(`With --fit, the limit is ${MAX_QUESTIONNAIRE_POOL.toLocaleString("en")} people.`);
    }
    const pool = { rankings: problem, questionnaire: read.questionnaire, excluded: [], locked: [] };
    problem.affinity = affinityTable(pool, problem.groups);
  }
  return {
    ...indexed,
    people: read.people,
    warnings: [...read.notices, ...inventory.notices, ...indexed.warnings],
  };
}

function numberedUnits(list: string): AllocationInstance["units"] {
  return parseUnitList(list)
    .flatMap(({ count, beds }) => Array<number>(count).fill(beds))
    .map((beds, at) => ({ name: `Room ${at + 1}`, beds }));
}
