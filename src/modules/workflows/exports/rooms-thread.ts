import { type TextTable, writeCsv, writeXlsx } from "../../../formats/write-table.js";
import type { SpreadsheetFormat } from "../../../generated/graphql.js";
import { partnersIn } from "../../../housing/parts.js";
import { defineThread } from "../../../platform/thread.js";
import { LEFT_OVER_REASONS, type LeftOverReason } from "../../../preferences/left-over.js";
import { bedRows, type Placed, type Placement } from "./bed-rows.js";
import { type ExportedPerson, parsePeople } from "./people.js";

export interface RoomsRequest extends Placed {
  format: SpreadsheetFormat;
}

const HEADER = [
  "Room",
  "Pool",
  "Name",
  "Email",
  "Student ID",
  "Roommate",
  "Roommate email",
  "Roommate student ID",
  "Note",
];

function cellsOf(person: ExportedPerson | undefined): string[] {
  return [person?.name ?? "", person?.email ?? "", person?.externalId ?? ""];
}

function noteOn(
  person: ExportedPerson,
  roommate: ExportedPerson | undefined,
  leftOver: LeftOverReason | null,
): string {
  if (person.withdrawn) return "Has withdrawn since this run.";
  if (leftOver) return `No roommate. ${LEFT_OVER_REASONS[leftOver]}`;
  return roommate?.withdrawn ? "Their roommate has withdrawn since this run." : "";
}

/** A row for each person: by room, then those left over, then those who joined after the run. */
function roomsTable(request: RoomsRequest): TextTable {
  const people = parsePeople(request.people);
  const unplaced = new Set(people.values());
  const placed = request.pools.flatMap(({ name, placements: text }) => {
    const placements = JSON.parse(text) as Placement[];
    const partner = partnersIn(
      Int32Array.from(placements, ([, room]) => room ?? -1),
      [...placements.keys()],
    );
    return placements.map(([id, room, leftOver], at) => {
      const person = people.get(id)!;
      const roommate = people.get(placements[partner[at]!]?.[0] ?? "");
      unplaced.delete(person);
      const note = noteOn(person, roommate, leftOver);
      return {
        order: room ?? Number.MAX_SAFE_INTEGER,
        cells: [`${room ?? ""}`, name, ...cellsOf(person), ...cellsOf(roommate), note],
      };
    });
  });
  const arrivals = [...unplaced]
    .filter((person) => !person.withdrawn)
    .map((person) => ["", person.pool, ...cellsOf(person), ...cellsOf(undefined), "Joined after this run."]);
  return {
    header: HEADER,
    rows: placed
      .sort((a, b) => a.order - b.order)
      .map(({ cells }) => cells)
      .concat(arrivals),
  };
}

function bedsTable(request: RoomsRequest): TextTable {
  return {
    header: ["Building", "Unit", "Bed", "Kind", "Pool", "Name", "Email", "Student ID", "Roommates", "Note"],
    rows: bedRows(request).map(({ unit, bed, pool, person, roommates, note }) => [
      unit?.building ?? "",
      unit?.name ?? "",
      bed,
      unit?.kind ?? "",
      pool,
      ...cellsOf(person),
      roommates.map(({ name }) => name).join("; "),
      note,
    ]),
  };
}

export const roomsThread = defineThread(import.meta.url, async (request: RoomsRequest) => {
  const table = request.units ? bedsTable(request) : roomsTable(request);
  return Buffer.from(request.format === "CSV" ? writeCsv(table) : await writeXlsx(table)).toString("base64");
});
