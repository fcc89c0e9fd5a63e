import type { Advice } from "./advice.js";

// Everything here is plain data, so that it can cross to and from a worker thread.

export interface KnownPerson {
  name: string;
  email?: string | null;
  externalId?: string | null;
  pool?: string | null;
  /** Other names that find them, such as a preferred one. */
  aliases?: readonly string[] | undefined;
  /** Details that they had before a correction, which a form's next export still uses. */
  formerly?: readonly KnownPerson[] | undefined;
}

export interface ImportQuestion {
  key: string;
  text: string;
  kind: "SCALE" | "SINGLE" | "MULTIPLE";
  options: string[];
}

/** A column that can become a question. */
export interface QuestionOffer extends ImportQuestion {
  column: number;
  /** False for free text, for personal data, and wherever the heading does not show that it is about living together. */
  suggested: boolean;
  /** Why it is not suggested. */
  caution: string | null;
}

export interface ImportAnswer {
  key: string;
  /** Indexes into the question's options, ascending. */
  choices: number[];
}

export const PEOPLE_ROLES = [
  "NAME",
  "FIRST_NAME",
  "LAST_NAME",
  "EMAIL",
  "EXTERNAL_ID",
  "POOL",
  "CHOICE",
  "CANDIDATE",
  "RANK",
  "SCORE",
  "AVOID",
  "ANSWER",
  "TIMESTAMP",
  "STATUS",
  "IGNORE",
  "PREFERRED_NAME",
  "MIDDLE_NAME",
  "LAST_NAME_PART",
  "GROUP",
  "NEEDS",
  "PRIORITY",
  "WISHES",
  "MUST_SHARE",
  "TAKES_PART",
  "NAME_LIST",
] as const;

export const UNIT_ROLES = [
  "BUILDING",
  "FLOOR",
  "UNIT",
  "BED",
  "BED_SPACE",
  "BEDS",
  "BEDS_TAKEN",
  "QUANTITY",
  "ALL_BEDS",
  "KIND",
  "POOL",
  "TAGS",
  "IN_USE",
  "OUT_OF_USE",
  "IGNORE",
] as const;

/**
 * CHOICE and AVOID cells name people. A CANDIDATE column stands for one person and its cells are ranks.
 * RANK (low is best) or SCORE (high is best) orders a table with one row a choice.
 * STATUS marks rows to skip: previews, unfinished responses, staff. Several BEDS columns are added up, and
 * several POOL columns are joined.
 */
export type ColumnRole = (typeof PEOPLE_ROLES | typeof UNIT_ROLES)[number];

export interface ColumnOverride {
  /** The column's number, from 1; or its heading, or its letter. */
  column: number | string;
  role: ColumnRole;
  /** For CHOICE: its place among the choices. Columns with one rank are tied. */
  rank?: number | null;
  /** For CANDIDATE, or an AVOID column of ticks: whom the column stands for. */
  person?: string | null;
  /** For ANSWER: the question's key. Without one, the column becomes a new question. */
  question?: string | null;
  /** For a new question: what differs from the offer. */
  kind?: ImportQuestion["kind"] | null;
  options?: string[] | null;
  /** Also for BEDS: how many beds each one in the column counts for. */
  weight?: number | null;
}

/** Has a column's cells read as something else. */
export interface ValueMapping {
  column: number | string;
  /** In any case. "" is a blank cell, and "*" any other filled one. */
  from: string;
  to: string;
  /** Only this row's cell, whatever it holds. */
  row?: number | null;
}

export interface ColumnValue {
  /** As the file has it. */
  text: string;
  count: number;
  /** What it is mapped to. */
  to: string | null;
}

export interface ColumnMapping extends ColumnOverride {
  column: number;
  header: string;
}

/** SURE goes ahead, ASSUMED goes ahead with a notice, and OPEN stops with a question. */
export type Certainty = "SURE" | "ASSUMED" | "OPEN";

export interface PossibleAnswer {
  value: string;
  label: string;
}

