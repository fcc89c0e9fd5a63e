import type { ReactNode } from "react";
import type { ImportPreviewQuery } from "../../generated/office.js";
import { Badge } from "../../ui/badge.js";
import { plural } from "../../ui/format.js";
import { LongTable } from "../parts/paged-table.js";
import { Detailed, Section } from "../parts/section.js";
import { Stats } from "../parts/stats.js";

type Preview = ImportPreviewQuery["importPreview"];

export function Changes({ changes }: Pick<Preview, "changes">): ReactNode {
  const { poolsAdded, participantsUnchanged } = changes;
  const items = [
    { label: "New students", value: changes.participantsAdded },
    { label: "Students updated", value: changes.participantsUpdated },
    { label: "Students unchanged", value: participantsUnchanged },
    { label: "Students withdrawn", value: changes.participantsWithdrawn },
    { label: "New rankings", value: changes.rankingsAdded },
    { label: "Rankings replaced", value: changes.rankingsReplaced },
    { label: "New questions", value: changes.questionsAdded },
    { label: "Students' answers", value: changes.answersChanged },
    { label: "Requests to avoid", value: changes.avoidedAdded },
    { label: "Requests to avoid dropped", value: changes.avoidedDropped },
    { label: "New rules", value: changes.rulesAdded },
    { label: "Students' wishes, needs or priorities", value: changes.housingChanged },
    { label: "New groups", value: changes.groupsAdded },
    {
      label: "New pools",
      value: poolsAdded.length,
      note: poolsAdded.slice(0, 3).join(", ") + (poolsAdded.length > 3 ? "…" : ""),
    },
  ].filter(({ value }) => value > 0);
  return items.length > 0 && <Stats items={items} />;
}

/** What no question covers. */
export function Problems({
  preview,
}: {
  preview: Pick<Preview, "problems" | "errorCount" | "noticeCount">;
}): ReactNode {
  const problems = preview.problems.filter(({ reading }) => !reading);
  if (problems.length === 0) return null;
  const hasErrors = problems.some(({ severity }) => severity === "ERROR");
  const cut =
    preview.problems.length < preview.errorCount + preview.noticeCount ? " Only the first are listed." : "";
  return (
    <Section
      title={hasErrors ? "Problems" : "Notes"}
      description={(hasErrors ? "Only errors stop the import." : "Nothing here stops the import.") + cut}
    >
      <LongTable
        label="problems"
        rows={problems}
        columns={[
          { heading: "Row", secondary: true, cell: ({ row }) => row ?? "File" },
          {
            heading: "Kind",
            cell: ({ severity }) =>
              severity === "ERROR" ? <Badge tone="danger">Error</Badge> : <Badge tone="warning">Note</Badge>,
          },
          { heading: "Problem", cell: ({ message }) => message },
        ]}
      />
    </Section>
  );
}

export function Overwrites({ preview: { overwrites, overwriteCount } }: { preview: Preview }): ReactNode {
  if (overwriteCount === 0) return null;
  const cut =
    overwrites.length < overwriteCount ? ` The first ${overwrites.length.toLocaleString()} are listed.` : "";
  const orNone = (text: string): ReactNode => text || <span className="muted">None</span>;
  return (
    <Section
      title="What would be replaced"
      description={`The import replaces ${plural(overwriteCount, "thing")} that the round holds.${cut}`}
    >
      <LongTable
        label="replacements"
        rows={overwrites}
        columns={[
          { heading: "Row", secondary: true, cell: ({ row }) => row },
          {
            heading: "Student",
            cell: ({ name, kind, question }) => (
              <Detailed detail={question ?? (kind === "POOL" ? "Pool" : "Ranking")}>{name}</Detailed>
            ),
          },
          { heading: "Now", cell: ({ before }) => orNone(before) },
          { heading: "After the import", cell: ({ after }) => orNone(after) },
        ]}
      />
    </Section>
  );
}

export function Sample({ sample }: Pick<Preview, "sample">): ReactNode {
  if (sample.length === 0) return null;
  return (
    <Section
      title="How it was understood"
      description="The first students of the file. Check a few against the original."
    >
      <LongTable
        label="students of the file"
        rows={sample}
        columns={[
          { heading: "Row", secondary: true, cell: ({ row }) => row },
          {
            heading: "Student",
            cell: ({ name, email, externalId, isNew }) => (
              <Detailed detail={[email, externalId].filter(Boolean).join(" · ")}>
                {name} {isNew && <Badge tone="info">New</Badge>}
              </Detailed>
            ),
          },
          { heading: "Pool", secondary: true, cell: ({ pool }) => pool },
          {
            heading: "Ranking, best first",
            cell: ({ tiers }) =>
              tiers?.length ? (
                <span className="small-text">{tiers.map((tier) => tier.join(" = ")).join(" › ")}</span>
              ) : (
                <span className="muted">None</span>
              ),
          },
        ]}
      />
    </Section>
  );
}
