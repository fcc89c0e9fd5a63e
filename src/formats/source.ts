import type {
  ImportAnswer,
  ImportOptions,
  ImportPlan,
  PairRule,
  PlannedPerson,
  TableOptions,
  TablePlan,
} from "./import-types.js";
import type { Directory } from "./people/directory.js";
import type { Place, Problems } from "./problems.js";
import type { Readings } from "./readings.js";

/** The part of a plan that a reader fills in as it goes, so that it is there when a question stops the reader. */
export type Layout = Omit<TablePlan, "summary" | "readings" | "problems" | "errorCount" | "noticeCount">;

/** What the readers of people and of units are given. */
export interface FileContext {
  options: TableOptions;
  problems: Problems;
  readings: Readings;
  layout: Layout;
}

export interface ReadContext extends FileContext {
  options: ImportOptions;
  known: Directory;
}

export function emptyLayout(): Layout {
  const columns = { mapping: [], samples: [], grounds: [], values: [] };
  return { format: null, sheet: null, sheets: [], headerRow: null, ...columns, learnt: [] };
}

/** Text that names one or more people. */
export interface Mention extends Place {
  text: string;
  /** Mentions with one rank are tied, and low is best. Without one, the text is a list in order. */
  rank?: number;
  /** The text is one name, and is never split. */
  whole?: boolean;
  /** Its column is one of first names, or names such as "Lotte A.". */
  short?: boolean;
  /** It names people who have no row, and who take part with the row's owner. */
  joins?: boolean;
}

export type Identity = Pick<Response, "name" | "email" | "externalId" | "aliases">;

/** One row or line, before anyone in it is looked up. Blank details are "". */
export interface Response {
  row: number | null;
  name: string;
  email: string;
  externalId: string;
  aliases?: string[] | undefined;
  details?: PlannedPerson["details"];
  pool: string;
  time: string;
  /** The row is never a repeat of another, however alike their names are. */
  distinct?: boolean;
  choices: Mention[] | null;
  avoids: Mention[] | null;
  answers: ImportAnswer[] | null;
  /** Those with whom they must share. */
  shares?: Mention[] | undefined;
  /** The row as it stands, by which namesakes are told apart. */
  cells?: readonly string[];
}

/** What every reader makes of its file. */
export interface Source
  extends Pick<ImportPlan, "shape">,
    Partial<Pick<ImportPlan, "offers" | "questions" | "roomRules">> {
  responses: Response[];
  /** Those whose rows say that they take no part. */
  leftOut?: (Identity & { row: number })[];
  /** The columns in which two rows of one person would agree. */
  traits?: { index: number; title: string }[];
  pairs?: Partial<Record<PairRule, [string, string][]>>;
}

export function listResponse(name: string, row: number | null, choices: Mention[]): Response {
  return { row, name, email: "", externalId: "", pool: "", time: "", choices, avoids: null, answers: null };
}

export function listSource(responses: Response[]): Source {
  return { shape: "LISTS", responses };
}
