import { type ReactNode, useRef, useState } from "react";
import { flushSync } from "react-dom";
import { request } from "../../api/client.js";
import { useMutation } from "../../api/use-mutation.js";
import { useQuery } from "../../api/use-query.js";
import {
  type QuestionFieldsFragment,
  RemoveQuestionnaireDocument,
  RoundQuestionnaireDocument,
  SetQuestionnaireDocument,
} from "../../generated/office.js";
import { Button } from "../../ui/button.js";
import { FormDialog } from "../../ui/dialog.js";
import { Form } from "../../ui/form.js";
import { listNames } from "../../ui/format.js";
import { Errors, Notice } from "../../ui/notice.js";
import { EmptyState, Loaded } from "../../ui/states.js";
import { announce, toast } from "../../ui/toast.js";
import { Action } from "../parts/action.js";
import { LongTable } from "../parts/paged-table.js";
import { Detailed, Section } from "../parts/section.js";
import { useAdmin } from "../parts/use-admin.js";
import { useRound } from "../rounds/round-context.js";
import { blankDraft, type Draft, type Editing, toDraft, toInput, useEditing } from "./drafts.js";
import { mergeDrafts } from "./merge-drafts.js";
import { KINDS, QuestionEditor } from "./question-editor.js";

const MOST_QUESTIONS = 100;

interface EditorProps {
  editing: Editing;
  saved: QuestionFieldsFragment[];
  weightOnly: boolean;
  /** Undefined leaves the editor. */
  onEditing(editing: Editing | undefined): void;
}

function Editor({ editing, saved, weightOnly, onEditing }: EditorProps): ReactNode {
  const { drafts, base, revision: expectedRevision } = editing;
  const onChange = (next: Draft[] | undefined): void => onEditing(next && { ...editing, drafts: next });
  const [clashes, setClashes] = useState<string[]>();
  const { id: roundId } = useRound();
  const save = useMutation(SetQuestionnaireDocument);
  const list = useRef<HTMLDivElement>(null);
  const loss = save.errors.find(({ code }) => code === "ANSWERS_WOULD_BE_LOST");

  const stale = save.errors.some(({ code }) => code === "STALE_QUESTIONNAIRE");

  async function submit(discardAnswers: boolean): Promise<void> {
    setClashes(undefined);
    if (
      !(await save.run({
        input: { roundId, questions: drafts.map(toInput), discardAnswers, expectedRevision },
      }))
    )
      return;
    onChange(undefined);
    toast("Questionnaire saved");
  }

  async function takeInTheirs(): Promise<void> {
    const found = await request(RoundQuestionnaireDocument, { id: roundId }).catch(() => undefined);
    if (!found) return toast("Their changes could not be loaded. Try again.");
    const theirs = found.round?.questionnaire?.questions.map(toDraft) ?? [];
    const merged = mergeDrafts(base, drafts, theirs);
    onEditing({ drafts: merged.drafts, base: theirs, revision: found.round?.questionnaire?.revision ?? "" });
    setClashes(merged.clashes);
    save.reset();
  }

  /** Errors name questions by place, so they go when places change. */
  function rearrange(next: Draft[], said: string, focusOn?: number): void {
    save.reset();
    flushSync(() => onChange(next));
    if (focusOn !== undefined) list.current?.children[focusOn]?.querySelector("input")?.focus();
    announce(said);
  }

  return (
    <>
      <Form onSubmit={() => submit(false)}>
        {weightOnly && (
          <Notice>The round is closed, so only weights can change. They count when you match again.</Notice>
        )}
        <div ref={list} className="stack">
          {drafts.map((draft, index) => (
            <QuestionEditor
              key={draft.key}
              {...{ draft, index, weightOnly }}
              count={drafts.length}
              saved={saved.find(({ key }) => key === draft.key)}
              error={loss ? undefined : save.errors.find(({ path }) => path?.[2] === String(index))?.message}
              onChange={(next) => onChange(drafts.with(index, next))}
              onMove={(to) =>
                rearrange(drafts.with(index, drafts[to]!).with(to, draft), `Moved to place ${to + 1}`)
              }
              onDelete={() =>
                rearrange(drafts.toSpliced(index, 1), "Question deleted", Math.max(index - 1, 0))
              }
            />
          ))}
        </div>
        <div className="editor-bar stack tight">
          {!loss && !stale && <Errors errors={save.errors} />}
          <div role="status">
            {clashes && (
              <Notice
                tone={clashes.length > 0 ? "warning" : "info"}
                title="Their changes are now here with yours"
              >
                {clashes.length > 0 &&
                  `You both changed ${listNames(clashes.map((text) => ({ name: `“${text}”` })))}, and saving replaces their version with yours. `}
                Check the questions, and press Save.
              </Notice>
            )}
          </div>
          <div className="row spread">
            {!weightOnly && drafts.length < MOST_QUESTIONS ? (
              <Button
                icon="plus"
                onClick={() => rearrange([...drafts, blankDraft()], "Question added", drafts.length)}
              >
                Add a question
              </Button>
            ) : (
              <span />
            )}
            <div className="row">
              <Button onClick={() => onChange(undefined)}>Cancel</Button>
              <Button type="submit" variant="primary" busy={save.busy}>
                Save
              </Button>
            </div>
          </div>
        </div>
      </Form>
      {stale && (
        <FormDialog
          title="The questionnaire has changed"
          action="Show their changes with mine"
          onClose={save.reset}
          onSubmit={takeInTheirs}
        >
          <p>
            A colleague or an import changed it while you were editing. Yours is not saved yet, and nothing is
            lost.
          </p>
        </FormDialog>
      )}
      {loss && (
        <FormDialog
          title="Delete answers that no longer fit?"
          action="Delete them and save"
          danger
          onClose={save.reset}
          onSubmit={() => submit(true)}
        >
          <p>
            Students have already answered a question or chosen an option that you changed or deleted. Saving
            deletes those answers. <strong>This cannot be undone.</strong>
          </p>
          <p>If you only corrected an option's wording, cancel and tick “Only the wording changed”.</p>
        </FormDialog>
      )}
    </>
  );
}

