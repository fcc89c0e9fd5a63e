import type { ReactNode } from "react";
import { ButtonLink } from "../../ui/button.js";
import { formatDateTime, formatRelative, listNames, plural } from "../../ui/format.js";
import { Icon, type IconName } from "../../ui/icon.js";
import { Unmet } from "../beds/unmet.js";
import { Invite, Remind } from "../mail/send-mail.js";
import { AddParticipant } from "../participants/participant-form.js";
import { useAdmin } from "../parts/use-admin.js";
import { Export } from "../review/export.js";
import { describeOutdated, describePending } from "../review/pending.js";
import { describeOutcome } from "../review/sentences.js";
import { MatchNow } from "./match-now.js";
import { CloseRound, OpenRound, Rematch, Reopen } from "./round-actions.js";
import { type Round, useRound } from "./round-context.js";
import { SolveAgain } from "./solve-again.js";

interface Step {
  icon: IconName | "working";
  title: string;
  text: string;
  actions?: ReactNode;
  failed?: boolean;
}

function beforeClosing(round: Round, admin: boolean): Step {
  const { participantCount, respondedCount } = round.progress;
  const waiting = participantCount - respondedCount;
  if (participantCount === 0) {
    return {
      icon: "people",
      title: "Add your students",
      text: "Drop in a roster, or the export of a survey that you have already run. You see what was understood before anything is saved.",
      actions: admin && (
        <>
          <ButtonLink href={`${round.href}/participants/import`} variant="primary" icon="upload">
            Import a file
          </ButtonLink>
          <AddParticipant />
        </>
      ),
    };
  }
  if (round.status === "DRAFT" && respondedCount > 0) {
    return {
      icon: "play",
      title:
        waiting === 0
          ? "Everyone's responses are here"
          : `The responses of ${respondedCount.toLocaleString()} of ${plural(participantCount, "student")} are here`,
      text:
        waiting === 0
          ? "Match them now, or open the round so that students can sign in and change them."
          : `Match now, or open the round to collect more. Those with no response ${round.unlisted === "LAST" || round.hasInventory ? "are matched too" : "get no roommate"}.`,
      actions: (
        <>
          <MatchNow />
          <OpenRound />
        </>
      ),
    };
  }
  if (round.status === "DRAFT") {
    return {
      icon: "play",
      title: "Open the round",
      text: `${plural(participantCount, "student is", "students are")} enrolled. If you want a questionnaire, set it up first, so that everyone answers the same questions.`,
      actions: admin && (
        <>
          <OpenRound primary />
          <ButtonLink href={`${round.href}/participants/import`} icon="upload">
            Import a form's export
          </ButtonLink>
        </>
      ),
    };
  }
  const deadline = round.closesAt
    ? `The round closes by itself ${formatRelative(round.closesAt)}, on ${formatDateTime(round.closesAt)}.`
    : "There is no deadline, so close the round when you are ready.";
  if (waiting === 0) {
    return {
      icon: "check",
      title: "Everyone has responded",
      text: deadline,
      actions: <CloseRound primary />,
    };
  }
  const invited = round.mailCounts.some(({ kind }) => kind === "INVITATION");
  if (!invited && respondedCount === 0) {
    return {
      icon: "mail",
      title: "Invite your students",
      text: `Each gets a mail with a link that signs them in. ${deadline}`,
      actions: (
        <>
          <Invite primary />
          <CloseRound />
        </>
      ),
    };
  }
  return {
    icon: "clock",
    title: `Waiting for ${plural(waiting, "student")}`,
    text: deadline,
    actions: (
      <>
        {invited ? <Remind primary /> : <Invite primary />}
        <CloseRound />
      </>
    ),
  };
}

