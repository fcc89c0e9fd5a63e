import { quote } from "../problems.js";
import { keyOf, possible } from "../readings.js";
import type { Response } from "../source.js";
import type { Context } from "./identify.js";
import { fold, meansNothing } from "./keys.js";

/**
 * Of the people with a row's name, those whose row it can be, going by its other details.
 * Namesakes get another name, such as "Robin Vale (F)", by which answers and later files tell them apart.
 */
export function amongNamesakes(
  people: readonly number[],
  response: Response,
  earlierOf: (person: number) => Response | undefined,
  { directory, readings, traits }: Context,
): readonly number[] {
  const { name, cells } = response;
  if (!cells || traits.length === 0 || people.length > 50) return people;
  const called = (detail: string): string => `${name} (${detail})`;
  const told =
    people.length < 2
      ? []
      : people.filter((person) =>
          traits.some(({ index }) => directory.people[person]!.aliases?.includes(called(cells[index] ?? ""))),
        );
  return (told.length === 1 && !earlierOf(told[0]!) ? told : people).filter((person) => {
    const earlier = earlierOf(person);
    const sharesKey = (earlier?.email && response.email) || (earlier?.externalId && response.externalId);
    if (!earlier?.cells || sharesKey) return true;
    const differing = traits
      .map(({ index, title }) => ({ title, before: earlier.cells![index] ?? "", now: cells[index] ?? "" }))
      .find(({ before, now }) => !meansNothing(before) && !meansNothing(now) && fold(before) !== fold(now));
    if (!differing) return true;
    const { title, before, now } = differing;
    const answer = readings.settle({
      key: keyOf("shared", name, before, now),
      code: "CONFLICTING_IDENTITY",
      place: { row: response.row },
      evidence: `${quote(name)} is also in row ${earlier.row}, but column ${title} has ${quote(before)} there and ${quote(now)} here.`,
      question: "Are they two people?",
      answers: possible({ two: "Two people", same: "One person, whose later row counts" }),
    });
    if (answer === "same") return true;
    directory.update(person, { aliases: [called(before)] });
    response.aliases = [...(response.aliases ?? []), called(now)];
    return false;
  });
}
