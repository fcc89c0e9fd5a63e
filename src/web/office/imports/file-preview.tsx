import { type ReactNode, useEffect, useRef } from "react";
import type { UserError } from "../../api/use-mutation.js";
import { useMutation } from "../../api/use-mutation.js";
import type { Query } from "../../api/use-query.js";
import {
  DiscardImportDocument,
  type FilePreviewFragment,
  type ImportOptionsInput,
} from "../../generated/office.js";
import { Button } from "../../ui/button.js";
import { plural } from "../../ui/format.js";
import { Errors, Notice } from "../../ui/notice.js";
import { Card } from "../../ui/page.js";
import { ErrorState, Loading } from "../../ui/states.js";
import { Section } from "../parts/section.js";
import { Problems } from "./findings.js";
import { Mapping, type MappingProps } from "./mapping.js";
import { Questions } from "./questions.js";
import { ReadingOptions } from "./reading-options.js";
import type { WaitingFile } from "./use-uploads.js";

interface FilePreviewProps extends Pick<MappingProps, "roles" | "questions"> {
  file: WaitingFile;
  query: Query<unknown>;
  preview: FilePreviewFragment | undefined;
  /** What kind of file it was taken for. */
  description?: string | undefined;
  /** What importing would do, once nothing stands against it. */
  ready: ReactNode;
  /** Under that, in the first card. */
  figures: ReactNode;
  unknownNames?: ReactNode;
  apply: { busy: boolean; errors: UserError[] };
  onImport(options: ImportOptionsInput): void;
  /** Between the problems and the columns. */
  children: ReactNode;
}

function Verdict({ preview, ready }: { preview: FilePreviewFragment; ready: ReactNode }): ReactNode {
  const open = preview.readings.filter(({ certainty }) => certainty === "OPEN");
  if (open.length > 0) {
    return (
      <Notice tone="warning" title={`${plural(open.length, "question")} to answer first`}>
        The file can be read in more than one way. You need not edit it.
      </Notice>
    );
  }
  if (preview.errorCount === 0) return ready;
  return (
    <Notice tone="warning" title={`${plural(preview.errorCount, "error")} to put right first`}>
      Correct the file and choose it again, or change how it is read below.
    </Notice>
  );
}

/** What a file of people and a file of units have in common: what was read, the questions, and the tools to read it otherwise. */
export function FilePreview({ file, query, preview, apply, ...parts }: FilePreviewProps): ReactNode {
  const { upload, next, options, setOptions, onDone } = file;
  const top = useRef<HTMLDivElement>(null);
  const discard = useMutation(DiscardImportDocument, { reload: false });
  useEffect(() => top.current?.focus({ preventScroll: true }), []);
  const answers = Object.fromEntries(options.answers?.map(({ key, value }) => [key, value]) ?? []);
  const withAnswers = (all: Record<string, string>): ImportOptionsInput => ({
    ...options,
    answers: Object.entries(all).map(([key, value]) => ({ key, value })),
  });

  function submit(): void {
    // Importing accepts what was assumed, and the round then remembers that too.
    const assumed = preview!.readings.filter(({ certainty }) => certainty === "ASSUMED");
    parts.onImport(
      withAnswers({ ...Object.fromEntries(assumed.map(({ key, answer }) => [key, answer!])), ...answers }),
    );
  }

  const sheets = preview?.sheets.filter(({ read }) => read).map(({ name }) => `“${name}”`) ?? [];
  const source =
    sheets.length > 0 ? `From the ${sheets.length > 1 ? "sheets" : "sheet"} ${sheets.join(", ")}.` : "";
  return (
    <div ref={top} tabIndex={-1} className="page">
      <Card
        title={upload.name}
        description={
          preview && [parts.description, source, next && `${next.name} comes next.`].filter(Boolean).join(" ")
        }
        actions={
          <>
            <Button
              onClick={() => {
                void discard.run({ input: { uploadId: upload.id } });
                onDone(false);
              }}
            >
              {next ? "Leave this file out" : "Choose another file"}
            </Button>
            <Button
              variant="primary"
              disabled={preview?.errorCount !== 0 || query.fetching || Boolean(query.error)}
              busy={apply.busy}
              onClick={submit}
            >
              Import
            </Button>
          </>
        }
      >
        <Errors errors={apply.errors} />
        {query.error && <ErrorState error={query.error} onRetry={query.reload} />}
        {!preview && !query.error && <Loading label="Reading the file…" />}
        <div role="status" className="stack">
          {preview && !query.error && (
            <>
              {preview.summary && <strong>Read: {preview.summary}</strong>}
              {preview.problems
                .filter(({ code, reading }) => code === "LOOKS_WRONG" && !reading)
                .slice(0, 5)
                .map(({ message }) => (
                  <Notice key={message} tone="warning">
                    {message}
                  </Notice>
                ))}
              <Verdict preview={preview} ready={parts.ready} />
            </>
          )}
        </div>
        {parts.figures}
      </Card>
      {preview && (
        <>
          <Questions
            readings={preview.readings}
            answers={answers}
            onAnswer={(key, value) => setOptions(withAnswers({ ...answers, [key]: value }))}
            unknownNames={parts.unknownNames}
          />
          <Problems preview={preview} />
          {parts.children}
          {preview.columns.length > 0 && (
            <Section
              title="Columns"
              description="If a column was misread, say what it holds, or what its values mean. The preview follows at once."
            >
              <Mapping
                columns={preview.columns}
                roles={parts.roles}
                questions={parts.questions}
                {...{ options, setOptions }}
              />
            </Section>
          )}
        </>
      )}
      {(preview || query.error) && (
        <ReadingOptions
          sheets={preview?.sheets ?? []}
          forPeople={Boolean(parts.questions)}
          {...{ options, setOptions }}
        />
      )}
    </div>
  );
}
