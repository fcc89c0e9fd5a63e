import { defineThread } from "../../../platform/thread.js";
import { escapeHtml } from "../mail/wording.js";
import { type BedRow, bedRows, type Placed } from "./bed-rows.js";

export interface ListsRequest extends Placed {
  title: string;
}

const STYLE = `body{font:11pt/1.3 system-ui,sans-serif;margin:1.5em}
section+section{break-before:page;margin-top:3em}h1{font-size:1.4em;margin:0}p{margin:.2em 0 1em}
table{border-collapse:collapse;width:100%}th,td{text-align:left;vertical-align:top;padding:.2em .8em .2em 0}
tbody{border-top:1px solid #888;break-inside:avoid}
@page{margin:15mm}@media print{body,section+section{margin:0}}`;

function unitRows(beds: readonly BedRow[]): string {
  const rows = beds.map(({ unit, bed, person, note }, at) => {
    const head =
      at === 0 ? `<th scope="rowgroup" rowspan="${beds.length}">${escapeHtml(unit!.name)}</th>` : "";
    const cells = [bed, person?.name ?? "", person?.externalId ?? "", note].map(
      (text) => `<td>${escapeHtml(text)}</td>`,
    );
    return `<tr>${head}${cells.join("")}</tr>`;
  });
  return `<tbody>${rows.join("")}</tbody>`;
}

export const listsThread = defineThread(import.meta.url, async (request: ListsRequest) => {
  const buildings = new Map<string, BedRow[][]>();
  for (const row of bedRows(request)) {
    if (!row.unit) continue;
    const units = buildings.get(row.unit.building ?? "") ?? [];
    if (units.at(-1)?.[0]?.unit === row.unit) units.at(-1)!.push(row);
    else units.push([row]);
    buildings.set(row.unit.building ?? "", units);
  }
  const title = escapeHtml(request.title);
  const headings = ["Unit", "Bed", "Name", "Student ID", "Note"]
    .map((text) => `<th scope="col">${text}</th>`)
    .join("");
  // The building's name is in the table's head, which a printer repeats on every sheet.
  const sections = [...buildings].map(
    ([name, units]) =>
      `<section><table><thead><tr><td colspan="5"><h1>${escapeHtml(name || (buildings.size > 1 ? "Other units" : "Units"))}</h1><p>${title}</p></td></tr>
<tr>${headings}</tr></thead>\n${units.map(unitRows).join("\n")}</table></section>`,
  );
  const page = `<!doctype html>
<html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width"><title>${title}</title>
<style>${STYLE}</style>\n<main>\n${sections.join("\n")}\n</main></html>\n`;
  return Buffer.from(page).toString("base64");
});
