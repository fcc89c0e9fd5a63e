import type { ReactNode } from "react";
import { useQuery } from "../../api/use-query.js";
import { WhyThisRoomDocument } from "../../generated/office.js";
import { Loaded } from "../../ui/states.js";

/** Why someone has their room, or none. `children` are drawn only with the answer. */
export function Reasons({
  children,
  ...variables
}: {
  id: string;
  participantId: string;
  children?: ReactNode;
}): ReactNode {
  return (
    <Loaded query={useQuery(WhyThisRoomDocument, variables)}>
      {({ run }) => (
        <>
          <ul className="reasons">
            {run?.whyThisRoom.map((sentence) => (
              <li key={sentence}>{sentence}</li>
            ))}
          </ul>
          {children}
        </>
      )}
    </Loaded>
  );
}
