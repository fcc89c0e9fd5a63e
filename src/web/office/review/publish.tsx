import { type ReactNode, useState } from "react";
import { useMutation } from "../../api/use-mutation.js";
import { useQuery } from "../../api/use-query.js";
import {
  type OutdatedFragment,
  PublishEffectDocument,
  type PublishEffectQuery,
  PublishRoundDocument,
  type RunSummaryFragment,
} from "../../generated/office.js";
import { FormDialog } from "../../ui/dialog.js";
import { plural } from "../../ui/format.js";
import { Notice } from "../../ui/notice.js";
import { Loaded } from "../../ui/states.js";
import { toast } from "../../ui/toast.js";
import { Unmet } from "../beds/unmet.js";
import { DialogButton } from "../parts/action.js";
import { useRound } from "../rounds/round-context.js";
import { LostBeds } from "./lost-beds.js";
import { Outdated } from "./outdated.js";
import { describeOutdated } from "./pending.js";
import { describeAudience, describeMail } from "./sentences.js";

interface Props {
  run: RunSummaryFragment & OutdatedFragment;
  leftOverCount: number;
}

function Audience({ run, effect }: Pick<Props, "run"> & { effect: PublishEffectQuery }): ReactNode {
  const { publishedRun, mailsResults, mailDelivery } = useRound();
  const { toldCount = 0, mailedCount = 0 } = effect.run?.changes ?? {};
  const told = publishedRun
    ? describeMail(toldCount, mailedCount)
    : "Those with an email address are also told by mail.";
  const mail = mailDelivery === "SMTP" ? told : "No mail reaches them, as no mail server is set up.";
  const changed = publishedRun && toldCount;
  return (
    <p>
      {describeAudience(run.participantCount, changed)}{" "}
      {changed !== 0 && (mailsResults ? mail : "No mail is sent, as this round's result mail is off.")}
    </p>
  );
}

function PublishDialog({ onClose, ...props }: Props & { onClose(): void }): ReactNode {
  const { id: roundId, publishedRun } = useRound();
  // What is confirmed is the run that was on screen when the question was asked.
  const [{ run, leftOverCount }] = useState(props);
  const publish = useMutation(PublishRoundDocument);
  // Read now, since a colleague's import may not have reached the page. The button waits for it.
  const query = useQuery(PublishEffectDocument, { id: run.id, since: publishedRun?.id ?? run.id });
  const known = query.data?.run ?? run;
  const busy = publish.busy || (!query.data && !query.error);

  async function submit(): Promise<void> {
    if (!(await publish.run({ input: { roundId, runId: run.id } }))) return;
    onClose();
    toast("The rooms are published");
  }

  return (
    <FormDialog
      title="Publish these rooms?"
      action={describeOutdated(known) || query.data?.run?.lost.totalCount ? "Publish anyway" : "Publish"}
      mutation={{ busy, errors: publish.errors }}
      onClose={onClose}
      onSubmit={submit}
    >
      {query.data && <LostBeds effect={query.data} />}
      <Outdated run={known} />
      <Loaded query={query}>{(effect) => <Audience run={run} effect={effect} />}</Loaded>
      {leftOverCount > 0 && (
        <Notice tone="warning">
          {plural(leftOverCount, "student has", "students have")} no {run.hasInventory ? "bed" : "roommate"},
          and will see that.
        </Notice>
      )}
      {run.hasInventory && <Unmet runId={run.id} brief />}
      {!!run.blockingPairCount && (
        <Notice tone="warning">
          {plural(run.blockingPairCount, "pair")} of students would both rather room with each other than as
          placed.
        </Notice>
      )}
      <p>
        <strong>Publishing cannot be undone.</strong> You can still swap students and handle withdrawals
        afterwards.
      </p>
    </FormDialog>
  );
}

export function Publish(props: Props): ReactNode {
  return (
    <DialogButton
      label={useRound().publishedRun ? "Publish the changes" : "Publish"}
      variant={describeOutdated(props.run) ? "secondary" : "primary"}
    >
      {(close) => <PublishDialog {...props} onClose={close} />}
    </DialogButton>
  );
}
