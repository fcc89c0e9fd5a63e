import type {
  DateOrder,
  GivenAnswer,
  ImportOptions,
  ImportPlan,
  PairRule,
  PlannedPerson,
  TablePlan,
} from "./import-types.js";
import { Directory } from "./people/directory.js";
import { type Context, identify, newcomerKeys } from "./people/identify.js";
import { nameKey } from "./people/keys.js";
import { joinRows, latestResponse } from "./people/latest-response.js";
import { labelParties, lockParties, partiesOf } from "./people/parties.js";
import { Resolver } from "./people/resolve.js";
import { FileError, listed, Problems, quote, StoppedToAsk } from "./problems.js";
import { readSource } from "./read-source.js";
import { keyOf, Readings } from "./readings.js";
import { emptyLayout, type Identity, type Response, type Source } from "./source.js";
import { byPool, countPeople, describePeople } from "./summary.js";
import { possibleOrders } from "./table/timestamps.js";

const SKIP_UNKNOWN = "unknown-names";

/**
 * Reads a roster, rankings or questionnaire answers, and says what importing them would mean.
 * It changes nothing, and bad input never makes it throw: every fault is in the plan's `problems`.
 */
export async function planImport(bytes: Uint8Array, options: ImportOptions = {}): Promise<ImportPlan> {
  const problems = new Problems(options.advice);
  // These options are answers too, and are remembered as such.
  const general = {
    [SKIP_UNKNOWN]: options.skipUnknown === undefined ? undefined : options.skipUnknown ? "skip" : "ask",
    "date-order": options.dateOrder,
  };
  const given = [
    ...Object.entries(general).flatMap(([key, value]) => (value ? { key, value } : [])),
    ...(options.answers ?? []),
  ];
  const readings = new Readings(problems, given, options.remembered);
  const layout = emptyLayout();
  const plan: Omit<ImportPlan, keyof TablePlan> = {
    shape: null,
    read: { people: 0, pools: 0, wishes: 0, apart: 0, groups: 0 },
    leftOut: [],
    offers: [],
    questions: [],
    skipsUnknown: false,
    people: [],
    pairs: { excluded: [], forbidden: [], locked: [] },
  };
  try {
    const directory = new Directory(options.known);
    const source = await readSource(bytes, { options, known: directory, problems, readings, layout });
    const { responses, pairs, leftOut = [], traits = [], ...found } = source;
    Object.assign(plan, found);
    const { admitUnknown = false } = options;
    const skipUnknown = readings.answerTo(SKIP_UNKNOWN) === "skip" && !admitUnknown;
    const context = {
      directory,
      problems,
      readings,
      admitUnknown,
      skipUnknown,
      traits,
      merging: options.merging ?? false,
      leftOut: new Directory(leftOut),
    };
    Object.assign(plan, { skipsUnknown: skipUnknown }, planPeople(source, context, options));
    warnAboutPeople(plan, options, problems);
    layout.learnt = [
      ...layout.learnt,
      ...leftOut.flatMap(keepOut),
      ...given.filter(({ key }) => readings.asked.has(key)),
    ];
  } catch (error) {
    if (error instanceof FileError) problems.error(error.code, error.place, error.message);
    else if (!(error instanceof StoppedToAsk)) throw error;
  }
  const summary = plan.people.length > 0 ? describePeople(plan.read) : "";
  return { ...layout, ...plan, summary, readings: readings.list(), ...problems.summary() };
}

function warnAboutPeople(
  { people, leftOut }: Pick<ImportPlan, "people" | "leftOut">,
  { known }: ImportOptions,
  problems: Problems,
): void {
  if (leftOut.length > people.length) {
    const text = `${leftOut.length} rows are left out as taking no part, and only ${people.length} people are read.`;
    problems.notice("LOOKS_WRONG", {}, text);
  }
  // A later file may hold just one more of a large pool.
  if (known?.length || people.length < 6) return;
  const lone = [...byPool(people)]
    .filter(([pool, count]) => pool && count === 1)
    .map(([pool]) => quote(pool));
  if (lone.length > 0)
    problems.notice(
      "LOOKS_WRONG",
      {},
      `Only one person is in ${lone.length > 1 ? "each of the pools" : "the pool"} ${listed(lone)}, and can have no roommate.`,
    );
}

