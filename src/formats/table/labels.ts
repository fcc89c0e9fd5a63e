import { fold, looseKey, meansNothing } from "../people/keys.js";
import { editDistance } from "../people/suggester.js";
import { counted, listed, type Place, quote } from "../problems.js";
import { keyOf, possible } from "../readings.js";
import type { FileContext } from "../source.js";
import { sexOf } from "./pools.js";

// The labels of pools and groups, each held against the others.

type Context = Pick<FileContext, "options" | "readings">;

/** The label that each of the file's labels is read as; "" for none. */
export type Relabel = (label: string) => string;

interface Label {
  text: string;
  count: number;
  place: Place;
  /** The label that it turned out to be a spelling of. */
  into?: Label;
}

/** Past this many labels, only their punctuation is compared. */
const MOST_COMPARED = 2000;
const MOST_ASKED = 200;
/** A label with more members than this is hardly a group of roommates. */
export const LIKELY_GROUP = 8;

type Labelled = readonly (readonly [label: string, row: number | null])[];

class Labels {
  private readonly written = new Map<string, Label>();
  private readonly folded = new Map<string, Label>();

  constructor(items: Labelled) {
    for (const [text, row] of items) {
      if (!text) continue;
      let label = this.written.get(text);
      if (!label) {
        label = this.folded.get(fold(text)) ?? { text, count: 0, place: { row } };
        this.folded.set(fold(text), label);
        this.written.set(text, label);
      }
      label.count++;
    }
  }

  /** Those that are still their own, the commonest first. */
  get all(): Label[] {
    return [...this.folded.values()]
      .filter(({ into, text }) => !into && text)
      .sort((a, b) => b.count - a.count);
  }

  readonly relabel: Relabel = (text) => {
    let label = this.written.get(text);
    while (label?.into) label = label.into;
    return label?.text ?? text;
  };
}

function merge(label: Label, into: Label): void {
  label.into = into;
  into.count += label.count;
}

/** Without accents, spaces and punctuation, apart from what parts two numbers or grades them. */
function bare(text: string): string {
  return (
    looseKey(text)
      .replace(/(?<=\d)[^\p{L}\p{N}]+(?=\d)/gu, "_")
      .replace(/[^\p{L}\p{N}\p{M}\p{So}_+<>]/gu, "") || text
  );
}

/** A slip in one long word. "Group A" and "Group B" are meant to differ. */
function isSlip(one: string[], other: string[]): boolean {
  if (one.length !== other.length) return false;
  const [at, more] = [...one.keys()].filter((i) => one[i] !== other[i]);
  if (at === undefined || more !== undefined) return false;
  const [a, b] = [one[at]!, other[at]!];
  return (
    Math.max(a.length, b.length) > 3 && !/\d/.test(a + b) && !/^[ivx]+$/.test(a) && editDistance(a, b, 1) <= 1
  );
}

function settleSpellings(labels: Labels, noun: "pool" | "group", { readings }: Context): void {
  const { all } = labels;
  const byBare = new Map<string, Label>();
  const words = new Map(
    all.length > MOST_COMPARED ? [] : all.map((label) => [label, looseKey(label.text).split(" ")]),
  );
  let asked = 0;
  for (const [at, label] of all.entries()) {
    const key = bare(label.text);
    const twin = byBare.get(key);
    const isNear = (other: Label): boolean =>
      !other.into &&
      ((noun === "pool" && sexOf(label.text) !== undefined && sexOf(label.text) === sexOf(other.text)) ||
        isSlip(words.get(label)!, words.get(other)!));
    const isCompared = words.size > 0 && (noun === "pool" || label.count === 1) && asked++ < MOST_ASKED;
    const other = twin ?? (isCompared ? all.slice(0, at).find(isNear) : undefined);
    if (!twin) byBare.set(key, label);
    if (!other) continue;
    const answer = readings.settle({
      key: keyOf(noun === "pool" ? "same-pool" : "label", label.text, other.text),
      code: twin ? "ASSUMPTION" : "BAD_DETAIL",
      place: label.place,
      evidence: `${quote(label.text)}, in ${counted(label.count, "row")}, is much like ${quote(other.text)}, in ${other.count}.`,
      question: `Are they one ${noun}?`,
      answers: possible({ one: `Yes, one ${noun}`, two: `No, two ${noun}s` }),
      assume: twin ? "one" : undefined,
    });
    if (answer !== "two") merge(label, other);
  }
}

