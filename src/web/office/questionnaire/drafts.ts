import { useState } from "react";
import type { QuestionFieldsFragment, QuestionInput } from "../../generated/office.js";

/** A question as it is typed: its options are lines of one text. */
export interface Draft extends Omit<QuestionFieldsFragment, "options"> {
  lines: string;
  reworded?: boolean;
}

export function toDraft({ key, text, kind, weight, options }: QuestionFieldsFragment): Draft {
  return { key, text, kind, weight, lines: options.join("\n") };
}

export function toInput({ lines, ...question }: Draft): QuestionInput & { options: string[] } {
  return {
    ...question,
    options: lines
      .split("\n")
      .map((line) => line.trim())
      .filter(Boolean),
  };
}

/** Answers follow a question's key, so a new question must never get that of a deleted one. */
export function blankDraft(): Draft {
  return {
    key: `q-${Math.random().toString(36).slice(2, 10)}`,
    text: "",
    kind: "SCALE",
    weight: 3,
    lines: "",
  };
}

/** Questions that are being edited, and the stored ones that they started from. */
export interface Editing {
  drafts: Draft[];
  base: Draft[];
  revision: string;
}

const unsaved = new Map<string, Editing>();
addEventListener("beforeunload", (event) => unsaved.size > 0 && event.preventDefault());

/** A round's unsaved questions, if it has any. They outlive a visit to another page. */
export function useEditing(roundId: string): [Editing | undefined, (editing: Editing | undefined) => void] {
  const [editing, setEditing] = useState(unsaved.get(roundId));
  return [
    editing,
    (next) => {
      if (next) unsaved.set(roundId, next);
      else unsaved.delete(roundId);
      setEditing(next);
    },
  ];
}
