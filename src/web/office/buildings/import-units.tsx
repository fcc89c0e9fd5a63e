import { type ReactNode, useState } from "react";
import { useMutation } from "../../api/use-mutation.js";
import { useQuery } from "../../api/use-query.js";
import {
  type ImportOptionsInput,
  ImportUnitsDocument,
  InventoryPreviewDocument,
} from "../../generated/office.js";
import { RadioGroup } from "../../ui/field.js";
import { plural } from "../../ui/format.js";
import { Notice } from "../../ui/notice.js";
import { toast } from "../../ui/toast.js";
import { DropZone } from "../imports/drop-zone.js";
import { FilePreview } from "../imports/file-preview.js";
import { UNIT_ROLES } from "../imports/mapping.js";
import { useKept } from "../imports/use-kept.js";
import { useWaitingFiles, type WaitingFile } from "../imports/use-uploads.js";
import { LongTable } from "../parts/paged-table.js";
import { Section } from "../parts/section.js";
import { Stats } from "../parts/stats.js";
import { useRound } from "../rounds/round-context.js";
import { UNIT_COLUMNS } from "./units.js";

function Preview({ file }: { file: WaitingFile }): ReactNode {
  const { id: roundId, hasInventory } = useRound();
  const uploadId = file.upload.id;
  const [add, setAdd] = useKept(`add ${uploadId}`, true);
  const apply = useMutation(ImportUnitsDocument, { reload: false });
  const input = { roundId, uploadId, add, options: file.options };
  const query = useQuery(InventoryPreviewDocument, { input }, { pause: apply.busy });
  // The columns stay on screen when a choice is refused, so that it can be taken back.
  const [data, setData] = useState(query.data);
  if (query.data && query.data !== data) setData(query.data);
  const preview = data?.inventoryPreview;

  async function submit(options: ImportOptionsInput): Promise<void> {
    const result = (await apply.run({ input: { ...input, options } }))?.inventory;
    if (!result) return;
    file.onDone(true);
    toast(`Imported ${plural(result.unitCount, "unit")} with ${plural(result.bedCount, "bed")}`);
  }

  const removed = preview?.removedCount ?? 0;
  return (
    <FilePreview
      {...{ file, query, preview, apply }}
      roles={UNIT_ROLES}
      onImport={submit}
      ready={
        <Notice tone={removed > 0 ? "warning" : "success"} title="Ready to import">
          {removed > 0 && `It deletes ${plural(removed, "unit")} that the file does not have.`}
        </Notice>
      }
      figures={
        hasInventory &&
        preview && (
          <>
            {preview.errorCount === 0 && (
              <Stats
                items={[
                  { label: "New units", value: preview.addedCount },
                  { label: "Units changed", value: preview.changedCount },
                ]}
              />
            )}
            <RadioGroup
              label="What about units that the file does not have?"
              value={add ? "keep" : "delete"}
              options={[
                { value: "keep", label: "Keep them" },
                { value: "delete", label: "Delete them" },
              ]}
              onChange={(value) => setAdd(value === "keep")}
            />
          </>
        )
      }
    >
      {preview && preview.sample.length > 0 && (
        <Section
          title="How it was understood"
          description="The first units of the file. Check a few against the original."
        >
          <LongTable label="units of the file" rows={preview.sample} columns={UNIT_COLUMNS} />
        </Section>
      )}
    </FilePreview>
  );
}

export function ImportUnitsPage(): ReactNode {
  const { file, dropZone } = useWaitingFiles(`${useRound().href}/buildings`);
  if (file) return <Preview key={file.upload.id} file={file} />;
  return (
    <Section
      title="Import units"
      description="A row for each unit with its number of beds, or a row for each bed. A building, kind, pool and tags are optional."
    >
      <DropZone
        title="Drop a file here, or choose one"
        only={{ label: "File of units", formats: "CSV or Excel" }}
        {...dropZone}
      />
    </Section>
  );
}
