import { type ChangeEvent, useState } from "react";

interface Bound {
  value: string;
  onChange(event: ChangeEvent<{ value: string }>): void;
}

interface Fields<Values> {
  values: Values;
  set(change: Partial<Values>): void;
  /** The props that tie a text field or a select to one value. */
  bind(key: keyof Values): Bound;
  /** Those parts of a mutation's input whose fields were edited here. Sending the rest could undo a colleague's save. */
  edited<Input extends { [Key in keyof Values]?: unknown }>(input: Input): Partial<Input>;
  /** For a form that stays open after saving, so that it does not send those edits again. */
  markSaved(): void;
}

/** A field shows what is `stored`, also as that changes, until it is edited. */
export function useFields<Values extends { [Key in keyof Values]: string }>(stored: Values): Fields<Values> {
  // A saved edit is shown only until what is stored has caught up with it, or moved on.
  const [edits, setEdits] = useState<{ key: keyof Values; value: string; savedOver?: string }[]>([]);
  const live = edits.filter(({ key, savedOver }) => (savedOver ?? stored[key]) === stored[key]);
  if (live.length < edits.length) setEdits(live);
  const values = { ...stored, ...Object.fromEntries(live.map(({ key, value }) => [key, value])) };

  function set(change: Partial<Values>): void {
    const made = (Object.keys(change) as (keyof Values)[]).map((key) => ({ key, value: change[key]! }));
    setEdits((were) => [
      ...were.filter(({ key }) => !(key in change)),
      ...made.filter(({ key, value }) => value !== stored[key]),
    ]);
  }
  return {
    values,
    set,
    bind: (key) => ({
      value: values[key],
      onChange: (event) => set({ [key]: event.target.value } as Partial<Values>),
    }),
    edited(input) {
      const unsaved = live.filter(({ key, savedOver }) => savedOver === undefined && key in input);
      return unsaved.reduce((picked, { key }) => Object.assign(picked, { [key]: input[key] }), {});
    },
    markSaved: () =>
      setEdits((were) =>
        were.map((edit) => (live.includes(edit) ? { ...edit, savedOver: stored[edit.key] } : edit)),
      ),
  };
}
