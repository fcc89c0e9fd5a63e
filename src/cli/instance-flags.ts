import { type Command, InvalidArgumentError, Option } from "commander";
import type { GivenAnswer } from "../formats/import-types.js";
import { MAX_FILE_BYTES } from "../formats/limits.js";
import type { ReadInstance } from "../formats/read-instance.js";
import type { Stability, Unlisted } from "../solver/types.js";
import { readFileOrStdin, requireOneStdin } from "./read-file.js";
import { addTableFlags, TABLE_FLAGS_HELP, tableOptions } from "./table-flags.js";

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
  pools?: string[];
  answer?: GivenAnswer[];
  dateOrder?: "dmy" | "mdy";
}

function addAnswer(text: string, earlier: GivenAnswer[] = []): GivenAnswer[] {
  const [, key, value] = /^([^=]+)=(.+)$/s.exec(text) ?? [];
  if (!key || !value) throw new InvalidArgumentError("Write KEY=VALUE, as the question printed it.");
  return [...earlier, { key, value }];
}

export function addInstanceFlags(command: Command): Command {
  command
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
    .option("--answer <key=value>", "answer a question about any of the files; repeatable", addAnswer)
    .addOption(
      new Option("--date-order <order>", "whether 03/04/2026 starts with the day or the month").choices([
        "dmy",
        "mdy",
      ]),
    );
  for (const file of ["", "roster", "rooms"] as const) addTableFlags(command, file);
  return command.addHelpText("after", TABLE_FLAGS_HELP);
}

/** The instance as the file has it, with any answers beside it. `bytes` is the file, if it has been read. */
export async function loadFile(
  path: string,
  flags: InstanceFlags,
  bytes?: Uint8Array,
): Promise<ReadInstance> {
  requireOneStdin(path, flags.roster);
  const { readInstance } = await import("../formats/read-instance.js");
  const { unlisted, admitUnknown, skipUnknown, pools } = flags;
  return readInstance(bytes ?? (await readFileOrStdin(path, MAX_FILE_BYTES)), {
    addQuestions: flags.fit,
    forRooms: flags.forRooms,
    answers: flags.answer,
    ...{ unlisted, admitUnknown, skipUnknown, pools },
    ...tableOptions(flags, ""),
    rosterOptions: tableOptions(flags, "roster"),
    dateOrder: flags.dateOrder && (flags.dateOrder === "dmy" ? "DMY" : "MDY"),
    roster: flags.roster === undefined ? undefined : await readFileOrStdin(flags.roster, MAX_FILE_BYTES),
  });
}
