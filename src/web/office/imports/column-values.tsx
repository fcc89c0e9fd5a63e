import { type ReactNode, useState } from "react";
import type { FilePreviewFragment } from "../../generated/office.js";
import { Button } from "../../ui/button.js";
import { FormDialog } from "../../ui/dialog.js";
import { TextField } from "../../ui/field.js";
import { plural } from "../../ui/format.js";
import type { Reading } from "./use-uploads.js";

type Column = FilePreviewFragment["columns"][number];

interface ValuesProps extends Reading {
  column: Column;
  title: string;
}

const HINTS: Partial<Record<Column["role"], string>> = {
  POOL: "Give values the same name to make them one pool.",
  BEDS: "Write a number of beds for each.",
  IN_USE: "Write yes for a room that can be given out, and no for one that cannot.",
  OUT_OF_USE: "Write yes for a room that cannot be given out, and no for one that can.",
  TAKES_PART: "Write yes for someone who takes part, and no for someone who does not.",
  GROUP: "Empty a value that means no group.",
};

function ValuesDialog({
  column,
  title,
  options,
  setOptions,
  onClose,
}: ValuesProps & { onClose(): void }): ReactNode {
  const values = column.values!;
  const [meanings, setMeanings] = useState(values.map(({ text, to }) => to ?? text));
  function submit(): void {
    const others = options.values?.filter((value) => value.column !== column.column) ?? [];
    // A value that is put back is sent too, since the round may remember another meaning for it.
    const own = values.flatMap(({ text, to }, at) =>
      meanings[at] === text && to === null ? [] : { column: column.column, from: text, to: meanings[at]! },
    );
    setOptions({ ...options, values: [...others, ...own] });
    onClose();
  }
  return (
    <FormDialog
      wide
      title={`What the values of ${title} mean`}
      action="Read them so"
      onClose={onClose}
      onSubmit={submit}
    >
      <p className="muted">The file is read as if its cells held what you write here. {HINTS[column.role]}</p>
      <div className="field-row">
        {values.map(({ text, count }, at) => (
          <TextField
            key={text}
            label={text || "An empty cell"}
            hint={plural(count, "row")}
            maxLength={1000}
            value={meanings[at]}
            onChange={({ target }) => setMeanings(meanings.with(at, target.value))}
          />
        ))}
      </div>
    </FormDialog>
  );
}

/** For a column with few enough different values to list. */
export function ColumnValues(props: ValuesProps): ReactNode {
  const [open, setOpen] = useState(false);
  if (!props.column.values?.length) return null;
  const changed = props.column.values.filter(({ text, to }) => to !== null && to !== text).length;
  return (
    <>
      <Button small aria-label={`Values of ${props.title}`} onClick={() => setOpen(true)}>
        Values{changed > 0 && ` (${changed} changed)`}
      </Button>
      {open && <ValuesDialog {...props} onClose={() => setOpen(false)} />}
    </>
  );
}
