import { type ReactNode, useState } from "react";
import { useMutation } from "../../api/use-mutation.js";
import { useQuery } from "../../api/use-query.js";
import {
  ApplyImportDocument,
  type ApplyImportInput,
  type ImportOptionsInput,
  ImportPreviewDocument,
  type ImportShape,
} from "../../generated/office.js";
import { Notice } from "../../ui/notice.js";
import { toast } from "../../ui/toast.js";
import { useRound } from "../rounds/round-context.js";
import { describeChanges } from "./describe-changes.js";
import { FilePreview } from "./file-preview.js";
import { Changes, Overwrites, Sample } from "./findings.js";
import { KnownPeople } from "./known-people.js";
import { PEOPLE_ROLES, withColumn } from "./mapping.js";
import { Offers } from "./offers.js";
import { UnknownNames } from "./questions.js";
import type { WaitingFile } from "./use-uploads.js";

const SHAPES: Record<ImportShape, string> = {
  ROSTER: "a list of students, without rankings",
  CHOICES: "a survey with a row for each student and names in the cells",
  GRID: "a survey with a column for each candidate",
  LONG: "a survey with a row for each choice",
  LISTS: "a list of choices for each student",
};

/** The preview of a roster or a survey. */
export function Preview({
  file,
  questions,
}: {
  file: WaitingFile;
  questions: { key: string; text: string }[];
}): ReactNode {
  const { status } = useRound();
  const { upload, options, setOptions } = file;
  const apply = useMutation(ApplyImportDocument, { reload: false });
  // A questionnaire that the office wrote gets further questions only when they are ticked.
  const addQuestions = questions.length === 0 && (status === "DRAFT" || status === "OPEN");
  const inputWith = (given: ImportOptionsInput): ApplyImportInput => ({
    uploadId: upload.id,
    options: { ...given, addQuestions },
  });
  const query = useQuery(ImportPreviewDocument, { input: inputWith(options) }, { pause: apply.busy });
  // The columns stay on screen when a choice is refused, so that it can be taken back.
  const [data, setData] = useState(query.data);
  if (query.data && query.data !== data) setData(query.data);
  const preview = data?.importPreview;

  async function submit(given: ImportOptionsInput): Promise<void> {
    const changes = (await apply.run({ input: inputWith(given) }))?.changes;
    if (!changes) return;
    file.onDone(true);
    const what = describeChanges(changes);
    toast(what ? `Imported ${what}` : "The file changed no student, ranking or answer");
  }

  const what = preview && describeChanges(preview.changes);
  const hasUnknown = preview?.problems.some(
    ({ code, reading }) => code === "UNKNOWN_PERSON" && !reading?.startsWith("new:"),
  );
  return (
    <FilePreview
      {...{ file, query, preview, apply, questions }}
      roles={PEOPLE_ROLES}
      onImport={submit}
      description={preview?.shape ? `Read as ${SHAPES[preview.shape]}.` : undefined}
      ready={
        <Notice tone="success" title="Ready to import">
          {what ? `It brings in ${what}.` : "It changes no student, ranking or answer."}
        </Notice>
      }
      figures={preview?.shape && <Changes changes={preview.changes} />}
      unknownNames={
        (options.admitUnknown || hasUnknown) && (
          <UnknownNames
            chosen={{
              skipUnknown: options.skipUnknown ?? preview?.skipsUnknown,
              admitUnknown: options.admitUnknown ?? false,
            }}
            onChange={(chosen) => setOptions({ ...options, admitUnknown: false, ...chosen })}
          />
        )
      }
    >
      {preview && (
        <>
          <Offers
            preview={preview}
            chosen={options.mapping ?? []}
            onChange={(column) => setOptions(withColumn(options, column))}
          />
          <Overwrites preview={preview} />
          <KnownPeople
            preview={preview}
            confirmed={(options.samePeople ?? []) as string[]}
            onConfirm={(samePeople) => setOptions({ ...options, samePeople })}
          />
          <Sample sample={preview.sample} />
        </>
      )}
    </FilePreview>
  );
}
