import { type Command, InvalidArgumentError, Option } from "commander";
import { COLUMN_ROLES, type ColumnOverride, type GivenAnswer, spelt } from "../formats/import-types.js";
import { MAX_FILE_BYTES } from "../formats/limits.js";
import type { ReadInstance } from "../formats/read-instance.js";
import type { Stability, Unlisted } from "../solver/types.js";
import { readFileOrStdin, requireOneStdin } from "./read-file.js";

/** The flags that say what the instance is, which `solve` and `verify` must agree on. */
export interface InstanceFlags {
  stability?: Stability;
  unlisted?: Unlisted;
  roster?: string;
  admitUnknown?: boolean;
  skipUnknown?: boolean;
  fit?: boolean;
  /** Set by the code that loads a file for --rooms. */
  forRooms?: boolean;
  answer?: GivenAnswer[];
  column?: ColumnOverride[];
  headerRow?: number;
  sheet?: string;
  encoding?: string;
  dateOrder?: "dmy" | "mdy";
}

export function wholeNumber(text: string): number {
  if (!/^\d{1,15}$/.test(text)) throw new InvalidArgumentError("It must be a whole number.");
  return Number(text);
}

function addOverride(text: string, earlier: ColumnOverride[] = []): ColumnOverride[] {
  const [, column, name, detail] = /^(.+)=([a-z-]+)(?::(.+))?$/is.exec(text) ?? [];
  const role = COLUMN_ROLES.find((known) => spelt(known) === name?.toLowerCase());
  if (!column || !role) {
    throw new InvalidArgumentError(
      `Write COLUMN=ROLE, with one of these roles: ${COLUMN_ROLES.map(spelt).join(", ")}.`,
    );
  }
  if (role === "ANSWER") {
    if (detail && !/^(\d|10)$/.test(detail))
      throw new InvalidArgumentError("An answer's weight is from 0 to 10.");
    return [...earlier, { column, role, weight: detail ? Number(detail) : undefined }];
  }
  const more = role === "CHOICE" ? { rank: detail ? wholeNumber(detail) : undefined } : { person: detail };
  return [...earlier, { column, role, ...more }];
}

function addAnswer(text: string, earlier: GivenAnswer[] = []): GivenAnswer[] {
  const [, key, value] = /^([^=]+)=(.+)$/s.exec(text) ?? [];
  if (!key || !value) throw new InvalidArgumentError("Write KEY=VALUE, as the question printed it.");
  return [...earlier, { key, value }];
}

export function addInstanceFlags(command: Command): Command {
  return command
    .optionsGroup("What is stable:")
    .addOption(
      new Option(
        "--stability <kind>",
        "with ties, whether indifference also blocks (super) or not (weak, the default)",
      ).choices(["weak", "super"]),
    )
    .addOption(
      new Option(
        "--unlisted <rule>",
        "people not on a list are unacceptable (the default), or come last",
      ).choices(["unacceptable", "last"]),
    )
    .option(
      "--fit",
      "after those whom someone named, rank everyone by the answers in the form's other columns",
    )
    .optionsGroup("Reading the file:")
    .option("--roster <file>", "everyone who takes part, also those who never answered")
    .option("--admit-unknown", "admit people who are named but never answered, with an empty list")
    .addOption(
      new Option("--skip-unknown", "leave such people out of the lists that name them").conflicts(
        "admitUnknown",
      ),
    )
    .option("--answer <key=value>", "answer a question about the file or the roster; repeatable", addAnswer)
    .option(
      "--column <column=role>",
      `set a column's role, by heading or letter; repeatable. Roles: ${COLUMN_ROLES.map(spelt).join(", ")}`,
      addOverride,
    )
    .option("--header-row <number>", "the row with the headings; 0 for none", wholeNumber)
    .option("--sheet <name>", "the workbook's sheet, by name or number")
    .option("--encoding <name>", "the text's encoding, such as windows-1250 or shift_jis")
    .addOption(
      new Option("--date-order <order>", "whether 03/04/2026 starts with the day or the month").choices([
        "dmy",
        "mdy",
      ]),
    );
}

/** The instance as the file has it, with any answers beside it. `bytes` is the file, if it has been read. */
export async function loadFile(
  path: string,
  flags: InstanceFlags,
  bytes?: Uint8Array,
): Promise<ReadInstance> {
  requireOneStdin(path, flags.roster);
  const { readInstance } = await import("../formats/read-instance.js");
  const { unlisted, admitUnknown, skipUnknown, headerRow, sheet, encoding } = flags;
  return readInstance(bytes ?? (await readFileOrStdin(path, MAX_FILE_BYTES)), {
    addQuestions: flags.fit,
    forRooms: flags.forRooms,
    answers: flags.answer,
    ...{ unlisted, admitUnknown, skipUnknown, headerRow, sheet, encoding },
    mapping: flags.column,
    dateOrder: flags.dateOrder && (flags.dateOrder === "dmy" ? "DMY" : "MDY"),
    roster: flags.roster === undefined ? undefined : await readFileOrStdin(flags.roster, MAX_FILE_BYTES),
  });
}
