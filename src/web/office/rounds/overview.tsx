import type { ReactNode } from "react";
import { Link } from "wouter";
import { useQuery } from "../../api/use-query.js";
import { RoundSetupDocument, type RoundStatus } from "../../generated/office.js";
import { ButtonLink } from "../../ui/button.js";
import { plural } from "../../ui/format.js";
import { Icon } from "../../ui/icon.js";
import { Notice } from "../../ui/notice.js";
import { Card, Facts } from "../../ui/page.js";
import { Capacity } from "../buildings/capacity.js";
import { MailNotices } from "../mail/mail-notices.js";
import { Section } from "../parts/section.js";
import { usePoll } from "../parts/use-poll.js";
import { NextStep } from "./next-step.js";
import { Responses } from "./responses.js";
import { useRound } from "./round-context.js";
import { settingsInWords } from "./round-settings.js";

const STAGES = ["Prepare", "Collect", "Match", "Review", "Publish"];
const STAGE_OF: Record<RoundStatus, number> = {
  DRAFT: 0,
  OPEN: 1,
  SOLVING: 2,
  FAILED: 2,
  REVIEW: 3,
  PUBLISHED: 5,
};

function Stages({ status }: { status: RoundStatus }): ReactNode {
  const current = STAGE_OF[status];
  return (
    <ol className="stages plain-list" aria-label="Stages of the round">
      {STAGES.map((stage, index) => (
        <li
          key={stage}
          className={index < current ? "done" : undefined}
          aria-current={index === current ? "step" : undefined}
        >
          {index < current && <Icon name="check" />}
          {stage}
          {index < current && <span className="visually-hidden">, done</span>}
        </li>
      ))}
    </ol>
  );
}

export function Overview(): ReactNode {
  const round = useRound();
  const setup = useQuery(RoundSetupDocument, { id: round.id }).data?.round;
  const count = (state: "queued" | "retrying" | "failed"): number =>
    round.mailCounts.reduce((sum, kind) => sum + kind[state], 0);
  const undelivered = count("failed") + count("retrying");
  usePoll(round.query, round.status === "OPEN" || count("queued") > 0);
  return (
    <>
      <Stages status={round.status} />
      <NextStep />
      <MailNotices offersInvite />
      {undelivered > 0 && (
        <Notice
          tone="warning"
          title={`${plural(undelivered, "mail")} could not be delivered`}
          action={
            <ButtonLink small href={`${round.href}/mail`}>
              See why
            </ButtonLink>
          }
        />
      )}
      <div className="grid">
        <Responses />
        <Card title="How it is set up">
          <Facts
            items={{
              ...settingsInWords(round),
              Questionnaire: setup && (
                <Link href={`${round.href}/questionnaire`}>
                  {setup.questionnaire ? plural(setup.questionnaire.questions.length, "question") : "None"}
                </Link>
              ),
            }}
          />
        </Card>
      </div>
      {round.hasInventory && (
        <Section title="Beds against students">
          <Capacity detailed />
        </Section>
      )}
    </>
  );
}
