import type { ReactNode } from "react";
import type {
  ColumnInput,
  ColumnRole,
  FilePreviewFragment,
  ImportOptionsInput,
} from "../../generated/office.js";
import { Select, TextField } from "../../ui/field.js";
import { Options } from "../parts/options.js";
import { LongTable } from "../parts/paged-table.js";
import { Detailed } from "../parts/section.js";
import { ColumnValues } from "./column-values.js";
import type { Reading } from "./use-uploads.js";

type Column = FilePreviewFragment["columns"][number];

type Roles = Partial<Record<ColumnRole, string>>;

export const PEOPLE_ROLES: Roles = {
  IGNORE: "Not imported",
  NAME: "Name",
  FIRST_NAME: "First name",
  LAST_NAME: "Last name",
  PREFERRED_NAME: "Preferred name",
  MIDDLE_NAME: "Middle name",
  LAST_NAME_PART: "Part of the last name",
  EMAIL: "Email",
  EXTERNAL_ID: "Student id",
  POOL: "Pool",
  TAKES_PART: "Takes part (yes or no)",
  NAME_LIST: "A list of people of its own",
  GROUP: "Roommate group",
  MUST_SHARE: "People they must share with",
  NEEDS: "Needs",
  PRIORITY: "Priority (low chooses first)",
  WISHES: "Kinds wished for",
  CHOICE: "A choice of roommate",
  CANDIDATE: "Rank given to a person",
  RANK: "Rank (low is best)",
  SCORE: "Score (high is best)",
  AVOID: "People to avoid",
  ANSWER: "A questionnaire answer",
  TIMESTAMP: "Time of the response",
  STATUS: "Marks rows to skip",
};

export const UNIT_ROLES: Roles = {
  IGNORE: "Not imported",
  BUILDING: "Building",
  FLOOR: "Floor or wing",
  UNIT: "Room or flat",
  BEDS: "Number of beds",
  BEDS_TAKEN: "Beds already taken",
  BED: "The bed, with a row for each",
  BED_SPACE: "Room and bed, as 101-A",
  QUANTITY: "How many such rooms",
  ALL_BEDS: "Beds of all such rooms",
  KIND: "Kind",
  POOL: "Pool",
  TAGS: "Needs that it meets",
  IN_USE: "In use (yes or no)",
  OUT_OF_USE: "Closed (yes or no)",
};

export interface MappingProps extends Reading {
  columns: Column[];
  roles: Roles;
  /** The round's. Left out for a file of units. */
  questions?: { key: string; text: string }[] | undefined;
}

export function withColumn(options: ImportOptionsInput, column: ColumnInput): ImportOptionsInput {
  return {
    ...options,
    mapping: [...(options.mapping ?? []).filter((other) => other.column !== column.column), column],
  };
}

export function Mapping({ columns, roles, questions = [], options, setOptions }: MappingProps): ReactNode {
  // What was chosen here, which the preview may not show yet.
  const chosen = options.mapping ?? [];
  const onChange = (column: ColumnInput): void => setOptions(withColumn(options, column));
  const rows = columns.map((column) => ({
    ...column,
    ...chosen.find((other) => other.column === column.column),
  }));
  const title = ({ header, column }: Column): string => header || `Column ${column}`;

  function changeRole({ column, header }: Column, role: ColumnRole): void {
    const earlier = rows.filter((row) => row.role === "CHOICE" && row.column < column);
    onChange({
      column,
      role,
      rank: role === "CHOICE" ? Math.max(0, ...earlier.map((row) => row.rank ?? 0)) + 1 : null,
      person: role === "CANDIDATE" ? header : null,
      question: role === "ANSWER" ? questions[0]?.key : null,
    });
  }

  function detail(row: Column): ReactNode {
    const { column, role } = row;
    if (role === "ANSWER") {
      return (
        <Select
          label={`Question of ${title(row)}`}
          hideLabel
          value={questions.some(({ key }) => key === row.question) ? row.question! : ""}
          onChange={({ target }) => onChange({ column, role, question: target.value || null })}
        >
          <option value="">A new question</option>
          {questions.map(({ key, text }) => (
            <option key={key} value={key}>
              {text}
            </option>
          ))}
        </Select>
      );
    }
    if (role === "BEDS" && rows.filter((other) => other.role === role).length > 1) {
      return (
        <Select
          label={`Beds for each of ${title(row)}`}
          hideLabel
          value={chosen.find((other) => other.column === column)?.weight ?? 1}
          onChange={({ target }) => onChange({ column, role, weight: Number(target.value) })}
        >
          <Options labels={{ 1: "Added: 1 bed each", 2: "Added: 2 beds each", 3: "Added: 3 beds each" }} />
        </Select>
      );
    }
    if (role === "CHOICE") {
      const places = Math.max(row.rank ?? 1, Math.min(columns.length, 100));
      return (
        <Select
          label={`Place of ${title(row)}`}
          hideLabel
          value={row.rank ?? 1}
          onChange={({ target }) => onChange({ column, role, rank: Number(target.value) })}
        >
          <Options
            labels={Object.fromEntries(
              Array.from({ length: places }, (_, at) => [at + 1, `Choice ${at + 1}`]),
            )}
          />
        </Select>
      );
    }
    if (role !== "CANDIDATE" && !row.person) return null;
    return (
      <TextField
        key={row.person}
        label={`Person of ${title(row)}`}
        hideLabel
        defaultValue={row.person ?? ""}
        onBlur={({ target }) =>
          target.value !== row.person && onChange({ column, role, person: target.value || null })
        }
      />
    );
  }

  return (
    <LongTable
      label="columns"
      rows={rows}
      columns={[
        {
          heading: "In the file",
          cell: (row) => (
            <Detailed detail={<span className="clamp">{row.samples.join(" · ")}</span>}>
              {title(row)}
            </Detailed>
          ),
        },
        {
          heading: "Read as",
          cell: (row) => (
            <div className="mapping-fields">
              <Select
                label={`Read ${title(row)} as`}
                hideLabel
                value={row.role}
                onChange={({ target }) => changeRole(row, target.value as ColumnRole)}
              >
                <Options labels={roles} />
              </Select>
              {detail(row)}
            </div>
          ),
        },
        {
          heading: "Values",
          cell: (row) => <ColumnValues column={row} title={title(row)} {...{ options, setOptions }} />,
        },
        { heading: "Why", secondary: true, cell: ({ evidence }) => <span className="hint">{evidence}</span> },
      ]}
    />
  );
}
