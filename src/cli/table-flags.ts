import { type Command, InvalidArgumentError, Option } from "commander";
import {
  type ColumnOverride,
  type ColumnRole,
  PEOPLE_ROLES,
  spelt,
  type TableOptions,
  UNIT_ROLES,
  type ValueMapping,
} from "../formats/import-types.js";
import { InputError } from "../solver/input-error.js";

// The tools for reading a table. Each file has the same ones: the roster's and the rooms' start with that word.

type FileName = "" | "roster" | "rooms";

export function wholeNumber(text: string): number {
  if (!/^\d{1,15}$/.test(text)) throw new InvalidArgumentError("It must be a whole number.");
  return Number(text);
}

function parseOverride(text: string, roles: readonly ColumnRole[]): ColumnOverride[] {
  const [, column, name, detail] = /^(.+)=([a-z-]+)(?::(.+))?$/is.exec(text) ?? [];
  const role = roles.find((known) => spelt(known) === name?.toLowerCase());
  if (!column || !role)
    throw new InvalidArgumentError(
      `Write COLUMN=ROLE, with one of these roles: ${roles.map(spelt).join(", ")}.`,
    );
  if (role === "ANSWER" && detail && !/^(\d|10)$/.test(detail))
    throw new InvalidArgumentError("An answer's weight is from 0 to 10.");
  if (role !== "ANSWER" && role !== "BEDS" && role !== "CHOICE") return [{ column, role, person: detail }];
  return [
    { column, role, [role === "CHOICE" ? "rank" : "weight"]: detail ? wholeNumber(detail) : undefined },
  ];
}

function parseValue(text: string): ValueMapping[] {
  const [, column, from, to] = /^([^:]+):(.*)=([^=]*)$/s.exec(text) ?? [];
  if (!column)
    throw new InvalidArgumentError(
      'Write COLUMN:OLD=NEW, such as "Gender:F=Girls". For a heading with a colon, give its letter.',
    );
  return [{ column, from: from!, to: to! }];
}

function parseCell(text: string): ValueMapping[] {
  const [, letters, row, to] = /^([a-z]{1,3})(\d{1,7})=(.*)$/is.exec(text) ?? [];
  if (!letters) throw new InvalidArgumentError('Write CELL=NEW, such as "B7=Tess Imber".');
  const column = [...letters.toUpperCase()].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0);
  return [{ column, from: "*", to: to!, row: Number(row) }];
}

function parseRows(text: string): number[] {
  return text.split(",").flatMap((part) => {
    const [, first, last = first] = /^ *(\d{1,6})(?:-(\d{1,6}))? *$/.exec(part) ?? [];
    if (!first || Number(last) < Number(first))
      throw new InvalidArgumentError("Write rows such as 7 or 2,9-12.");
    return Array.from({ length: Number(last) - Number(first) + 1 }, (_, at) => Number(first) + at);
  });
}

export function addTableFlags(command: Command, file: FileName): Command {
  const roles = file === "rooms" ? UNIT_ROLES : PEOPLE_ROLES;
  const add = (flag: string, help: string, parse: (text: string) => unknown): void => {
    const option = new Option(`--${file && `${file}-`}${flag}`, help).argParser<unknown>((text, earlier) => {
      const value = parse(text);
      return Array.isArray(value) ? [...((earlier ?? []) as unknown[]), ...value] : value;
    });
    command.addOption(option.hideHelp(file !== ""));
  };
  add(
    "column <column=role>",
    `set a column's role, by heading or letter; repeatable. Roles: ${roles.map(spelt).join(", ")}`,
    (text) => parseOverride(text, roles),
  );
  add(
    "value <column:old=new>",
    "read one of a column's values as another; repeatable. An empty OLD is a blank cell, and * any other",
    parseValue,
  );
  add("cell <cell=new>", 'read one cell as something else, such as "B7=Tess Imber"; repeatable', parseCell);
  add("skip-rows <rows>", "leave out rows, such as 7 or 2,9-12", parseRows);
  add("header-row <number>", "the row with the headings; 0 for none", wholeNumber);
  add(
    "sheet <name>",
    "the workbook's sheet, by name or number; repeat it, or give *, to read several as one table",
    (text) => [text],
  );
  add("encoding <name>", "the text's encoding, such as windows-1250 or shift_jis", (text) => text);
  return command;
}

export const TABLE_FLAGS_HELP = `
The flags from --column to --encoding are for the people's file. For the other two files, start them with --roster- or
--rooms-, as in --rooms-column "Free=beds" or --rooms-header-row 0. Several columns of beds are added up, and several
of pools are joined. The roles of rooms: ${UNIT_ROLES.map(spelt).join(", ")}.`;

/** What those flags say of one file. */
export function tableOptions(flags: object, file: FileName): TableOptions {
  const of = <Value>(name: string): Value | undefined =>
    (flags as Record<string, Value | undefined>)[file ? file + name[0]!.toUpperCase() + name.slice(1) : name];
  const values = [of<ValueMapping[]>("value"), of<ValueMapping[]>("cell")].flatMap((own) => own ?? []);
  return {
    mapping: of("column"),
    values: values.length > 0 ? values : undefined,
    skipRows: of("skipRows"),
    headerRow: of("headerRow"),
    sheets: of("sheet"),
    encoding: of("encoding"),
  };
}

/** Refuses flags for a file that is not there, which would do nothing. */
export function requireFileFor(flags: object, file: "roster" | "rooms", isGiven: boolean): void {
  if (!isGiven && Object.values(tableOptions(flags, file)).some((value) => value !== undefined))
    throw new InputError(`The flags that start with --${file}- need a file after --${file}.`);
}
