import { packQuestionnaire, unpackQuestionnaire } from "../../../formats/run/frozen-pool.js";
import type { RunInput } from "../../../generated/prisma/client.js";
import { defineThread } from "../../../platform/thread.js";
import { eraseAnswers } from "../../../preferences/erase-answers.js";
import { positionsIn } from "../../results/runs/stored-run.js";

/** By id, the frozen answers of those inputs that hold a position, without that person's. */
export const eraseThread = defineThread(
  import.meta.url,
  ({ inputs, position }: { inputs: Pick<RunInput, "id" | "steps" | "answers">[]; position: number }) =>
    inputs.flatMap(({ id, steps, answers }) => {
      const index = positionsIn(steps).indexOf(position);
      if (index < 0) return [];
      const { questionnaire } = eraseAnswers(
        { questionnaire: unpackQuestionnaire(answers!, steps.length) },
        index,
      );
      return [[id, packQuestionnaire(questionnaire) as Uint8Array<ArrayBuffer>] as const];
    }),
);