export interface GivenAnswer {
  key: string;
  value: string;
}

/** A point at which the file could be read in more than one way. It is SURE once the user has answered. */
export interface ImportReading {
  /** The same for the same doubt in a later export of the form. */
  key: string;
  certainty: Certainty;
  row: number | null;
  column: number | null;
  evidence: string;
  question: string;
  answers: PossibleAnswer[];
  /** The answer that was given or assumed. */
  answer: string | null;
  /** Whether anyone's name, email or id is an answer too. */
  picksPerson: boolean;
  /** How many places in the file it settles. */
  count: number;
}

export type DateOrder = "DMY" | "MDY";

/** How to read a file of people or of units, where the user knows better than the detection. */
export interface TableOptions {
  /** Columns that are not listed keep the role found for them. A plan's `mapping` can be passed back. */
  mapping?: readonly ColumnOverride[];
  values?: readonly ValueMapping[];
  /** Rows to leave out. With several sheets, their numbers run on. */
  skipRows?: readonly number[];
  /** The row that holds the headings; 0 for none. */
  headerRow?: number;
  /** A workbook's sheet, by name or by number from 1. */
  sheet?: string;
  /** Several sheets to read as one table. "*" stands for every visible one. */
  sheets?: readonly string[];
  encoding?: string;
  /** Answers to the questions in a plan's `readings`. Of two with one key, the last counts. */
  answers?: readonly GivenAnswer[];
  /** What earlier files taught. The other options come before it. */
  remembered?: readonly GivenAnswer[];
  /** For people, the pools that units are kept for. For units, the pools that people are in. */
  pools?: readonly string[] | undefined;
  /** How messages name these options. */
  advice?: Advice;
}

export interface ReadOptions extends TableOptions {
  /** Admit people who are named but have no row and are not known, with an empty list. */
  admitUnknown?: boolean;
  /** Leave such people out of the lists that name them. */
  skipUnknown?: boolean;
  /** Make a question of every column that is suggested as one. */
  addQuestions?: boolean;
  /** People go into units of any size, so look for their groups and needs. */
  forRooms?: boolean;
  /** A round's kinds and tags, by which columns of wishes and needs are known. */
  inventory?: { kinds: readonly string[]; tags: readonly string[] } | undefined;
  dateOrder?: DateOrder;
}

export interface ImportOptions extends ReadOptions {
  known?: readonly KnownPerson[];
  /** The file is merged into a round, which settles for itself who is in which pool and who has left. */
  merging?: boolean;
  questions?: readonly ImportQuestion[];
}

export type ImportFormat = "CSV" | "XLSX" | "JSON" | "TEXT";

/**
 * ROSTER: no rankings, though perhaps answers. CHOICES: names in cells. GRID: a column a candidate.
 * LONG: a row a choice. LISTS: JSON, text, or a matrix with a column a person.
 */
export type ImportShape = "ROSTER" | "CHOICES" | "GRID" | "LONG" | "LISTS";

export type ProblemCode =
  | "UNREADABLE_FILE"
  | "LIMIT_EXCEEDED"
  | "BAD_MAPPING"
  | "MISSING_IDENTITY"
  | "CONFLICTING_IDENTITY"
  | "INVALID_EMAIL"
  | "UNKNOWN_PERSON"
  | "AMBIGUOUS_PERSON"
  | "AMBIGUOUS_DATE"
  | "BAD_RANK"
  | "BAD_ANSWER"
  | "BAD_DETAIL"
  | "CONFLICTING_RULE"
  | "RANKING_CLEARED"
  | "WITHDRAWN"
  | "CHANGED_SINCE"
  | "MISSING_POOL"
  | "ASSUMPTION"
  | "IGNORED_COLUMN"
  | "SKIPPED_ROW"
  | "REPEATED_RESPONSE"
  | "NEW_PERSON"
  | "OWN_NAME"
  | "REPEATED_NAME"
  | "OTHER_POOL"
  | "LOOKS_WRONG";

