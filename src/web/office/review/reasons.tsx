import { type ReactNode, useState } from "react";
import { useQuery } from "../../api/use-query.js";
import { WhyThisRoomDocument } from "../../generated/office.js";
import { Button } from "../../ui/button.js";
import { Notice } from "../../ui/notice.js";
import { Loaded } from "../../ui/states.js";
import { Segments } from "../../ui/tabs.js";
import { useRound } from "../rounds/round-context.js";
import { isSeen } from "./current.js";

interface Props {
  id: string;
  participantId: string;
  /** Drawn only with the office's answer. */
  children?: ReactNode;
}

function Copy({ text }: { text: string }): ReactNode {
  const [outcome, setOutcome] = useState("");
  async function copy(): Promise<void> {
    try {
      await navigator.clipboard.writeText(text);
      setOutcome("Copied.");
    } catch {
      setOutcome("The browser would not copy it. Select the text and copy that.");
    }
  }
  return (
    <div className="row">
      <Button small icon="copy" onClick={copy}>
        Copy
      </Button>
      <p role="status" className="hint">
        {outcome}
      </p>
    </div>
  );
}

function Answer({ children, ...variables }: Props & { forStudent: boolean }): ReactNode {
  return (
    <Loaded query={useQuery(WhyThisRoomDocument, variables)}>
      {({ run }) => (
        <>
          <ul className="reasons">
            {run?.whyThisRoom.map((sentence) => (
              <li key={sentence}>{sentence}</li>
            ))}
          </ul>
          {variables.forStudent ? <Copy text={run?.whyThisRoom.join("\n") ?? ""} /> : children}
        </>
      )}
    </Loaded>
  );
}

/** Why someone has their room, or none: for the office, or in a version to pass on. */
export function Reasons(props: Props): ReactNode {
  const [reader, setReader] = useState<"office" | "student">("office");
  const round = useRound();
  const forStudent = reader === "student";
  return (
    <>
      <div className="row">
        <Segments<typeof reader>
          label="Version"
          value={reader}
          onChange={setReader}
          options={[
            { value: "office", label: "For the office" },
            { value: "student", label: "To pass on" },
          ]}
        />
      </div>
      {forStudent && !isSeen(round, props) && (
        <Notice tone="warning">Students do not see these rooms.</Notice>
      )}
      {/* Keyed, or the office's answer would stand under "To pass on" while the other loads. */}
      <Answer key={reader} {...props} forStudent={forStudent} />
      <p className="hint">
        {forStudent
          ? "This version holds nothing of anyone else's, so the student or a parent can have it."
          : "This version reveals rankings and rules, so it is not for passing on."}{" "}
        Asking is recorded in the activity log.
      </p>
    </>
  );
}
