import type { KnownPerson } from "../formats/import-types.js";
import { MAX_FILE_BYTES } from "../formats/limits.js";
import { NotPlain } from "../formats/plain/entries.js";
import { type PlainLists, readPlainLists } from "../formats/plain/read-plain-lists.js";
import { type IndexedInstance, indexInstance, oneSidedWarnings } from "../library/index-instance.js";
import type { Progress } from "../solver/types.js";
import type { InstanceFlags } from "./instance-flags.js";
import { cannotRead, Input, requireOneStdin, tooLarge } from "./read-file.js";
import { requireFileFor, tableOptions } from "./table-flags.js";

export interface LoadedLists extends IndexedInstance {
  /** What the file says of each person beyond their name. */
  people: ReadonlyMap<string, KnownPerson>;
  /** What was read, in one line. Plain lists can be read in only one way, and have none. */
  summary?: string;
}

/** With any of these the file is more than its lists. */
const READING_FLAGS = ["roster", "answer", "fit"] as const;

/** A file's people and lists by index. Plain lists are streamed, and any other file goes to the general reader. */
export async function loadLists(
  path: string,
  flags: InstanceFlags,
  onProgress?: (progress: Progress) => void,
): Promise<LoadedLists> {
  requireOneStdin(path, flags.roster);
  requireFileFor(flags, "roster", flags.roster !== undefined);
  requireFileFor(flags, "rooms", false);
  const input = new Input(path, MAX_FILE_BYTES);
  async function* pieces(): AsyncGenerator<Buffer> {
    for await (const piece of input.pieces()) {
      onProgress?.({ stage: "Reading", done: input.bytesRead, total: input.size });
      yield piece;
    }
  }

  if (
    [...READING_FLAGS.map((flag) => flags[flag]), ...Object.values(tableOptions(flags, ""))].every(
      (value) => value === undefined,
    )
  ) {
    try {
      const lists = await readPlainLists(pieces(), input.size);
      const notices = lists.droppedCount > 0 ? await wordDropped(lists) : [];
      const warnings = [...notices, ...oneSidedWarnings(lists.problem, flags)];
      return { names: lists.names, problem: lists.problem, warnings, people: new Map() };
    } catch (error) {
      if (!(error instanceof NotPlain)) throw error;
      // A pipe's size is known only once it has been read.
      await input.drainPipe();
      if (input.isTooLarge) {
        const rule = 'Only number lists, matrices and lines such as "Ann: Bo Cy" may be larger';
        throw cannotRead(path, `${tooLarge(MAX_FILE_BYTES)}. ${rule}, and here ${error.message}`);
      }
    }
  }
  const { loadFile } = await import("./instance-flags.js");
  const { instance, questionnaire, notices, people, read } = await loadFile(path, flags, await input.whole());
  // Where the file has answers, fit completes its lists.
  const lists = questionnaire
    ? (await import("../formats/with-fit.js")).withFit(instance, questionnaire)
    : instance;
  const indexed = indexInstance(lists, flags);
  const { describePeople } = await import("../formats/summary.js");
  return { ...indexed, warnings: [...notices, ...indexed.warnings], people, summary: describePeople(read) };
}

async function wordDropped(lists: PlainLists): Promise<string[]> {
  return (await import("../formats/plain/word-dropped.js")).wordDropped(lists);
}