/** Settles pools that are spelt in two ways, and those that the other side, people or units, calls something else. */
export function settlePools(items: Labelled, others: "rooms" | "people", context: Context): Relabel {
  const labels = new Labels(items);
  settleSpellings(labels, "pool", context);
  const { all } = labels;
  const theirs = context.options.pools ?? [];
  const [own, known] = [new Set(all.map(({ text }) => fold(text))), new Set(theirs.map(fold))];
  const spare = theirs.filter((pool) => !own.has(fold(pool))).slice(0, 50);
  for (const label of spare.length > 0 ? all.filter(({ text }) => !known.has(fold(text))).slice(0, 50) : []) {
    const isLike = (pool: string): number =>
      Number(sexOf(pool) !== undefined && sexOf(pool) === sexOf(label.text));
    const answer = context.readings.settle({
      key: keyOf("pool-of", others, label.text),
      code: "BAD_DETAIL",
      place: label.place,
      evidence: `none of the ${others} have the pool ${quote(label.text)}. They have ${listed(theirs.map(quote), 10)}.`,
      question: `Which pool is ${quote(label.text)}?`,
      answers: [
        ...theirs
          .slice(0, 50)
          .sort((a, b) => isLike(b) - isLike(a))
          .map((pool) => ({ value: pool, label: `The same as ${quote(pool)}` })),
        { value: "(own)", label: "A pool of its own" },
      ],
    });
    if (answer !== undefined && answer !== "(own)") label.text = answer;
  }
  return labels.relabel;
}

/** Settles groups that are spelt in two ways, a label that may mean "none", and groups of one. */
export function settleGroups(items: Labelled, context: Context): Relabel {
  const { readings } = context;
  const labels = new Labels(items.filter(([text]) => !meansNothing(text)));
  settleSpellings(labels, "group", context);
  const { all } = labels;
  // A file that leaves cells blank for those with no group needs no other word for that.
  const hasBlanks = items.some(([text]) => meansNothing(text));
  for (const label of all.filter(({ text }, at) => at === 0 || text === "0")) {
    const { text, count, place } = label;
    const isLargest = label === all[0] && count > (all[1]?.count ?? 0);
    const isZero = text === "0" && count > 1;
    if (!isZero && !(isLargest && count > 2 && (count >= items.length / 2 || count > 2 * LIKELY_GROUP)))
      continue;
    const isGroup = hasBlanks && count <= LIKELY_GROUP && !isZero;
    const answer = readings.settle({
      key: keyOf("label", text),
      code: "BAD_DETAIL",
      place,
      evidence: `${count} of the ${items.length} rows have the group ${quote(text)}.`,
      question: "Does that mean no group?",
      answers: possible({ none: "Yes, they are in no group", group: "No, they must all share" }),
      assume: isGroup ? "group" : isZero && isLargest ? "none" : undefined,
    });
    if (answer !== "group") label.text = "";
  }
  const lone = labels.all.filter(({ count }) => count === 1);
  for (const label of lone.slice(0, MOST_ASKED)) {
    if (label.count > 1) continue;
    const others = [...lone.slice(0, 6), ...all.slice(0, 6)].filter(
      (other) => other !== label && !other.into && other.text,
    );
    const named = (value: string): Label | undefined =>
      all.find((other) => other !== label && !other.into && fold(other.text) === fold(value));
    const answer = readings.settle({
      key: keyOf("label", "lone", label.text),
      code: "BAD_DETAIL",
      place: label.place,
      evidence: `no other row has the group ${quote(label.text)}.`,
      question: "Is it part of another?",
      answers: [
        { value: "(none)", label: "No, it binds nobody" },
        ...[...new Set(others)].slice(0, 5).map(({ text }) => ({ value: text, label: `Of ${quote(text)}` })),
      ],
      accepts: (value) => named(value) !== undefined,
      assume: "(none)",
    });
    const other = answer === undefined || answer === "(none)" ? undefined : named(answer);
    if (other) merge(label, other);
  }
  return (text) => (meansNothing(text) ? "" : labels.relabel(text));
}