/** What stands between the latest run and publication, if anything does. */
function obstacle({ run, status, hasInventory }: Round): Step | undefined {
  if (!run || status === "OPEN") return undefined;
  if (run.status === "QUEUED" || run.status === "RUNNING") {
    return {
      icon: "working",
      title:
        run.kind === "SOLVE"
          ? `Matching ${plural(run.participantCount, "student")}`
          : "Working out the change",
      text: `${run.stage ?? "Waiting for its turn"}… You can leave this page: the work goes on.`,
    };
  }
  if (run.status === "FAILED") {
    return {
      icon: "alert",
      failed: true,
      title: run.kind === "SOLVE" ? "Matching did not finish" : "The change did not go through",
      text: `${run.failure ?? ""} Nothing is lost, and students have seen nothing of it.`,
      actions:
        status === "FAILED" ? (
          <>
            <SolveAgain primary />
            <Reopen />
          </>
        ) : (
          <Rematch primary />
        ),
    };
  }
  const pending = describePending(run);
  if (pending.length === 0) return undefined;
  return {
    icon: "swap",
    title: `Rematch those who need a ${hasInventory ? "bed" : "roommate"}`,
    text: `Since these rooms were made, ${listNames(pending.map((name) => ({ name })))}. ${hasInventory ? "Rematching fills free beds, and moves only those who cannot stay where they are." : "Rematching leaves every other room alone."}`,
    actions: (
      <>
        <Rematch primary />
        {status === "REVIEW" && <SolveAgain />}
      </>
    ),
  };
}

function afterMatching({ href, run, publishedRun, status }: Round): Step {
  const outdated = run && status === "REVIEW" && describeOutdated(run);
  if (outdated) {
    return {
      icon: "alert",
      title: "The rooms are out of date",
      text: `Since they were made, ${outdated}. Match again to take that in. Students see nothing yet.`,
      actions: (
        <>
          <SolveAgain primary />
          <ButtonLink href={`${href}/review`}>Review the rooms</ButtonLink>
        </>
      ),
    };
  }
  if (run?.matchesPublished) {
    return {
      icon: "home",
      title: `Students can see their ${run.hasInventory ? "rooms" : "roommates"}`,
      text: "Export the rooms for your housing system. If someone withdraws or arrives late, record it under Participants, and you will be asked to rematch.",
      actions: (
        <>
          <Export run={run} primary />
          <ButtonLink href={`${href}/review`}>See the rooms</ButtonLink>
        </>
      ),
    };
  }
  return {
    icon: "list",
    title: publishedRun ? "Review the changes, then publish them" : "Review the rooms, then publish them",
    text: publishedRun
      ? `Students still see the rooms of run ${publishedRun.number}.`
      : run?.hasInventory
        ? `The rooms are ready. ${describeOutcome(run)} The review shows anyone without a bed, and students see nothing yet.`
        : run?.blockingPairCount
          ? `The rooms are ready, but ${plural(run.blockingPairCount, "pair")} would rather room with each other. The review says who and why.`
          : "The rooms are ready, and no two students who may share a room would both rather be together. Students see nothing yet.",
    actions: (
      <ButtonLink href={`${href}/review`} variant="primary">
        Review the rooms
      </ButtonLink>
    ),
  };
}

function StepCard({ icon, title, text, actions, failed }: Step): ReactNode {
  return (
    <section className={`card next-step ${failed ? "failed" : ""}`}>
      <span className="emblem">
        {icon === "working" ? <span className="spinner" /> : <Icon name={icon} />}
      </span>
      <div className="stack tight" aria-live="polite">
        <h2>{title}</h2>
        <p className="muted prose">{text}</p>
      </div>
      <div className="row">{actions}</div>
    </section>
  );
}

/** The one thing to do now, in whatever state the round is. */
export function NextStep(): ReactNode {
  const round = useRound();
  const admin = useAdmin();
  const collecting = round.status === "DRAFT" || round.status === "OPEN";
  const waiting = round.status === "REVIEW" && round.run?.hasInventory && round.run;
  return (
    <>
      <StepCard {...(collecting ? beforeClosing(round, admin) : (obstacle(round) ?? afterMatching(round)))} />
      {waiting && <Unmet key={waiting.id} runId={waiting.id} brief />}
    </>
  );
}

/** A withdrawal or a late arrival reaches students only after a rematch and a publication. This asks for each. */
export function Unfinished(): ReactNode {
  const round = useRound();
  const { run, publishedRun } = round;
  const step = obstacle(round) ?? (publishedRun && !run?.matchesPublished && afterMatching(round));
  return step && <StepCard {...step} />;
}

export function Obstacle(): ReactNode {
  const step = obstacle(useRound());
  return step && <StepCard {...step} />;
}
