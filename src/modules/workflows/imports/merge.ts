import type { ImportReading } from "../../../formats/import-types.js";
import { counted, listed, type Problems, quote } from "../../../formats/problems.js";
import { possible, type Readings } from "../../../formats/readings.js";
import { digest, type Facts, type Said } from "../../intake/participants/file-records.js";
import type { LastFiles } from "./last-files.js";

const KEPT = "changed-since";
const ALL = "both-changed";
/** With more open conflicts than this, the one answer for all of them is asked first. */
const MANY = 5;

export interface Subject {
  position: number;
  name: string;
  planned: { row: number | null };
}

/** Something in which the file and the round differ. */
export interface Difference<Field extends keyof Facts> {
  field: Field;
  /** For people, such as "the ranking". */
  what: string;
  now: Facts[Field] | undefined;
  given: Facts[Field];
  same(one: Facts[Field], other: Facts[Field]): boolean;
  worded(value: Facts[Field]): string;
  /** What the round took from an earlier file, where that can differ from what the file said. */
  takenFrom?(said: Said): Facts[Field] | undefined;
  /** If no file has given it for this person: whether the round's value is nobody's work. */
  isUnset?: boolean;
  /** The file gives none, which for a row that is new is no change. */
  isBlank?: boolean;
  /** The round's first file that gives it replaces it unasked, as a roster does an address. */
  corrects?: boolean;
}

interface Conflict {
  field: string;
  evidence: string;
  question?: string;
  labels: { round: string; file: string };
  assume?: "round" | "file" | undefined;
}

/** The three-way merge of the last file, this one and the round. Each method says whether the file's version is taken. */
export class Merge {
  /** The fields whose stored values its questions show. */
  readonly shown = new Set<string>();
  private readonly kept: string[] = [];
  private readonly conflicts = { all: 0, unanswered: 0 };

  constructor(
    readonly files: LastFiles,
    readonly form: string,
    readonly readings: Readings,
    readonly problems: Problems,
  ) {}

  /** What the last export of this form said, or else the last file that gave the field. */
  last(position: number, field: keyof Facts): Said | undefined {
    const said = this.files.of(position)?.said.filter((one) => one[field] !== undefined);
    return said?.find(({ form }) => form === this.form) ?? said?.[0];
  }

  takes<Field extends keyof Facts>(person: Subject, difference: Difference<Field>): boolean {
    const { field, what, now, given, same, worded, takenFrom } = difference;
    const record = this.files.of(person.position);
    const last = this.last(person.position, field);
    const valueIn = (said: Said): Facts[Field] => (said as Partial<Facts>)[field] as Facts[Field];
    const isAsLeftBy = (said: Said): boolean =>
      now !== undefined && same(now, takenFrom?.(said) ?? valueIn(said));
    const isFirstFile = !last && !record?.earlier && !this.files.hasGiven(field);
    if (last) {
      if (isAsLeftBy(last)) return true;
      if (same(given, valueIn(last))) return this.undoes(`${what} of ${quote(person.name)}`);
      if (isAsLeftBy(record!.said.find((said) => valueIn(said) !== undefined)!)) return true;
    } else if (now === undefined || difference.isUnset || (isFirstFile && difference.corrects)) return true;
    else if (difference.isBlank && !isFirstFile) return false;

    const cause = last
      ? "has changed both in the file and in the round since the last import"
      : "differs from the round's, which may be newer";
    return this.asks(person, {
      field,
      evidence: `${what} of ${quote(person.name)} ${cause}.`,
      labels: {
        round: `Keep the round's: ${(now !== undefined && worded(now)) || "none"}`,
        file: `Take the file's: ${worded(given) || "none"}`,
      },
      assume: isFirstFile ? "file" : undefined,
    });
  }

  /** For a change in the round where the file is as it was. Unless the admin says otherwise, it stays. */
  undoes(change: string): boolean {
    this.kept.push(change);
    return this.readings.answerTo(KEPT) === "file";
  }

  asks(
    { position, planned }: Subject,
    { field, evidence, question = "Which counts?", labels, assume }: Conflict,
  ): boolean {
    // With both versions in the key, an answer never settles a change that was made after it was given.
    const key = `both:${position}:${digest([field, labels])}`;
    const forAll = this.readings.answerTo(ALL);
    this.shown.add(field);
    this.conflicts.all++;
    if (!assume && this.readings.answerTo(key) === undefined) this.conflicts.unanswered++;
    const answer = this.readings.settle({
      key,
      code: "CHANGED_SINCE",
      place: { row: planned.row },
      evidence,
      question,
      answers: possible(labels),
      assume: forAll === "round" || forAll === "file" ? forAll : assume,
    });
    return answer === "file";
  }

  /** All its questions, after asking those that cover many people. */
  finish(): ImportReading[] {
    const { kept, conflicts, readings } = this;
    if (kept.length > 0) {
      readings.settle({
        key: KEPT,
        code: "CHANGED_SINCE",
        evidence: `The round has ${counted(kept.length, "change")} where the file is as it was: ${listed(kept, 10)}.`,
        question: "Keep what was changed since the last import?",
        answers: possible({ round: "Yes, keep it", file: "No, go back to what the file says" }),
        assume: "round",
      });
    }
    if (conflicts.all > 1) {
      readings.settle({
        key: ALL,
        code: "CHANGED_SINCE",
        evidence: `The file and the round each have a version of their own in ${counted(conflicts.all, "place")}.`,
        question: "Settle them all at once?",
        answers: possible({ each: "No, one by one", round: "Keep the round's", file: "Take the file's" }),
        assume: conflicts.unanswered > MANY ? undefined : "each",
      });
    }
    return readings.list().sort((a, b) => Number(b.key === ALL) - Number(a.key === ALL));
  }
}

export function sameList<T>(one: readonly T[], other: readonly T[]): boolean {
  return one.length === other.length && one.every((item, at) => item === other[at]);
}

export function sameSet<T>(one: readonly T[], other: readonly T[]): boolean {
  return sameList(one.toSorted(), other.toSorted());
}
