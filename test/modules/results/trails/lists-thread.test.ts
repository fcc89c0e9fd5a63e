import { expect, it } from "vitest";
import { listsOf } from "../../../../src/modules/results/trails/lists-thread.js";
import { buildProblem } from "../../../../src/preferences/build-problem.js";
import { makePool } from "../../../preferences/pools.js";

it.each(["last", "unacceptable"])(
  "shows the very lists that the solver got, with unlisted people %s",
  (unlisted) => {
    // Among them are people who never answered, deal-breakers, and one that is set aside.
    const named = [[1, 5], [0], [5, 3], [], [2], [], [], [], [5], []];
    const people = [...named.keys()];
    const profiles = people.map((person) =>
      [5, 6, 7].includes(person)
        ? null
        : [{ choices: 1 << (person % 3), accepts: null, importance: 2, dealBreaker: person % 4 === 0 }],
    );
    const questions = [{ kind: "SCALE", optionCount: 3, weight: 3 }];
    const pool = { ...makePool(named), questionnaire: { questions, profiles } };
    const settings = { unlisted, objective: "any", seed: 1 };
    const { offsets, choices, ranks } = buildProblem(pool, settings).problem;

    const lists = listsOf(pool, settings, people);

    const shown = lists.map(
      (list) => new Map(Array.from(list.others, (other, at) => [other, list.ranks[at]])),
    );
    const solved = people.map((person) => {
      const start = offsets[person];
      const list = choices.subarray(start, offsets[person + 1]);
      return new Map(Array.from(list, (other, at) => [other, 1 + (ranks?.[start + at] ?? at)]));
    });
    expect(shown).toEqual(solved);
  },
);
