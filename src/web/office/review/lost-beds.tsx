import type { ReactNode } from "react";
import { useQuery } from "../../api/use-query.js";
import { PublishEffectDocument, type PublishEffectQuery } from "../../generated/office.js";
import { plural } from "../../ui/format.js";
import { Notice } from "../../ui/notice.js";
import { Loaded } from "../../ui/states.js";

/** The residents whom publishing would leave without a bed. */
export function LostBeds({ effect }: { effect: PublishEffectQuery }): ReactNode {
  const { totalCount = 0, nodes = [] } = effect.run?.lost ?? {};
  return (
    totalCount > 0 && (
      <Notice tone="danger" title={`Publishing would leave ${plural(totalCount, "resident")} without a bed`}>
        {nodes.map(({ participant, explanation }) => (
          <p key={participant.id}>{explanation ?? `${participant.name} has no bed in these rooms.`}</p>
        ))}
        {totalCount > nodes.length && <p>And {(totalCount - nodes.length).toLocaleString()} more.</p>}
      </Notice>
    )
  );
}

export function LostBedsSince(variables: { id: string; since: string }): ReactNode {
  const query = useQuery(PublishEffectDocument, variables);
  return (
    (query.data || query.error) && <Loaded query={query}>{(effect) => <LostBeds effect={effect} />}</Loaded>
  );
}
