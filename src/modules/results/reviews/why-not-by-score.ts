import type { Score } from "../../../allocator/types.js";
import type { WhyNot } from "../../../generated/graphql.js";
import type { Joining } from "../../../housing/try-joining.js";

const MEASURED: Record<keyof Score, string> = {
  housed: "the number of people with a bed",
  firstChoicePairs: "the number of mutual first choices who share",
  withFriend: "the number of people who share with someone they named",
  rankPoints: "how highly people ranked their roommates",
  affinity: "how well roommates' answers fit",
};

/** What joining two people would do to the score. `freeBed` says where the mover would go if nobody has to leave. */
export function describeJoining(
  { mover, displaced, measure, gains }: Joining,
  pair: [number, number],
  nameOf: (person: number) => string,
  freeBed: string,
): WhyNot {
  const step = displaced === undefined ? `take ${freeBed}` : `trade places with ${nameOf(displaced)}`;
  const effect = measure
    ? `${gains ? "raise" : "lower"} ${MEASURED[measure]}, and with it the score`
    : "leave the score as it is";
  return {
    reason: gains ? "COULD_JOIN" : "SCORE",
    explanation: `The best single step that joins ${pair.map(nameOf).join(" and ")} is for ${nameOf(mover)} to ${step}. That would ${effect}.`,
  };
}
