import { packQuestionnaire, unpackQuestionnaire } from "../../../formats/run/frozen-pool.js";
import { defineThread } from "../../../platform/thread.js";
import { eraseAnswers } from "../../../preferences/erase-answers.js";

/** Rewrites one input's frozen answers without those of the person at `index`. */
export const eraseThread = defineThread(
  import.meta.url,
  ({ answers, poolSize, index }: { answers: Uint8Array; poolSize: number; index: number }) => {
    const { questionnaire } = eraseAnswers({ questionnaire: unpackQuestionnaire(answers, poolSize) }, index);
    return packQuestionnaire(questionnaire) as Uint8Array<ArrayBuffer>;
  },
);
