/** How a problem's message ends: with the way forward that the user has where they gave the file. */
export interface Advice {
  neverAnswered: string;
  someoneElse: string;
  encoding: string;
  dateOrder: string;
  sheet: string;
  asQuestions: string;
  asIdentity: string;
}

/** For a file that takes no options: the demo's. */
export const EDIT_THE_FILE: Advice = {
  neverAnswered: "If they never answered, give them a row of their own.",
  someoneElse: "If this is someone else, add them to the roster.",
  encoding: "save the file as UTF-8.",
  dateOrder: "Write the dates with the year first.",
  sheet: "To read another, save it as a file of its own.",
  asQuestions: "A round can take them as questions.",
  asIdentity: 'Head one "Name", "Email" or "Student ID".',
};

export const USE_A_FLAG: Advice = {
  neverAnswered:
    "If they never answered, give a roster (--roster FILE) or admit them with an empty list (--admit-unknown). To leave out all such names, use --skip-unknown.",
  someoneElse: "If this is someone else, admit unknown people (--admit-unknown).",
  encoding: "set the encoding (--encoding).",
  dateOrder: "Set the date order (--date-order dmy or mdy).",
  sheet: "Choose another with --sheet.",
  asQuestions: 'To match by such answers, use --fit, or map a column (--column "HEADING=answer").',
  asIdentity: "Map one (--column) to name, email or external-id.",
};

/** For the command's other files, whose flags start with their name. */
export function flagsFor(file: "roster" | "rooms"): Advice {
  return {
    ...EDIT_THE_FILE,
    encoding: `set the encoding (--${file}-encoding).`,
    sheet: `Choose another with --${file}-sheet.`,
    asIdentity: `Map one (--${file}-column) to name, email or external-id.`,
  };
}

/** In the words of the import page. */
export const USE_AN_IMPORT_OPTION: Advice = {
  neverAnswered:
    "If they never answered, import the roster first, or enrol people who are named but unknown.",
  someoneElse: "If this is someone else, enrol people who are named but unknown.",
  encoding: "choose the file's alphabet.",
  dateOrder: "Say what 03/04 means.",
  sheet: "To read another, give the sheet's name.",
  asQuestions: "To match by them, add them as questions.",
  asIdentity: "Have one read as the name, email or student id.",
};

/** The import option that each piece of advice is about. */
export const OPTION_OF: Record<keyof Advice, string> = {
  neverAnswered: "admitUnknown",
  someoneElse: "admitUnknown",
  encoding: "encoding",
  dateOrder: "dateOrder",
  sheet: "sheet",
  asQuestions: "addQuestions",
  asIdentity: "mapping",
};