export function QuestionnairePage(): ReactNode {
  const { id, status } = useRound();
  const admin = useAdmin();
  const query = useQuery(RoundQuestionnaireDocument, { id });
  const [editing, setEditing] = useEditing(id);
  const saved = query.data?.round?.questionnaire?.questions ?? [];
  const revision = query.data?.round?.questionnaire?.revision ?? "";
  const setDrafts = (drafts: Draft[]): void => setEditing({ drafts, base: saved.map(toDraft), revision });
  const collecting = status === "DRAFT" || status === "OPEN";
  const editable = admin && status !== "SOLVING" && status !== "PUBLISHED";
  return (
    <Section
      title="Questionnaire"
      description="Students say how they live and what they accept in a roommate. Their answers decide who is suggested to them, and whom they get if not someone they named."
      actions={
        editable &&
        !editing &&
        saved.length > 0 && (
          <>
            {collecting && (
              <Action
                label="Remove"
                icon="trash"
                operation={RemoveQuestionnaireDocument}
                variables={{ input: { roundId: id, discardAnswers: true, expectedRevision: revision } }}
                confirm={{ title: "Remove the questionnaire?", action: "Remove", danger: true }}
                done="Questionnaire removed"
              >
                <p>
                  Its questions and every answer given so far are deleted. Rankings are kept.{" "}
                  <strong>This cannot be undone.</strong>
                </p>
              </Action>
            )}
            <Button variant="primary" icon="edit" onClick={() => setDrafts(saved.map(toDraft))}>
              {collecting ? "Edit questions" : "Edit weights"}
            </Button>
          </>
        )
      }
    >
      {editing ? (
        <Editor editing={editing} saved={saved} weightOnly={!collecting} onEditing={setEditing} />
      ) : (
        <Loaded query={query}>
          {({ defaultQuestions }) => (
            <LongTable
              label="questions"
              rows={saved}
              columns={[
                {
                  heading: "Question",
                  cell: ({ text, options }) => <Detailed detail={options.join(" · ")}>{text}</Detailed>,
                },
                { heading: "Students choose", secondary: true, cell: ({ kind }) => KINDS[kind] },
                { heading: "Weight", align: "end", cell: ({ weight }) => weight },
              ]}
              empty={
                <EmptyState
                  title="This round has no questionnaire"
                  action={
                    admin &&
                    collecting && (
                      <div className="row centred">
                        <Button variant="primary" onClick={() => setDrafts(defaultQuestions.map(toDraft))}>
                          Start from the standard questions
                        </Button>
                        <Button onClick={() => setDrafts([blankDraft()])}>Write your own</Button>
                      </div>
                    )
                  }
                >
                  Students only rank each other. A questionnaire helps most where they do not know each other
                  yet.
                </EmptyState>
              }
            />
          )}
        </Loaded>
      )}
    </Section>
  );
}
