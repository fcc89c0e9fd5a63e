import type { ReactNode } from "react";
import { useMutation } from "../../api/use-mutation.js";
import { useQuery } from "../../api/use-query.js";
import {
  type BedEffectFragment,
  BedSwapPreviewDocument,
  MoveParticipantDocument,
  MovePreviewDocument,
  type PlaceFragment,
  type RoomRowFragment,
  SwapParticipantsDocument,
} from "../../generated/office.js";
import { Notice } from "../../ui/notice.js";
import { namePlace, nameUnit } from "../../ui/place.js";
import { Table } from "../../ui/table.js";
import { Detailed } from "../parts/section.js";
import { Consequences, Previewed } from "../review/consequences.js";
import { ordinal } from "../review/wording.js";
import { useRound } from "../rounds/round-context.js";

export function describePlace(place: PlaceFragment | null): string {
  return place ? namePlace(place) : "No bed";
}

function Occupants({ room }: { room: RoomRowFragment | undefined }): ReactNode {
  if (!room) return <span className="muted">Empty</span>;
  return (
    <Detailed detail={room.fit !== null && `Fit ${room.fit}`}>
      {room.ranks.map(({ participant, rank }) => (
        <div key={participant.id}>
          {participant.name} {rank !== null && <span className="hint">({ordinal(rank)})</span>}
        </div>
      ))}
    </Detailed>
  );
}

function Units({
  preview: { moves, rooms, roomsBefore, leftOver },
}: {
  preview: BedEffectFragment;
}): ReactNode {
  const units = new Map([...roomsBefore, ...rooms].flatMap(({ unit }) => (unit ? [[unit.id, unit]] : [])));
  const of = (all: RoomRowFragment[], id: string) => all.find(({ unit }) => unit?.id === id);
  return (
    <>
      <div>
        {moves.map(({ participant, from, to }) => (
          <p key={participant.id}>
            <strong>{participant.name}</strong>: {describePlace(from)} → {describePlace(to)}
          </p>
        ))}
      </div>
      <Table
        label="Units before and after"
        rows={[...units.values()]}
        rowKey={({ id }) => id}
        columns={[
          { heading: "Unit", cell: (unit) => nameUnit(unit) },
          { heading: "Now", cell: ({ id }) => <Occupants room={of(roomsBefore, id)} /> },
          { heading: "Afterwards", cell: ({ id }) => <Occupants room={of(rooms, id)} /> },
        ]}
      />
      {[...roomsBefore, ...rooms].some(({ ranks }) => ranks.some(({ rank }) => rank !== null)) && (
        <p className="hint">In brackets is the best choice that a student has among their roommates.</p>
      )}
      {leftOver && <Notice tone="warning">{leftOver.name} would be left without a bed.</Notice>}
    </>
  );
}

interface ChangeProps {
  runId: string;
  onClose(): void;
}

export function BedSwap({ runId, a, b, onClose }: ChangeProps & { a: string; b: string }): ReactNode {
  const { id: roundId } = useRound();
  const swap = useMutation(SwapParticipantsDocument);
  return (
    <Previewed change="swap" onClose={onClose} query={useQuery(BedSwapPreviewDocument, { id: runId, a, b })}>
      {({ run }) =>
        run && (
          <Consequences
            change="swap"
            {...run}
            mutation={swap}
            onSubmit={() => swap.run({ input: { roundId, runId, a, b } })}
            onClose={onClose}
            hasInventory
          >
            <Units preview={run.preview} />
          </Consequences>
        )
      }
    </Previewed>
  );
}

export function Move({
  runId,
  move,
  onClose,
}: ChangeProps & { move: { participantId: string; unitId: string; bed: number } }): ReactNode {
  const { id: roundId } = useRound();
  const mutation = useMutation(MoveParticipantDocument);
  return (
    <Previewed change="move" onClose={onClose} query={useQuery(MovePreviewDocument, { id: runId, ...move })}>
      {({ run }) =>
        run && (
          <Consequences
            change="move"
            {...run}
            mutation={mutation}
            onSubmit={() => mutation.run({ input: { roundId, runId, ...move } })}
            onClose={onClose}
            hasInventory
          >
            <Units preview={run.preview} />
          </Consequences>
        )
      }
    </Previewed>
  );
}
