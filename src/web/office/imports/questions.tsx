import { type ReactNode, useId, useState } from "react";
import type { ImportPreviewQuery } from "../../generated/office.js";
import { Badge } from "../../ui/badge.js";
import { Button } from "../../ui/button.js";
import { Choice, TextField } from "../../ui/field.js";
import { Form } from "../../ui/form.js";
import { plural } from "../../ui/format.js";
import { Section } from "../parts/section.js";

export type Reading = ImportPreviewQuery["importPreview"]["readings"][number];

const AT_FIRST = 12;

interface QuestionProps {
  reading: Reading;
  /** What was pressed here, which the preview may not show yet. */
  given: string | undefined;
  onAnswer(key: string, value: string): void;
}

function Question({ reading, given, onAnswer }: QuestionProps): ReactNode {
  const { key, certainty, question, evidence, answers, count, picksPerson } = reading;
  const id = useId();
  const [typed, setTyped] = useState<string>();
  const answer = given ?? reading.answer;
  const isTyped = answer && !answers.some(({ value }) => value === answer);
  return (
    <fieldset className="card import-question" aria-labelledby={`${id}-about ${id}`}>
      <div className="row">
        <strong id={id}>{question}</strong>
        {certainty === "OPEN" && <Badge tone="warning">Needs an answer</Badge>}
        {certainty === "ASSUMED" && <Badge tone="info">Assumed</Badge>}
      </div>
      <p id={`${id}-about`} className="muted anywhere">
        {evidence}
        {count > 1 && ` It comes up ${count.toLocaleString()} times.`}
      </p>
      <div className="row">
        {[...answers, ...(isTyped && certainty === "SURE" ? [{ value: answer, label: answer }] : [])].map(
          ({ value, label }) => (
            <Button
              key={value}
              small
              variant={value === answer ? "primary" : "secondary"}
              aria-pressed={value === answer}
              onClick={() => onAnswer(key, value)}
            >
              {label}
            </Button>
          ),
        )}
        {picksPerson && typed === undefined && (
          <Button small onClick={() => setTyped("")}>
            Someone else…
          </Button>
        )}
      </div>
      {typed !== undefined && (
        <Form onSubmit={() => onAnswer(key, typed.trim())}>
          <TextField
            label="Their name, email address or student id"
            autoFocus
            required
            value={typed}
            error={
              isTyped && certainty === "OPEN" && answer === typed.trim()
                ? "That is not exactly one student of the round or the file."
                : undefined
            }
            onChange={({ target }) => setTyped(target.value)}
          />
          <div className="row">
            <Button small type="submit">
              Use this student
            </Button>
          </div>
        </Form>
      )}
    </fieldset>
  );
}

interface QuestionsProps extends Pick<QuestionProps, "onAnswer"> {
  readings: Reading[];
  answers: Record<string, string>;
  unknownNames?: ReactNode;
}

export function Questions({ readings, answers, onAnswer, unknownNames }: QuestionsProps): ReactNode {
  const [most, setMost] = useState(AT_FIRST);
  // An answered question keeps its place, so that nothing moves under the pointer. Those answered for an earlier file come last.
  const [order] = useState(() => new Map<string, number>());
  for (const { key } of readings) if (!order.has(key)) order.set(key, order.size);
  const isEarlier = ({ key, certainty }: Reading): boolean => certainty === "SURE" && !(key in answers);
  const sorted = readings.toSorted((a, b) => order.get(a.key)! - order.get(b.key)!);
  const [current, earlier] = [sorted.filter((reading) => !isEarlier(reading)), sorted.filter(isEarlier)];
  if (readings.length === 0 && !unknownNames) return null;
  const show = (reading: Reading): ReactNode => (
    <Question key={reading.key} reading={reading} given={answers[reading.key]} onAnswer={onAnswer} />
  );
  return (
    <Section
      title="Questions about the file"
      description="The round remembers your answers for the next version of this file."
    >
      {current.slice(0, most).map(show)}
      {current.length > most && (
        <div className="row">
          <Button onClick={() => setMost(most + 50)}>
            Show more ({plural(current.length - most, "question")} left)
          </Button>
        </div>
      )}
      {unknownNames}
      {earlier.length > 0 && (
        <details className="card disclosure">
          <summary>{plural(earlier.length, "question")} settled by an earlier import</summary>
          <div className="stack">{earlier.slice(0, 100).map(show)}</div>
        </details>
      )}
    </Section>
  );
}

export interface UnknownChoice {
  skipUnknown?: boolean;
  admitUnknown?: boolean;
}

/** One answer for every unknown name that has none of its own. */
export function UnknownNames({
  chosen,
  onChange,
}: {
  chosen: UnknownChoice;
  onChange(chosen: UnknownChoice): void;
}): ReactNode {
  return (
    <div className="card stack tight">
      <Choice
        label="Skip all unknown names"
        hint="They are left out of the lists that name them, and get no room. A name that you corrected still counts."
        checked={chosen.skipUnknown ?? false}
        onChange={({ target }) => onChange({ skipUnknown: target.checked })}
      />
      <Choice
        label="Enrol people who are named but unknown"
        hint="They join with no ranking. Correct misspelt names first, or each becomes a student."
        checked={chosen.admitUnknown ?? false}
        onChange={({ target }) => onChange({ skipUnknown: false, admitUnknown: target.checked })}
      />
    </div>
  );
}
