import type { ReactNode } from "react";
import { isPassing } from "../../api/failure-codes.js";
import type { UserError } from "../../api/use-mutation.js";
import type { Query } from "../../api/use-query.js";
import type { SomePairsFragment, SwapEffectFragment } from "../../generated/office.js";
import { Button } from "../../ui/button.js";
import { listNames, plural } from "../../ui/format.js";
import { Errors, Notice } from "../../ui/notice.js";
import { Loaded } from "../../ui/states.js";
import { toast } from "../../ui/toast.js";

const WORDS = {
  swap: { action: "Swap them", done: "Swapped" },
  move: { action: "Move", done: "Moved" },
};

function namePairs({ totalCount, nodes }: SomePairsFragment): string {
  const more = totalCount - nodes.length;
  return (
    nodes.map(({ members }) => listNames(members)).join("; ") +
    (more > 0 ? `; and ${more.toLocaleString()} more` : "")
  );
}

/** Shows a preview. One that the server refuses is an answer, and no failure to load. */
export function Previewed<Data>({
  change,
  query,
  onClose,
  children,
}: Pick<Props, "change" | "onClose"> & { query: Query<Data>; children(data: Data): ReactNode }): ReactNode {
  const { error } = query;
  if (!error || isPassing(error.code)) return <Loaded query={query}>{children}</Loaded>;
  return (
    <div className="stack">
      <Notice tone="danger" title={`This ${change} cannot be made`}>
        {error.message}
      </Notice>
      <div className="dialog-actions">
        <Button onClick={onClose}>Cancel</Button>
      </div>
    </div>
  );
}

interface Props {
  change: keyof typeof WORDS;
  preview: SwapEffectFragment;
  /** The run's own, before the change. */
  blockingPairCount: number | null;
  hasInventory?: boolean;
  mutation: { busy: boolean; errors: UserError[] };
  /** Resolves to nothing if it was refused. */
  onSubmit(): Promise<unknown>;
  onClose(): void;
  /** The rooms that it makes. */
  children: ReactNode;
}

/** What a swap or a move goes against and does to the blocking pairs, above the button that makes it. */
export function Consequences(props: Props): ReactNode {
  const { change, preview, blockingPairCount, hasInventory, mutation, onSubmit, onClose, children } = props;
  const { allowed, conflicts, blockingPairsMade: made, blockingPairsRemoved: removed } = preview;

  async function submit(): Promise<void> {
    if (!(await onSubmit())) return;
    onClose();
    toast(`${WORDS[change].done}. Students see it once you publish.`);
  }

  return (
    <div className="stack">
      {children}
      {conflicts.length > 0 && (
        <Notice
          tone={allowed ? "warning" : "danger"}
          title={allowed ? "It goes against a student's wishes" : `A rule forbids this ${change}`}
        >
          {conflicts.map(({ explanation }) => (
            <p key={explanation}>{explanation}</p>
          ))}
        </Notice>
      )}
      {/* Only doubles have blocking pairs, so among other units "none" would reassure about nothing. */}
      {(!hasInventory || made.totalCount + removed.totalCount > 0) && (
        <Notice
          tone={made.totalCount > 0 ? "warning" : "success"}
          title={`${plural(preview.blockingPairCount, "blocking pair")} afterwards, ${blockingPairCount?.toLocaleString()} now`}
        >
          {made.totalCount > 0 ? (
            <p>These would then rather room with each other: {namePairs(made)}.</p>
          ) : (
            <p>No new pair would rather room with each other.</p>
          )}
          {removed.totalCount > 0 && <p>No longer blocking: {namePairs(removed)}.</p>}
        </Notice>
      )}
      <Errors errors={mutation.errors} />
      <div className="dialog-actions">
        <Button onClick={onClose}>Cancel</Button>
        {allowed && (
          <Button variant="primary" busy={mutation.busy} onClick={submit}>
            {WORDS[change].action}
          </Button>
        )}
      </div>
    </div>
  );
}
