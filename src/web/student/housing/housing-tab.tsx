import { type ReactNode, useEffect } from "react";
import { useLocationProperty } from "wouter/use-browser-location";
import { Notice } from "../../ui/notice.js";
import { Loaded } from "../../ui/states.js";
import type { Round } from "../live-round.js";
import { Group } from "./group.js";
import { Invitation } from "./invitation.js";
import { Kinds } from "./kinds.js";
import { useHousing } from "./use-housing.js";

/** Load it with `lazy`, so that a round of pairs does not. */
export default function HousingTab({ round }: { round: Round }): ReactNode {
  const query = useHousing(round);
  const code = useLocationProperty(() => location.hash.slice(1));
  const { reload } = query;
  // Friends join while the student is away in the chat where they sent the link.
  useEffect(() => {
    addEventListener("focus", reload);
    return () => removeEventListener("focus", reload);
  }, [reload]);
  return (
    <Loaded query={query}>
      {(housing) => (
        <>
          {code && code !== housing.group?.code && (
            <Invitation key={code} roundId={round.id} code={code} housing={housing} />
          )}
          {housing.needs.length > 0 && (
            <Notice title={`Your housing office has noted: ${housing.needs.join(", ")}`}>
              You will only be placed where that is met. No other student sees it.
            </Notice>
          )}
          {/* With another group it is another ranking, to which an earlier refusal does not apply. */}
          {housing.kinds.length > 0 && (
            <Kinds key={housing.group?.code} roundId={round.id} housing={housing} />
          )}
          <Group roundId={round.id} housing={housing} />
        </>
      )}
    </Loaded>
  );
}