/** Someone whom one file leaves out gets no bed through their response, or a mention, in the next. */
function keepOut(person: Identity): GivenAnswer[] {
  const { name, email, externalId, aliases = [] } = person;
  const mentions = [name, email, externalId, ...aliases]
    .filter(Boolean)
    .map((text) => keyOf("name", nameKey(text)));
  return [...newcomerKeys(person), ...mentions].map((key) => ({ key, value: "skip" }));
}

function planPeople(
  source: Source,
  context: Context,
  options: ImportOptions,
): Pick<ImportPlan, "people" | "pairs" | "leftOut" | "read"> {
  const { directory, problems } = context;
  const knownCount = directory.people.length;
  const groups = identify(source.responses, context);

  const leftOut = (source.leftOut ?? []).map(({ name, email, externalId, row }) => {
    const keyed = new Set([...directory.byId(externalId), ...directory.byEmail(email)]);
    const [person, other] = externalId || email ? keyed : directory.byName(name);
    const isKnown = person !== undefined && person < knownCount && !groups.has(person);
    if (isKnown && (other !== undefined || !context.merging)) {
      const who = other === undefined ? "is on the roster" : "fits several people on the roster";
      const text = `${quote(directory.people[person]!.name)} is marked as taking no part, but ${who}, and keeps their place until they are withdrawn.`;
      problems.notice("SKIPPED_ROW", {}, text);
    }
    return { name, email, externalId, row, known: isKnown && other === undefined ? person : null };
  });

  let orders: DateOrder[] | undefined = options.dateOrder && [options.dateOrder];
  const counted = [...groups].map(([person, rows]): [number, Response] => {
    const responses = source.shape === "LONG" ? joinRows(rows) : rows;
    if (responses.length === 1) return [person, responses[0]!];

    orders ??= possibleOrders(source.responses.map(({ time }) => time));
    const latest = latestResponse(directory.people[person]!.name, responses, orders, context);
    directory.update(person, { pool: latest.pool });
    return [person, latest];
  });

  // The plan numbers people as they come up: respondents, then those who are only named.
  const order = [...groups.keys()];
  const places: number[] = [];
  for (const [place, person] of order.entries()) places[person] = place;
  const placeOf = (person: number): number => (places[person] ??= order.push(person) - 1);

  const resolver = new Resolver(context);
  const said = counted.map(([person, { row, choices, avoids, answers, details }]) => ({
    row,
    details,
    tiers: choices && resolver.tiers(person, choices).map((tier) => tier.map(placeOf)),
    avoids: resolver.avoids(person, avoids)?.map(placeOf),
    answers,
  }));
  const bound = counted.flatMap(([person, { shares }]) =>
    shares
      ? resolver.others(person, shares).map((other): [number, number] => [placeOf(person), placeOf(other)])
      : [],
  );
  const pairsOf = (rule: PairRule): [number, number][] =>
    (source.pairs?.[rule] ?? []).flatMap((names): [number, number][] => {
      const [a, b] = names.map((text) => resolver.person(text, { text }, `"${rule}"`, "rule"));
      return a === undefined || b === undefined ? [] : [[placeOf(a), placeOf(b)]];
    });
  const pairs = { excluded: pairsOf("excluded"), forbidden: pairsOf("forbidden"), locked: pairsOf("locked") };
  resolver.finish();

  const people = order.map((person, place): PlannedPerson => {
    const { name, email = null, externalId = null, pool = null, aliases } = directory.people[person]!;
    const { row = null, tiers = null, avoids = null, answers = null, details } = said[place] ?? {};
    const known = person < knownCount ? person : null;
    const claims = (groups.get(person) ?? []).map(({ row, name, email, externalId, pool }) => ({
      row,
      name,
      email,
      externalId,
      pool,
    }));
    return { known, name, email, externalId, pool, aliases, details, claims, row, tiers, avoids, answers };
  });
  const hasLabels = Boolean(options.forRooms) && people.some(({ details }) => details?.GROUP);
  const parties = hasLabels || bound.length > 0 ? partiesOf(people, bound, hasLabels) : [];
  if (options.forRooms) labelParties(people, parties);
  const groupCount = parties.length + pairs.locked.length;
  if (!options.forRooms) pairs.locked = pairs.locked.concat(lockParties(people, parties, problems));
  const apart = people.flatMap(({ avoids }, a) => avoids?.map((b) => [a, b] as const) ?? []);
  const read = countPeople(people, [...apart, ...pairs.excluded, ...pairs.forbidden], groupCount);
  return { people, pairs, leftOut, read };
}
