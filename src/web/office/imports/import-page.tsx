import { type ReactNode, useState } from "react";
import { useQuery } from "../../api/use-query.js";
import { ImportQuestionsDocument } from "../../generated/office.js";
import { Card } from "../../ui/page.js";
import { Loaded } from "../../ui/states.js";
import { Section } from "../parts/section.js";
import { useRound } from "../rounds/round-context.js";
import { DropZone } from "./drop-zone.js";
import { Preview } from "./preview.js";
import { useWaitingFiles, type WaitingFile } from "./use-uploads.js";

function WithQuestions({ file }: { file: WaitingFile }): ReactNode {
  const query = useQuery(ImportQuestionsDocument, { roundId: useRound().id });
  const [data, setData] = useState<typeof query.data>();
  if (query.data && !query.fetching && query.data !== data) setData(query.data);
  if (!data) return <Loaded query={query}>{() => null}</Loaded>;
  const questions = data.round?.questionnaire?.questions ?? [];
  return <Preview file={file} questions={questions} />;
}

export function ImportPage(): ReactNode {
  const { file, dropZone } = useWaitingFiles(useRound().href);
  if (file) return <WithQuestions key={file.upload.id} file={file} />;
  return (
    <Section
      title="Import a file"
      description="Use the file as it came. Its columns are recognised for you, and you can correct them."
    >
      <DropZone title="Drop a file here, or a roster and a survey together" {...dropZone} />
      <div className="grid">
        <Card
          title="A roster"
          description="One row for each student, with a name. An email address lets you invite them. A student id and a pool, such as a building, are optional."
        />
        <Card
          title="A survey export"
          description="From Google Forms, Microsoft Forms, Qualtrics, LimeSurvey or your own sheet. Students, their rankings and their answers are imported together."
        />
      </div>
    </Section>
  );
}
