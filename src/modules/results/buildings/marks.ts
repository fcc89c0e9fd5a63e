import type { OpenRun } from "../runs/stored-run.js";

/** No name can hold it, since names have no control characters. */
export const MARK = "\0";

/** Stands for the name of a participant, given their id, or of a unit, given its number. */
export function mark(idOrNumber: string | number): string {
  return `${MARK}${idOrNumber}${MARK}`;
}

/** Stands for the clause that says who keeps these two participants apart. */
export function apartMark(a: string, b: string): string {
  return mark(`${a} ${b}`);
}

export interface Marks {
  person(person: number): string;
  people(people: readonly number[]): string;
  apart(a: number, b: number): string;
  unit(unit: number): string;
  kind(kind: number): string;
}

export const LIST = new Intl.ListFormat("en-GB");

/** A thread knows no names, so its sentences hold marks, which `spellOut` replaces. */
export function marksFor({ names, round }: OpenRun): Marks {
  const person = (index: number): string => (names.ids[index] ? mark(names.ids[index]) : "nobody");
  return {
    person,
    people: (people) => LIST.format(people.map(person)),
    apart: (a, b) => apartMark(names.ids[a]!, names.ids[b]!),
    unit: (unit) => mark(round.housing.units[unit]!.number),
    kind: (kind) => (names.kinds[kind] ? `"${names.kinds[kind]}"` : "a unit that has no kind"),
  };
}
