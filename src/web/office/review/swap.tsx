import { type ReactNode, useState } from "react";
import { useMutation } from "../../api/use-mutation.js";
import { useQuery } from "../../api/use-query.js";
import { type NamedFragment, SwapParticipantsDocument, SwapPreviewDocument } from "../../generated/office.js";
import { Dialog } from "../../ui/dialog.js";
import { Notice } from "../../ui/notice.js";
import { Table } from "../../ui/table.js";
import { BedSwap } from "../beds/bed-effect.js";
import { type Pair, PairPicker } from "../parts/participant-picker.js";
import { Detailed } from "../parts/section.js";
import { useRound } from "../rounds/round-context.js";
import { Consequences, Previewed } from "./consequences.js";
import { ordinal } from "./wording.js";

export function describeRank(rank: number | null, verb = "Got"): string {
  return rank === null ? "Did not name their roommate" : `${verb} their ${ordinal(rank)} choice`;
}

export function describeRoomFit(fit: number | null): ReactNode {
  return fit ?? <span className="muted">Not both answered</span>;
}

function PairSwap({
  runId,
  a,
  b,
  onClose,
}: {
  runId: string;
  a: string;
  b: string;
  onClose(): void;
}): ReactNode {
  const { id: roundId } = useRound();
  const query = useQuery(SwapPreviewDocument, { id: runId, a, b });
  const swap = useMutation(SwapParticipantsDocument);

  return (
    <Previewed change="swap" query={query} onClose={onClose}>
      {({ run }) => {
        if (!run) return null;
        const { rooms, leftOver } = run.preview;
        return (
          <Consequences
            change="swap"
            {...run}
            mutation={swap}
            onSubmit={() => swap.run({ input: { roundId, runId, a, b } })}
            onClose={onClose}
          >
            <Table
              label="Rooms after the swap"
              rows={rooms}
              rowKey={(room) => room.number}
              columns={[
                { heading: "Room", cell: (room) => room.number },
                ...["After the swap", "With"].map((heading, at) => ({
                  heading,
                  cell: ({ ranks }: (typeof rooms)[number]) =>
                    ranks[at] && (
                      <Detailed detail={describeRank(ranks[at].rank, "Would get")}>
                        {ranks[at].participant.name}
                      </Detailed>
                    ),
                })),
                ...(rooms.some(({ fit }) => fit !== null)
                  ? [{ heading: "Fit", cell: ({ fit }: (typeof rooms)[number]) => describeRoomFit(fit) }]
                  : []),
              ]}
            />
            {leftOver && <Notice tone="warning">{leftOver.name} would be left without a roommate.</Notice>}
          </Consequences>
        );
      }}
    </Previewed>
  );
}

export function SwapDialog({
  runId,
  hasInventory,
  person,
  onClose,
}: {
  runId: string;
  hasInventory?: boolean;
  person?: NamedFragment;
  onClose(): void;
}): ReactNode {
  const [pair, setPair] = useState<Pair>([person, undefined]);
  const [a, b] = pair;
  const Effect = hasInventory ? BedSwap : PairSwap;
  return (
    <Dialog wide title="Swap two students" onClose={onClose}>
      <PairPicker pair={pair} onChange={setPair} />
      <div className="dialog-answer" aria-live="polite">
        {a && b ? (
          <Effect key={a.id + b.id} runId={runId} a={a.id} b={b.id} onClose={onClose} />
        ) : (
          <p className="muted">Each takes the other's place. You see the effect before anything changes.</p>
        )}
      </div>
    </Dialog>
  );
}
