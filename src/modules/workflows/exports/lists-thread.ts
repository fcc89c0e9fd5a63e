import { defineThread } from "../../../platform/thread.js";
import { escapeHtml } from "../mail/wording.js";
import { type BedRow, bedRows, type Placed } from "./bed-rows.js";

export interface ListsRequest extends Placed {
  title: string;
  /** False for one building's list. */
  withUnhoused: boolean;
}

const STYLE = `body{font:11pt/1.3 system-ui,sans-serif;margin:1.5em}
section+section{break-before:page;margin-top:3em}h1{font-size:1.4em;margin:0}p{margin:.2em 0 1em}
table{border-collapse:collapse;width:100%}th,td{text-align:left;vertical-align:top;padding:.2em .8em .2em 0}
tbody{border-top:1px solid #888;break-inside:avoid}
@page{margin:15mm}@media print{body,section+section{margin:0}}`;

function cellsOf(texts: readonly string[]): string {
  return texts.map((text) => `<td>${escapeHtml(text)}</td>`).join("");
}

function unitRows(beds: readonly BedRow[]): string {
  const rows = beds.map(({ unit, bed, person, note }, at) => {
    const head =
      at === 0 ? `<th scope="rowgroup" rowspan="${beds.length}">${escapeHtml(unit!.name)}</th>` : "";
    return `<tr>${head}${cellsOf([bed, person?.name ?? "", person?.externalId ?? "", note])}</tr>`;
  });
  return `<tbody>${rows.join("")}</tbody>`;
}

export const listsThread = defineThread(import.meta.url, async (request: ListsRequest) => {
  const buildings = new Map<string, BedRow[][]>();
  const rows = bedRows(request);
  for (const row of rows) {
    if (!row.unit) continue;
    const units = buildings.get(row.unit.building ?? "") ?? [];
    if (units.at(-1)?.[0]?.unit === row.unit) units.at(-1)!.push(row);
    else units.push([row]);
    buildings.set(row.unit.building ?? "", units);
  }
  const title = escapeHtml(request.title);
  // The heading is in the table's head, which a printer repeats on every sheet.
  const section = (heading: string, columns: string[], body: string): string =>
    `<section><table><thead><tr><td colspan="${columns.length}"><h1>${escapeHtml(heading)}</h1><p>${title}</p></td></tr>
<tr>${columns.map((text) => `<th scope="col">${text}</th>`).join("")}</tr></thead>\n${body}</table></section>`;
  const sections = [...buildings].map(([name, units]) =>
    section(
      name || (buildings.size > 1 ? "Other units" : "Units"),
      ["Unit", "Bed", "Name", "Student ID", "Note"],
      units.map(unitRows).join("\n"),
    ),
  );
  // A printed sheet goes through many hands, and the reason could tell of a need.
  const unhoused = rows.flatMap(({ unit, person, pool }) =>
    unit || person!.withdrawn
      ? []
      : `<tbody><tr>${cellsOf([person!.name, person!.externalId ?? "", pool])}</tr></tbody>`,
  );
  if (request.withUnhoused && unhoused.length > 0)
    sections.push(section("No bed", ["Name", "Student ID", "Pool"], unhoused.join("\n")));
  const page = `<!doctype html>
<html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width"><title>${title}</title>
<style>${STYLE}</style>\n<main>\n${sections.join("\n")}\n</main></html>\n`;
  return Buffer.from(page).toString("base64");
});
