import { type ReactNode, useState } from "react";
import { useMutation } from "../../api/use-mutation.js";
import { useQuery } from "../../api/use-query.js";
import {
  ExportAuditBundleDocument,
  ExportBuildingListsDocument,
  ExportRoomsDocument,
  RunBuildingsDocument,
  RunFreshnessDocument,
  type RunSummaryFragment,
} from "../../generated/office.js";
import { FormDialog } from "../../ui/dialog.js";
import { Choice, RadioGroup } from "../../ui/field.js";
import { listNames } from "../../ui/format.js";
import { Notice } from "../../ui/notice.js";
import { toast } from "../../ui/toast.js";
import { BuildingFilter } from "../buildings/building-filter.js";
import { DialogButton } from "../parts/action.js";
import { saveFile } from "../parts/save-file.js";
import { useRound } from "../rounds/round-context.js";
import { asOptions, type Choices } from "../rounds/wording.js";
import { isSeen } from "./current.js";
import { Outdated } from "./outdated.js";
import { describePending } from "./pending.js";

const FORMATS: Choices<"XLSX" | "CSV" | "BUNDLE"> = {
  XLSX: { label: "Excel workbook", hint: "A row for each student, with their room and roommate." },
  CSV: { label: "CSV", hint: "The same rows, for a housing system." },
  BUNDLE: {
    label: "Audit bundle",
    hint: "Everything that an outsider needs to check this result, everyone's rankings included.",
  },
};

const BED_FORMATS: Choices<keyof typeof FORMATS | "LISTS"> = {
  XLSX: { label: FORMATS.XLSX.label, hint: "A row for each bed, with its building, unit and student." },
  CSV: FORMATS.CSV,
  LISTS: {
    label: "Lists to print",
    hint: "A page to open and print, with each building on sheets of its own, and then those with no bed.",
  },
  BUNDLE: FORMATS.BUNDLE,
};

/** Read when the dialog opens, since a colleague's change may not have reached the page. */
function Freshness({ runId }: { runId: string }): ReactNode {
  const run = useQuery(RunFreshnessDocument, { id: runId }).data?.run;
  if (!run) return null;
  const pending = describePending(run);
  return (
    <>
      {pending.length > 0 && (
        <Notice tone="warning" title="These rooms leave out later changes">
          Since they were made, {listNames(pending.map((name) => ({ name })))}.
        </Notice>
      )}
      <Outdated run={run} />
    </>
  );
}

function BuildingField({
  runId,
  value,
  onChange,
}: {
  runId: string;
  value: string | null;
  onChange(building: string | null): void;
}): ReactNode {
  const buildings = useQuery(RunBuildingsDocument, { id: runId }).data?.run?.buildings ?? [];
  return <BuildingFilter names={buildings.map(({ name }) => name)} value={value} onChange={onChange} />;
}

function ExportDialog({ run, onClose }: { run: RunSummaryFragment; onClose(): void }): ReactNode {
  const round = useRound();
  const { publishedRun } = round;
  const [format, setFormat] = useState<keyof typeof BED_FORMATS>("XLSX");
  const [building, setBuilding] = useState<string | null>(null);
  const [pseudonymous, setPseudonymous] = useState(true);
  const rooms = useMutation(ExportRoomsDocument, { reload: false });
  const lists = useMutation(ExportBuildingListsDocument, { reload: false });
  const bundle = useMutation(ExportAuditBundleDocument, { reload: false });

  async function submit(): Promise<void> {
    const runId = run.id;
    const payload = await (format === "BUNDLE"
      ? bundle.run({ input: { runId, pseudonymous } })
      : format === "LISTS"
        ? lists.run({ input: { runId, building } })
        : rooms.run({ input: { runId, format } }));
    if (!payload?.file) return;
    onClose();
    toast(saveFile(payload.file));
  }

  return (
    <FormDialog
      title={`Export run ${run.number}`}
      action="Download"
      mutation={{ XLSX: rooms, CSV: rooms, LISTS: lists, BUNDLE: bundle }[format]}
      onClose={onClose}
      onSubmit={submit}
    >
      {!isSeen(round, run) && (
        <Notice tone="warning">
          {publishedRun
            ? `Students see the rooms of run ${publishedRun.number}, not these.`
            : "These rooms are not published yet."}
        </Notice>
      )}
      <Freshness runId={run.id} />
      <RadioGroup<typeof format>
        label="Format"
        value={format}
        onChange={setFormat}
        options={run.hasInventory ? asOptions(BED_FORMATS) : asOptions(FORMATS)}
      />
      {format === "LISTS" && <BuildingField runId={run.id} value={building} onChange={setBuilding} />}
      {format === "BUNDLE" && (
        <Choice
          label="Replace names with numbers"
          checked={pseudonymous}
          onChange={({ target }) => setPseudonymous(target.checked)}
        />
      )}
      <p className="hint">Exports are recorded in the activity log.</p>
    </FormDialog>
  );
}

export function Export({ run, primary }: { run: RunSummaryFragment; primary?: boolean }): ReactNode {
  return (
    <DialogButton anyStaff label="Export" icon="download" variant={primary ? "primary" : "secondary"}>
      {(close) => <ExportDialog run={run} onClose={close} />}
    </DialogButton>
  );
}
