import "./mail.css";
import { type ReactNode, useEffect, useState } from "react";
import { useMutation } from "../../api/use-mutation.js";
import { useQuery } from "../../api/use-query.js";
import {
  MailPreviewDocument,
  OfficeVoiceDocument,
  type RoundMailKind,
  SetMailNotesDocument,
  UpdateTenantDocument,
} from "../../generated/office.js";
import { Dialog, FormDialog } from "../../ui/dialog.js";
import { Select, TextArea, TextField } from "../../ui/field.js";
import { Card, Facts } from "../../ui/page.js";
import { Loaded } from "../../ui/states.js";
import { Segments } from "../../ui/tabs.js";
import { toast } from "../../ui/toast.js";
import { DialogButton } from "../parts/action.js";
import { useAdmin } from "../parts/use-admin.js";
import { useFields } from "../parts/use-fields.js";
import { useRound } from "../rounds/round-context.js";

const TYPING_PAUSE_MS = 300;

function Preview({ kind, note }: { kind: RoundMailKind; note: string }): ReactNode {
  const [typed, setTyped] = useState({ kind, note });
  useEffect(() => {
    const timer = setTimeout(() => setTyped({ kind, note }), TYPING_PAUSE_MS);
    return () => clearTimeout(timer);
  }, [kind, note]);
  const query = useQuery(MailPreviewDocument, { roundId: useRound().id, ...typed });
  return (
    <Loaded query={query}>
      {({ round }) => {
        const mail = round?.mailPreview;
        return (
          mail && (
            <section className="card stack" aria-label="Preview">
              <Facts items={{ From: mail.from, "Replies go to": mail.replyTo, Subject: mail.subject }} />
              <p className="mail-preview">{mail.text.trim()}</p>
            </section>
          )
        );
      }}
    </Loaded>
  );
}

interface Notes {
  invitationNote: string;
  resultNote: string;
}

function WordsDialog({ saved, onClose }: { saved: Notes; onClose(): void }): ReactNode {
  const admin = useAdmin();
  const roundId = useRound().id;
  const [kind, setKind] = useState<RoundMailKind>("INVITATION");
  const { values, bind, edited } = useFields(saved);
  const mutation = useMutation(SetMailNotesDocument);
  const field = kind === "INVITATION" || kind === "REMINDER" ? "invitationNote" : "resultNote";

  async function submit(): Promise<void> {
    if (!(await mutation.run({ input: { roundId, ...edited(values) } }))) return;
    onClose();
    toast("Saved");
  }

  const body = (
    <>
      <div className="row">
        <Segments<RoundMailKind>
          label="Mail"
          value={kind}
          onChange={setKind}
          options={[
            { value: "INVITATION", label: "Invitation" },
            { value: "REMINDER", label: "Reminder" },
            { value: "RESULT", label: "Result" },
            { value: "ROOM_CHANGED", label: "Change" },
          ]}
        />
      </div>
      {admin && (
        <TextArea
          label={`Your paragraph in ${field === "resultNote" ? "results and changes" : "invitations and reminders"}`}
          hint="Optional, and plain text. Mail that is still waiting gets it too."
          rows={3}
          maxLength={2000}
          {...bind(field)}
        />
      )}
      <Preview kind={kind} note={values[field]} />
    </>
  );
  const dialog = { title: "What students get", wide: true, onClose };
  if (!admin) return <Dialog {...dialog}>{body}</Dialog>;
  return (
    <FormDialog {...dialog} action="Save" mutation={mutation} onSubmit={submit}>
      {body}
    </FormDialog>
  );
}

interface Details {
  contactEmail: string | null;
  timeZone: string | null;
}

function DetailsDialog({ saved, onClose }: { saved: Details; onClose(): void }): ReactNode {
  const here = Intl.DateTimeFormat().resolvedOptions().timeZone;
  const { values, bind, edited } = useFields({
    contactEmail: saved.contactEmail ?? "",
    timeZone: saved.timeZone ?? here,
  });
  const mutation = useMutation(UpdateTenantDocument);
  const zones = new Set([saved.timeZone ?? here, here, "UTC", ...Intl.supportedValuesOf("timeZone")]);

  async function submit(): Promise<void> {
    // With no zone stored, the one shown is the browser's, and saving adopts it.
    const input = { ...(!saved.timeZone && { timeZone: values.timeZone }), ...edited(values) };
    if (!(await mutation.run({ input }))) return;
    onClose();
    toast("Saved");
  }

  return (
    <FormDialog title="Your office" action="Save" mutation={mutation} onClose={onClose} onSubmit={submit}>
      <TextField
        label="Contact address"
        type="email"
        hint="Students see it on their pages, and their replies to mail go there."
        {...bind("contactEmail")}
      />
      <Select label="Time zone" hint="Mail gives deadlines in this zone." {...bind("timeZone")}>
        {[...zones].sort().map((zone) => (
          <option key={zone} value={zone}>
            {zone.replaceAll("_", " ")}
          </option>
        ))}
      </Select>
    </FormDialog>
  );
}

/** What the office adds to mail: its words for this round, and its address and time zone for all. */
export function OfficeVoice(): ReactNode {
  const { data } = useQuery(OfficeVoiceDocument, { roundId: useRound().id });
  if (!data?.round) return null;
  const { tenant } = data.viewer;
  const notes = { invitationNote: data.round.invitationNote ?? "", resultNote: data.round.resultNote ?? "" };
  const added = [
    notes.invitationNote && "invitations and reminders",
    notes.resultNote && "results and changes",
  ].filter(Boolean);
  return (
    <div className="grid">
      <Card
        title="What students get"
        description={
          added.length > 0
            ? `Your office has added a paragraph to ${added.join(", and to ")}.`
            : "Read this round's mails before they go. An admin can add a paragraph."
        }
        actions={
          <DialogButton label="Preview" anyStaff>
            {(close) => <WordsDialog saved={notes} onClose={close} />}
          </DialogButton>
        }
      />
      <Card
        title="Your office"
        description="For every round."
        actions={
          <DialogButton label="Change" about="your office">
            {(close) => <DetailsDialog saved={tenant} onClose={close} />}
          </DialogButton>
        }
      >
        <Facts
          items={{
            "Contact address": tenant.contactEmail ?? "Not set",
            "Time zone": tenant.timeZone?.replaceAll("_", " ") ?? "Not set, so mail gives deadlines in UTC",
          }}
        />
      </Card>
    </div>
  );
}
