import type { ReactNode } from "react";
import type { Objective, Publishing, RoundStatus, Unlisted } from "../../generated/office.js";
import { Badge, type Tone } from "../../ui/badge.js";

export type Choices<Value extends string> = Record<Value, { label: string; hint: string }>;

export function asOptions<Value extends string>(
  choices: Choices<Value>,
): { value: Value; label: string; hint: string }[] {
  return (Object.keys(choices) as Value[]).map((value) => ({ value, ...choices[value] }));
}

export const UNLISTED: Choices<Unlisted> = {
  LAST: {
    label: "House everyone",
    hint: "Students who get nobody they named are paired with someone else, by questionnaire fit if there is one.",
  },
  UNACCEPTABLE: {
    label: "Only pair students who named each other",
    hint: "Everyone else is left without a roommate, for the office to place.",
  },
};

export const PUBLISHING: Choices<Publishing> = {
  AFTER_REVIEW: {
    label: "After the office has reviewed them",
    hint: "Students see nothing until an admin publishes.",
  },
  AUTOMATIC: {
    label: "As soon as the rooms are stable",
    hint: "Stable means that no two students who may share a room would both rather room with each other. Any other result waits for review.",
  },
};

export const OBJECTIVES: Choices<Objective> = {
  EGALITARIAN: {
    label: "Best on average",
    hint: "Roommates are as high on each other's lists as they can be, overall.",
  },
  MIN_REGRET: {
    label: "Best for the worst-off",
    hint: "The student who does worst does as well as possible.",
  },
  RANK_MAXIMAL: { label: "Most first choices", hint: "Then the most second choices, and so on." },
  ANY: { label: "The first one found", hint: "Quickest, and exactly what the textbook algorithm gives." },
};

const STATUSES: Record<RoundStatus, [string, Tone]> = {
  DRAFT: ["Draft", "neutral"],
  OPEN: ["Open", "info"],
  SOLVING: ["Matching", "info"],
  REVIEW: ["In review", "warning"],
  PUBLISHED: ["Published", "success"],
  FAILED: ["Matching failed", "danger"],
};

export function StatusBadge({ status }: { status: RoundStatus }): ReactNode {
  const [label, tone] = STATUSES[status];
  return <Badge tone={tone}>{label}</Badge>;
}
