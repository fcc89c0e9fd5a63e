import type { ReactNode } from "react";
import type { DateOrder, FilePreviewFragment } from "../../generated/office.js";
import { Button } from "../../ui/button.js";
import { Choice, Select, TextField } from "../../ui/field.js";
import { Form } from "../../ui/form.js";
import { PoolField } from "../participants/participant-form.js";
import { Options } from "../parts/options.js";
import { useFields } from "../parts/use-fields.js";
import type { Reading } from "./use-uploads.js";

const ENCODINGS = {
  "": "Detect",
  "utf-8": "Unicode (UTF-8)",
  "windows-1252": "Western European",
  "windows-1250": "Central European",
  "windows-1251": "Cyrillic",
  "windows-1253": "Greek",
  "windows-1254": "Turkish",
  "windows-1255": "Hebrew",
  "windows-1256": "Arabic",
  shift_jis: "Japanese",
  gb18030: "Simplified Chinese",
  big5: "Traditional Chinese",
  "euc-kr": "Korean",
};

interface ReadingOptionsProps extends Reading {
  sheets: FilePreviewFragment["sheets"];
  forPeople: boolean;
}

/** "3, 7-9" as 3, 7, 8 and 9. */
function rowsIn(text: string): number[] {
  return [...text.matchAll(/(\d+)(?: *- *(\d+))?/g)].flatMap(([, first, last = first]) => {
    const [from, to] = [Number(first), Number(last)].sort((a, b) => a - b);
    // One past the limit, so that the server says what that is.
    return Array.from({ length: Math.min(to! - from! + 1, 5001) }, (_, at) => from! + at);
  });
}

/** For the rare file on which detection goes wrong. */
export function ReadingOptions({ sheets, forPeople, options, setOptions }: ReadingOptionsProps): ReactNode {
  const { values, bind } = useFields({
    pool: options.pool ?? "",
    headerRow: String(options.headerRow ?? ""),
    skipRows: options.skipRows?.join(", ") ?? "",
    encoding: options.encoding ?? "",
    dateOrder: options.dateOrder ?? "",
  });
  const chosen = options.sheets ?? sheets.filter(({ read }) => read).map(({ name }) => name);
  // Other sheets or another heading row have other columns.
  const afresh = { ...options, mapping: [], values: [] };

  function submit(): void {
    const headerRow = values.headerRow ? Number(values.headerRow) : null;
    setOptions({
      ...(headerRow === (options.headerRow ?? null) ? options : afresh),
      pool: values.pool.trim() || null,
      headerRow,
      skipRows: rowsIn(values.skipRows),
      encoding: values.encoding || null,
      dateOrder: (values.dateOrder || null) as DateOrder | null,
    });
  }

  function tick(name: string, checked: boolean): void {
    const ticked = sheets
      .map((sheet) => sheet.name)
      .filter((each) => (each === name ? checked : chosen.includes(each)));
    setOptions({ ...afresh, sheets: ticked.length > 0 ? ticked : null });
  }
  return (
    <details className="card disclosure">
      <summary>Sheets, headings, rows to leave out and more</summary>
      <Form onSubmit={submit}>
        {sheets.length > 1 && (
          <fieldset className="stack tight">
            <legend>Sheets to read as one table</legend>
            {sheets.map(({ name }) => (
              <Choice
                key={name}
                label={name}
                checked={chosen.includes(name)}
                onChange={({ target }) => tick(name, target.checked)}
              />
            ))}
          </fieldset>
        )}
        <div className="field-row">
          {forPeople && (
            <PoolField label="Pool for new students" hint="Where the file names none." {...bind("pool")} />
          )}
          <TextField
            label="Row of the headings"
            placeholder="Detect"
            type="number"
            min={0}
            max={1000}
            hint="0 if there are none."
            {...bind("headerRow")}
          />
          <TextField
            label="Rows to leave out"
            hint="Such as 3, 7-9."
            pattern="[\d ,\-]*"
            {...bind("skipRows")}
          />
          <Select label="Alphabet" hint="If accents look wrong." {...bind("encoding")}>
            <Options labels={ENCODINGS} />
          </Select>
          {forPeople && (
            <Select label="03/04 means" {...bind("dateOrder")}>
              <Options labels={{ "": "Detect", DMY: "3 April", MDY: "March 4" }} />
            </Select>
          )}
        </div>
        <div className="row">
          <Button type="submit">Read the file again</Button>
        </div>
      </Form>
    </details>
  );
}