export interface ImportProblem {
  code: ProblemCode;
  /** A plan with an ERROR must not be applied. */
  severity: "ERROR" | "NOTICE";
  /** As the spreadsheet or the editor numbers them, from 1. */
  row: number | null;
  column: number | null;
  /** Stands alone: it starts with the place and ends with the suggestions. */
  message: string;
  suggestions: string[];
  /** The import option that settles it, if one does. */
  option?: string;
  /** The key of the reading that it is about, if it is about one. */
  reading?: string;
}

export interface PlannedPerson {
  /** The index in `known`, or null for someone new. */
  known: number | null;
  /** A known person keeps their details, unless a plain roster changes them or the file fills a gap. */
  name: string;
  email: string | null;
  externalId: string | null;
  pool: string | null;
  /** Who each of their responses says it is from, as written. */
  claims: { row: number | null; name: string; email: string; externalId: string; pool: string }[];
  aliases?: readonly string[] | undefined;
  /** The cells of the roles in `table/details.ts`. */
  details?: Partial<Record<ColumnRole, string>> | undefined;
  /** The row that counts; null for someone who is only named. */
  row: number | null;
  /** Indexes into the plan's `people`. Null, here and below, where the file does not say. */
  tiers: number[][] | null;
  avoids: number[] | null;
  /** Only the questions that were answered. */
  answers: ImportAnswer[] | null;
}

export type PairRule = "excluded" | "forbidden" | "locked";

/** What is said of any file, whether of people or of units. */
export interface TablePlan {
  /** Null if the file could not be read. */
  format: ImportFormat | null;
  /** The first sheet that was read. */
  sheet: string | null;
  /** A workbook's sheets that hold something. */
  sheets: { name: string; read: boolean }[];
  headerRow: number | null;
  /** One entry a column; empty for LISTS. */
  mapping: ColumnMapping[];
  /** For each column of `mapping`, the start of up to three of its cells. */
  samples: string[][];
  /** For each column of `mapping`, how sure its role is and why. */
  grounds: { certainty: Certainty; evidence: string }[];
  /** For each column of `mapping`, its different cells, the commonest first. Null if they are too many. */
  values: (ColumnValue[] | null)[];
  /** What was read, in one line. Empty if nothing was. */
  summary: string;
  readings: ImportReading[];
  /** What a later file should be read with, as `remembered`. */
  learnt: GivenAnswer[];
  /** Errors first, each severity in row order and cut off at 1,000. */
  problems: ImportProblem[];
  errorCount: number;
  noticeCount: number;
}

export interface PeopleRead {
  people: number;
  pools: number;
  wishes: number;
  /** Pairs to keep apart. */
  apart: number;
  groups: number;
}

/** `units` and `beds` count those in use. */
export interface UnitsRead {
  units: number;
  beds: number;
  closed: number;
}

/** Someone whose row says that they take no part. */
export interface LeftOutPerson {
  name: string;
  email: string;
  externalId: string;
  row: number;
  /** The index in `known`, unless another row has them take part. */
  known: number | null;
}

export interface ImportPlan extends TablePlan {
  shape: ImportShape | null;
  read: PeopleRead;
  leftOut: LeftOutPerson[];
  offers: QuestionOffer[];
  /** The questions that the file adds, or gives further options. */
  questions: (ImportQuestion & { weight?: number })[];
  /** Whether unknown names are skipped, as was asked for now or earlier. */
  skipsUnknown: boolean;
  /** Everyone with a row, in the order of their first rows, and then those who are only named. */
  people: PlannedPerson[];
  /** With `forRooms`, what a JSON instance says of groups, needs, pools and affinity, not yet checked. */
  roomRules?: Record<string, unknown>;
  /** The pair rules of a JSON instance, and without `forRooms` those who must share, as indexes into `people`. */
  pairs: Record<PairRule, [number, number][]>;
}

/** A role as the command and the answers to questions spell it. */
export const spelt = (role: string): string => role.toLowerCase().replaceAll("_", "-");
