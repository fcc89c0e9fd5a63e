import { type ReactNode, useEffect, useRef, useState } from "react";
import { Route, Switch, useLocation } from "wouter";
import { dataChanged } from "../../api/client.js";
import { useQuery, useSubscription } from "../../api/use-query.js";
import {
  type OfficeRoundFragment,
  OfficeRoundPageDocument,
  OfficeRoundUpdatedDocument,
} from "../../generated/office.js";
import { NotFound } from "../../shell/not-found.js";
import { Badge } from "../../ui/badge.js";
import { Page, useTitle } from "../../ui/page.js";
import { EmptyState, ErrorState, Loading } from "../../ui/states.js";
import { type Tab, Tabs } from "../../ui/tabs.js";
import { BuildingsPage } from "../buildings/buildings-page.js";
import { ImportUnitsPage } from "../buildings/import-units.js";
import { ImportPage } from "../imports/import-page.js";
import { MailPage } from "../mail/mail-page.js";
import { ParticipantPage } from "../participants/participant-page.js";
import { ParticipantsPage } from "../participants/participants-page.js";
import { useAdmin } from "../parts/use-admin.js";
import { ComparePage } from "../plans/compare-page.js";
import { QuestionnairePage } from "../questionnaire/questionnaire-page.js";
import { AlgorithmPage } from "../review/algorithm-page.js";
import { ReviewPage } from "../review/review-page.js";
import { RunPage, RunsPage } from "../review/runs-page.js";
import { RulesPage } from "../rules/rules-page.js";
import { Unfinished } from "./next-step.js";
import { Overview } from "./overview.js";
import { type Round, RoundContext } from "./round-context.js";
import { RoundSettings } from "./round-settings.js";
import { StatusBadge } from "./wording.js";

const BACK = { href: "/", label: "Rounds" };

/** Events that come closer together than this, as from a program's loop, cause one reading. */
const SETTLE_MS = 150;

/**
 * Has everything on screen read again after each change, since most show in no field of the event. The first event
 * is only the state at subscribing.
 */
function useFollow(id: string, shown: OfficeRoundFragment | null | undefined): void {
  const event = useSubscription(OfficeRoundUpdatedDocument, { id }, { pause: !shown }).data?.roundUpdated;
  const latest = useRef(shown);
  const first = useRef(event);
  useEffect(() => {
    latest.current = shown;
  });
  useEffect(() => {
    first.current ??= event;
    if (!event || (event === first.current && JSON.stringify(event) === JSON.stringify(latest.current)))
      return;
    const timer = setTimeout(dataChanged.send, SETTLE_MS);
    return () => clearTimeout(timer);
  }, [event]);
}

function tabsOf({ href, run, progress, hasInventory }: Round, path: string): Tab[] {
  const buildings = { href: `${href}/buildings`, label: "Buildings" };
  return [
    { href, label: "Overview" },
    { href: `${href}/participants`, label: "Participants", count: progress.participantCount },
    ...(hasInventory || path.startsWith(buildings.href) ? [buildings] : []),
    { href: `${href}/questionnaire`, label: "Questionnaire" },
    { href: `${href}/rules`, label: "Rules" },
    { href: `${href}/mail`, label: "Mail" },
    ...(run
      ? [
          { href: `${href}/review`, label: "Review" },
          { href: `${href}/algorithm`, label: "Algorithm" },
          { href: `${href}/runs`, label: "Runs" },
        ]
      : []),
    { href: `${href}/settings`, label: "Settings" },
  ];
}

function Frame({ round, children }: { round: Round; children: ReactNode }): ReactNode {
  const [path] = useLocation();
  const tabs = tabsOf(round, path);
  const current = tabs.findLast(({ href }) => path.startsWith(href));
  // The page sets its own title first, and this one then says which tab it is.
  useTitle(`${current?.label} · ${round.name}`);
  const badges = (
    <>
      <StatusBadge status={round.status} />
      {!useAdmin() && <Badge>Read-only</Badge>}
    </>
  );
  return (
    <Page title={round.name} badge={badges} back={BACK}>
      <Tabs label="This round" tabs={tabs} />
      {children}
    </Page>
  );
}

export function RoundPage({ id }: { id: string }): ReactNode {
  const admin = useAdmin();
  const query = useQuery(OfficeRoundPageDocument, { id });
  // A failed refresh must not take the page away, and with it whatever is being typed.
  const [data, setData] = useState(query.data);
  if (query.data && !query.error && query.data !== data) setData(query.data);
  useFollow(id, data?.round);

  const failure = query.error && <ErrorState error={query.error} onRetry={dataChanged.send} />;

  if (!data)
    return failure ? (
      <Page title="Round" back={BACK}>
        {failure}
      </Page>
    ) : (
      <Loading />
    );
  if (!data.round) return <NotFound what="round" />;

  const href = `/rounds/${id}`;
  const round = { ...data.round, href, mailDelivery: data.mailDelivery, query } as Round;
  return (
    <RoundContext value={round}>
      <Frame round={round}>
        {failure}
        <Route path={`${href}/participants/*?`} component={Unfinished} />
        <Route path={`${href}/rules`} component={Unfinished} />
        <Route path={`${href}/buildings`} component={Unfinished} />
        <Switch>
          <Route path={href} component={Overview} />
          <Route path={`${href}/participants`} component={ParticipantsPage} />
          {admin && <Route path={`${href}/participants/import`} component={ImportPage} />}
          <Route path={`${href}/participants/:id`}>
            {(params) => <ParticipantPage key={params.id} id={params.id} />}
          </Route>
          <Route path={`${href}/buildings`} component={BuildingsPage} />
          {admin && <Route path={`${href}/buildings/import`} component={ImportUnitsPage} />}
          <Route path={`${href}/questionnaire`} component={QuestionnairePage} />
          <Route path={`${href}/rules`} component={RulesPage} />
          <Route path={`${href}/mail`} component={MailPage} />
          <Route path={`${href}/review`} component={ReviewPage} />
          <Route path={`${href}/algorithm`} component={AlgorithmPage} />
          <Route path={`${href}/runs`} component={RunsPage} />
          <Route path={`${href}/runs/compare`} component={ComparePage} />
          <Route path={`${href}/runs/:id`}>{(params) => <RunPage key={params.id} id={params.id} />}</Route>
          <Route path={`${href}/settings`} component={RoundSettings} />
          <Route>
            <EmptyState icon="search" title="This round has no such page" />
          </Route>
        </Switch>
      </Frame>
    </RoundContext>
  );
}
