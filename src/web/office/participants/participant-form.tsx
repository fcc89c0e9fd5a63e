import { type ComponentProps, type ReactNode, useId, useState } from "react";
import { useMutation } from "../../api/use-mutation.js";
import {
  AddParticipantsDocument,
  type ParticipantRowFragment,
  UpdateParticipantDocument,
} from "../../generated/office.js";
import { FormDialog } from "../../ui/dialog.js";
import { Choice, TextField } from "../../ui/field.js";
import { toast } from "../../ui/toast.js";
import { DialogButton } from "../parts/action.js";
import { useFields } from "../parts/use-fields.js";
import { useRound } from "../rounds/round-context.js";

export function PoolField(props: ComponentProps<typeof TextField>): ReactNode {
  const id = useId();
  return (
    <>
      <TextField list={id} maxLength={200} autoComplete="off" {...props} />
      <datalist id={id}>
        {useRound().pools.map((pool) => (
          <option key={pool.id} value={pool.name} />
        ))}
      </datalist>
    </>
  );
}

/** Edits `person`, or adds someone if there is none. */
export function ParticipantDialog({
  person,
  onClose,
}: {
  person?: ParticipantRowFragment;
  onClose(): void;
}): ReactNode {
  const { id: roundId, pools } = useRound();
  const add = useMutation(AddParticipantsDocument);
  const update = useMutation(UpdateParticipantDocument);
  const { values, bind, edited } = useFields({
    name: person?.name ?? "",
    email: person?.email ?? "",
    externalId: person?.externalId ?? "",
    pool: person?.pool.name ?? (pools.length > 1 ? "" : (pools[0]?.name ?? "Main")),
  });
  // Each answer is about the details that it was asked of.
  const typed = JSON.stringify(values);
  const [sent, setSent] = useState<string>();
  const [confirmed, setConfirmed] = useState<string>();
  const known = sent === typed && add.errors[0]?.values?.find(({ name }) => name === "name")?.value;

  async function submit(): Promise<void> {
    const details = {
      ...values,
      email: values.email.trim() || null,
      externalId: values.externalId.trim() || null,
    };
    setSent(typed);
    const samePerson = confirmed === typed;
    const saved = person
      ? await update.run({ input: { roundId, participantId: person.id, ...edited(details) } })
      : await add.run({ input: { roundId, participants: [{ ...details, samePerson }] } });
    if (!saved) return;
    onClose();
    toast(person ? "Saved" : `Added ${values.name}`);
  }

  return (
    <FormDialog
      title={person ? "Edit details" : "Add a student"}
      action={person ? "Save" : "Add"}
      mutation={person ? update : add}
      onClose={onClose}
      onSubmit={submit}
    >
      <TextField label="Name" required maxLength={200} autoComplete="off" {...bind("name")} />
      <TextField
        label="Email (optional)"
        inputMode="email"
        autoComplete="off"
        hint="Without one, they need a sign-in link from you."
        {...bind("email")}
      />
      <TextField label="Student id (optional)" autoComplete="off" {...bind("externalId")} />
      <PoolField
        label="Pool"
        required
        hint="Students are matched only within their pool, such as a building or a year. A new name makes a new pool."
        {...bind("pool")}
      />
      {known && (
        <Choice
          label={`This really is ${known}`}
          hint="They get these details in all their rounds, and sign in with them to see what they entered before."
          checked={confirmed === typed}
          onChange={({ target }) => setConfirmed(target.checked ? typed : undefined)}
        />
      )}
    </FormDialog>
  );
}

export function AddParticipant(): ReactNode {
  return (
    <DialogButton label="Add a student" icon="plus">
      {(close) => <ParticipantDialog onClose={close} />}
    </DialogButton>
  );
}
