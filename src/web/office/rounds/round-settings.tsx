import type { ChangeEvent, ReactNode } from "react";
import { useLocation } from "wouter";
import { type UserError, useMutation } from "../../api/use-mutation.js";
import {
  CreateRoundDocument,
  type OfficeRoundFragment,
  UpdateRoundDocument,
} from "../../generated/office.js";
import { Button, ButtonLink } from "../../ui/button.js";
import { RadioGroup, TextField } from "../../ui/field.js";
import { Form } from "../../ui/form.js";
import { Time, toLocalInput } from "../../ui/format.js";
import { Errors, Notice } from "../../ui/notice.js";
import { Card, Facts, Page } from "../../ui/page.js";
import { toast } from "../../ui/toast.js";
import { useAdmin } from "../parts/use-admin.js";
import { useFields } from "../parts/use-fields.js";
import { DeleteRound } from "./delete-round.js";
import { useRound } from "./round-context.js";
import { asOptions, OBJECTIVES, PUBLISHING, UNLISTED } from "./wording.js";

type Settings = Pick<OfficeRoundFragment, "name" | "closesAt" | "unlisted" | "publishing" | "objective">;

const NEW_ROUND: Settings = {
  name: "",
  closesAt: null,
  unlisted: "LAST",
  publishing: "AFTER_REVIEW",
  objective: "EGALITARIAN",
};

export function DeadlineField(props: {
  value: string;
  disabled?: boolean;
  onChange(event: ChangeEvent<HTMLInputElement>): void;
}): ReactNode {
  const { timeZone } = Intl.DateTimeFormat().resolvedOptions();
  return (
    <TextField
      {...props}
      label="Deadline (optional)"
      type="datetime-local"
      max="9999-12-31T23:59"
      hint={`In your time zone, ${timeZone}. At this time the round closes and matching starts.`}
    />
  );
}

export function fromLocalInput(value: string): string | null {
  return value ? new Date(value).toISOString() : null;
}

interface FormProps {
  initial: Settings;
  nameOnly?: boolean;
  action: string;
  mutation: { busy: boolean; errors: UserError[] };
  /** Says whether it was saved. */
  onSubmit(settings: Settings, edited: Partial<Settings>): Promise<boolean>;
}

function SettingsForm({ initial, nameOnly, action, mutation, onSubmit }: FormProps): ReactNode {
  const { name, unlisted, publishing, objective } = initial;
  const deadline = initial.closesAt ? toLocalInput(initial.closesAt) : "";
  const { values, set, bind, edited, markSaved } = useFields({
    name,
    closesAt: deadline,
    unlisted,
    publishing,
    objective,
  });
  async function submit(): Promise<void> {
    const settings = { ...values, closesAt: fromLocalInput(values.closesAt) };
    if (await onSubmit(settings, edited(settings))) markSaved();
  }
  return (
    <Form onSubmit={submit}>
      <TextField
        label="Name"
        hint="Students see it."
        placeholder="First-year halls, autumn"
        required
        maxLength={200}
        {...bind("name")}
      />
      <DeadlineField disabled={nameOnly} {...bind("closesAt")} />
      <RadioGroup
        label="Who can be paired?"
        options={asOptions(UNLISTED)}
        disabled={nameOnly}
        value={values.unlisted}
        onChange={(value) => set({ unlisted: value })}
      />
      <RadioGroup
        label="When do students see their roommates?"
        options={asOptions(PUBLISHING)}
        disabled={nameOnly}
        value={values.publishing}
        onChange={(value) => set({ publishing: value })}
      />
      <RadioGroup
        label="If several sets of rooms are stable, which is chosen?"
        options={asOptions(OBJECTIVES)}
        disabled={nameOnly}
        value={values.objective}
        onChange={(value) => set({ objective: value })}
      />
      <Errors errors={mutation.errors} />
      <div className="row">
        <Button type="submit" variant="primary" busy={mutation.busy}>
          {action}
        </Button>
      </div>
    </Form>
  );
}

export function NewRound(): ReactNode {
  const create = useMutation(CreateRoundDocument);
  const [, navigate] = useLocation();
  async function submit(input: Settings): Promise<boolean> {
    const round = (await create.run({ input }))?.round;
    if (round) navigate(`/rounds/${round.id}`, { replace: true });
    return Boolean(round);
  }
  return (
    <Page
      title="New round"
      description="It starts as a draft, and you can change all of this later."
      back={{ href: "/", label: "Rounds" }}
    >
      <Card className="form-card">
        <SettingsForm initial={NEW_ROUND} action="Create round" mutation={create} onSubmit={submit} />
      </Card>
    </Page>
  );
}

export function settingsInWords(round: Settings): Record<string, ReactNode> {
  return {
    Deadline: round.closesAt ? <Time at={round.closesAt} /> : "None",
    "Who can be paired": UNLISTED[round.unlisted].label,
    "Students see their rooms": PUBLISHING[round.publishing].label,
    "Among stable results": OBJECTIVES[round.objective].label,
  };
}

export function RoundSettings(): ReactNode {
  const round = useRound();
  const update = useMutation(UpdateRoundDocument);
  if (!useAdmin())
    return (
      <Card title="Settings">
        <Facts items={settingsInWords(round)} />
      </Card>
    );
  const nameOnly = round.status === "SOLVING" || round.status === "PUBLISHED";
  return (
    <>
      <Card title="Settings" className="form-card">
        {nameOnly && (
          <Notice>While a round is being matched, and once it is published, only its name can change.</Notice>
        )}
        {round.status === "REVIEW" && (
          <Notice>Changes do not affect the rooms under review until you match again.</Notice>
        )}
        {round.hasInventory && (
          <Notice title="This round has buildings">
            Who can be paired, and which stable rooms are chosen, apply only where doubles are filled with
            stable pairs. Other units are filled by the score, and count as stable when no swap or move would
            raise it. A run that leaves anyone without a bed, or breaks a group or a pin, waits for review.
          </Notice>
        )}
        <SettingsForm
          initial={round}
          nameOnly={nameOnly}
          action="Save settings"
          mutation={update}
          onSubmit={async (_, edited) => {
            const saved = await update.run({
              input: { roundId: round.id, ...(nameOnly ? { name: edited.name } : edited) },
            });
            if (saved) toast("Settings saved");
            return Boolean(saved);
          }}
        />
      </Card>
      {!round.hasInventory && (
        <Card
          title="Buildings"
          description="To give each student a bed, in rooms of any size."
          className="form-card"
          actions={<ButtonLink href={`${round.href}/buildings`}>Add buildings</ButtonLink>}
        />
      )}
      <DeleteRound />
    </>
  );
}
