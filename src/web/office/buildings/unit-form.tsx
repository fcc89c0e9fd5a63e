import { type ComponentProps, type ReactNode, useId, useState } from "react";
import { useMutation } from "../../api/use-mutation.js";
import {
  AddUnitsDocument,
  RemoveUnitsDocument,
  type UnitRowFragment,
  UpdateUnitsDocument,
} from "../../generated/office.js";
import { Button } from "../../ui/button.js";
import { FormDialog } from "../../ui/dialog.js";
import { Choice, TextField } from "../../ui/field.js";
import { nameUnit } from "../../ui/place.js";
import { toast } from "../../ui/toast.js";
import { useFields } from "../parts/use-fields.js";
import { useRound } from "../rounds/round-context.js";
import { splitList } from "./lists.js";

type Input = ComponentProps<"input">;

/** Free text, since units may be entered before the roster has made the pools. */
export function PoolField(input: Input): ReactNode {
  const id = useId();
  return (
    <>
      <TextField
        label="Pool (optional)"
        hint="Without one, a unit takes whichever one pool needs it."
        list={id}
        maxLength={200}
        {...input}
      />
      <datalist id={id}>
        {useRound().pools.map(({ name }) => (
          <option key={name} value={name} />
        ))}
      </datalist>
    </>
  );
}

export function KindField(input: Input): ReactNode {
  return (
    <TextField
      label="Kind (optional)"
      hint="What students rank, such as North Hall double."
      maxLength={200}
      {...input}
    />
  );
}

export function TagsField(input: Input): ReactNode {
  return (
    <TextField label="Needs met (optional)" hint="Tags with commas between: step-free, quiet." {...input} />
  );
}

/** Adds a unit, or edits or deletes the one given. */
export function UnitDialog({ unit, onClose }: { unit?: UnitRowFragment; onClose(): void }): ReactNode {
  const { id: roundId, run } = useRound();
  const add = useMutation(AddUnitsDocument);
  const update = useMutation(UpdateUnitsDocument);
  const remove = useMutation(RemoveUnitsDocument);
  const [deleting, setDeleting] = useState(false);
  const { values, set, bind, edited } = useFields({
    building: unit?.building ?? "",
    name: unit?.name ?? "",
    beds: String(unit?.beds ?? 2),
    bedLabels: unit?.bedLabels.join(", ") ?? "",
    kind: unit?.kind ?? "",
    pool: unit?.pool ?? "",
    tags: unit?.tags.join(", ") ?? "",
    offline: String(unit?.offline ?? false),
  });

  function finish(worked: unknown, words: string): void {
    if (!worked) return;
    onClose();
    toast(words);
  }

  async function save(): Promise<void> {
    const details = {
      name: values.name,
      beds: Number(values.beds),
      building: values.building || null,
      kind: values.kind || null,
      pool: values.pool || null,
      bedLabels: splitList(values.bedLabels),
      tags: splitList(values.tags),
      offline: values.offline === "true",
    };
    if (unit)
      finish(await update.run({ input: { roundId, unitIds: [unit.id], ...edited(details) } }), "Unit saved");
    else finish(await add.run({ input: { roundId, units: [details] } }), "Unit added");
  }

  if (unit && deleting) {
    const input = { roundId, unitIds: [unit.id] };
    return (
      <FormDialog
        key="delete"
        title={`Delete ${nameUnit(unit)}?`}
        action="Delete"
        danger
        mutation={remove}
        onClose={onClose}
        onSubmit={async () => finish(await remove.run({ input }), "Unit deleted")}
      >
        <p>
          If it is only out of use for now, take it offline instead.{" "}
          {run && "Anyone in it stays there until you rematch."}
        </p>
      </FormDialog>
    );
  }
  return (
    <FormDialog
      wide
      title={unit ? `Edit ${nameUnit(unit)}` : "Add a unit"}
      action={unit ? "Save" : "Add"}
      mutation={unit ? update : add}
      onClose={onClose}
      onSubmit={save}
    >
      <div className="field-row">
        <TextField label="Name" placeholder="101" required maxLength={200} {...bind("name")} />
        <TextField label="Building (optional)" maxLength={200} {...bind("building")} />
        <TextField label="Beds" type="number" required min={1} max={64} {...bind("beds")} />
        <TextField label="Bed labels (optional)" hint="One for each bed: A, B." {...bind("bedLabels")} />
        <KindField {...bind("kind")} />
        <PoolField {...bind("pool")} />
      </div>
      <TagsField {...bind("tags")} />
      <div className="row spread">
        <Choice
          label="Offline"
          hint="Nobody is placed in it."
          checked={values.offline === "true"}
          onChange={({ target }) => set({ offline: String(target.checked) })}
        />
        {unit && (
          <Button small icon="trash" onClick={() => setDeleting(true)}>
            Delete this unit
          </Button>
        )}
      </div>
    </FormDialog>
  );
}
