import type { IndexArray, Problem } from "../../solver/types.js";
import { faultOf } from "../lists/fault-of.js";
import { NotPlain } from "./entries.js";
import { byColumn, byRow, counted, filledRows, headed } from "./layouts.js";
import { type Layout, linkLists } from "./link-lists.js";
import { Scan } from "./scan-lines.js";

/** An entry that was left out because it is the owner or a repeat. */
export interface Dropped {
  line: number | undefined;
  owner: number;
  person: number;
}

export interface PlainLists {
  names: string[];
  problem: Problem;
  /** The first `MOST_DROPPED`. */
  dropped: Dropped[];
  droppedCount: number;
}

const MOST_DROPPED = 1000;

/**
 * Reads number lists, matrices and `name: a b c` straight from bytes into typed arrays. It gives what the general
 * reader would, and takes only text where that is certain. For any other it throws `NotPlain`, with the reason.
 */
export async function readPlainLists(
  pieces: AsyncIterable<Buffer> | Iterable<Buffer>,
  expectedBytes = 0,
): Promise<PlainLists> {
  const scan = new Scan(expectedBytes);
  try {
    for await (const piece of pieces) scan.add(piece);
    scan.end();
  } catch (error) {
    throw error instanceof NotPlain ? new NotPlain(`line ${scan.line}: ${error.message}`) : error;
  }
  if (scan.heads) return link(scan, headed(scan, scan.heads, [...scan.lines.keys()]));
  return scan.starts[1] === 1 && scan.columnLabels === 0 ? link(scan, counted(scan)) : readMatrix(scan);
}

function link(scan: Scan, layout: Layout): PlainLists {
  const { names, lines, people } = layout;
  const dropped: Dropped[] = [];
  let droppedCount = 0;
  const problem = linkLists(layout, narrowest(layout, true), (owner, id) => {
    const [line, person] = [lines[owner], people[id]!];
    if (person < 0) {
      const text = `${JSON.stringify(scan.words.text(id))}, in the list of "${names[owner]}", is not a participant`;
      throw new NotPlain(`line ${line}: ${text}`);
    }
    if (droppedCount++ < MOST_DROPPED) dropped.push({ line, owner, person });
  });
  return { names, problem, dropped, droppedCount };
}

/** Where the linked lists go. Writing over the ids saves their size in memory. */
function narrowest({ names, ids, to }: Layout, mayOverwrite: boolean): IndexArray {
  const Indexes = names.length > 2 ** 16 ? Uint32Array : Uint16Array;
  return mayOverwrite && ids instanceof Indexes ? ids : new Indexes(to[names.length - 1]!);
}

/** A matrix is read by column if its columns are rankings, else by row, else as rows that start with their owner. */
function readMatrix(scan: Scan): PlainLists {
  const { seen, starts, entries } = scan;
  const rows = filledRows(scan);
  if (seen.gap || seen.bracket || rows.length === 0) throw new NotPlain("the matrix has empty cells or ties");
  const columns = byColumn(scan, rows);
  const faults: string[] = [];
  const read =
    (columns && asRankings(scan, columns, true, faults)) ||
    (!scan.columnLabels && asRankings(scan, byRow(scan, rows), false, faults));
  if (read) return read;
  const heads = rows.map((row) => entries.ids[starts[row]!]!);
  if (seen.cells || scan.columnLabels || heads.includes(0) || new Set(heads).size < heads.length) {
    throw new NotPlain(["these numbers are not rankings by row or by column", ...faults].join("; "));
  }
  return link(scan, headed(scan, heads, rows, 1));
}

/** Adds the first fault to `faults`, if there is one. */
function asRankings(
  scan: Scan,
  layout: Layout,
  mayOverwrite: boolean,
  faults: string[],
): PlainLists | undefined {
  try {
    const problem = linkLists(layout, narrowest(layout, mayOverwrite), (owner, id) => {
      const [line, person] = [layout.lines[owner], layout.people[id]!];
      const place = line ? `line ${line}` : `column ${owner + 1}`;
      faults.push(`${place} ${faultOf(scan.words.text(id), person, owner)}`);
      throw new NotPlain();
    });
    return { names: layout.names, problem, dropped: [], droppedCount: 0 };
  } catch (error) {
    if (error instanceof NotPlain) return undefined;
    throw error;
  }
}
