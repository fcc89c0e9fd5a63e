import type { ReactNode } from "react";
import type { ColumnInput, ColumnRole, ImportPreviewQuery } from "../../generated/office.js";
import { Select, TextField } from "../../ui/field.js";
import { Options } from "../parts/options.js";
import { LongTable } from "../parts/paged-table.js";
import { Detailed } from "../parts/section.js";

type Column = ImportPreviewQuery["importPreview"]["columns"][number];

const ROLES: Partial<Record<ColumnRole, string>> = {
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
  GROUP: "Roommate group",
  NEEDS: "Needs",
  PRIORITY: "Priority (low chooses first)",
  WISHES: "Kinds wished for",
  CHOICE: "A choice of roommate",
  CANDIDATE: "Rank given to a person",
  RANK: "Rank (low is best)",
  SCORE: "Score (high is best)",
  MUST_SHARE: "People they must share with",
  TAKES_PART: "Whether they take part",
  NAME_LIST: "A list of people of its own",
  AVOID: "People to avoid",
  ANSWER: "A questionnaire answer",
  TIMESTAMP: "Time of the response",
  STATUS: "Marks rows to skip",
};

interface MappingProps {
  columns: Column[];
  questions: { key: string; text: string }[];
  /** What was chosen here, which the preview may not show yet. */
  chosen: ColumnInput[];
  onChange(column: ColumnInput): void;
}

export function Mapping({ columns, questions, chosen, onChange }: MappingProps): ReactNode {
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
                <Options labels={ROLES} />
              </Select>
              {detail(row)}
            </div>
          ),
        },
        { heading: "Why", secondary: true, cell: ({ evidence }) => <span className="hint">{evidence}</span> },
      ]}
    />
  );
}
