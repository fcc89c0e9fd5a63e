import type { DateOrder } from "../import-types.js";
import { quote } from "../problems.js";
import { possible } from "../readings.js";
import type { ReadContext, Response } from "../source.js";
import { parseTime } from "../table/timestamps.js";

/** The latest of one person's responses. An unclear date is an error only if it changes which that is. */
export function latestResponse(
  name: string,
  responses: readonly Response[],
  orders: readonly DateOrder[],
  { problems, readings }: Pick<ReadContext, "problems" | "readings">,
): Response {
  const winners = orders.map((order) => byTime(responses, order));
  const winner = winners[0] ?? responses.at(-1)!;
  const unit = problems.unit.toLowerCase();
  const rows = responses.slice(0, 10).flatMap(({ row }) => row ?? []);
  const where = rows.length > 0 ? ` (${unit}s ${rows.join(", ")})` : "";
  const repeated = `${quote(name)} appears ${responses.length} times${where}`;
  if (winners.some((other) => other !== winners[0])) {
    const order = readings.settle({
      key: "date-order",
      code: "AMBIGUOUS_DATE",
      place: { row: winner.row },
      evidence: `${repeated}, and the dates decide which is latest.`,
      question: `Does ${quote(winner.time)} start with the day or the month?`,
      answers: possible({ DMY: "The day", MDY: "The month" }),
      suggestions: ["DMY", "MDY"],
      remedy: "dateOrder",
    });
    if (order) return latestResponse(name, responses, [order as DateOrder], { problems, readings });
  } else {
    const reason = winners[0] ? "The latest counts." : "With no times to compare, the last counts.";
    const told = winner.email || winner.externalId;
    const advice = told ? "" : " If these are different people, give each an email or id.";
    problems.notice("REPEATED_RESPONSE", winner, `${repeated}. ${reason}${advice}`);
  }
  return winner;
}

function byTime(responses: readonly Response[], order: DateOrder): Response | undefined {
  let winner: Response | undefined;
  let latest = Number.NEGATIVE_INFINITY;
  for (const response of responses) {
    const time = parseTime(response.time, order);
    if (time === undefined) return undefined;
    if (time >= latest) [winner, latest] = [response, time];
  }
  return winner;
}

/** Joins the rows of a table with one row a choice. First choices made at different times start new responses. */
export function joinRows(rows: readonly Response[]): Response[] {
  const starts = rows.filter(({ choices }) => choices?.[0]?.rank === 1);
  if (new Set(starts.map(({ time }) => time)).size < 2) return [join(rows)];
  const sittings = new Map<string, Response[]>();
  for (const row of rows) if (!sittings.get(row.time)?.push(row)) sittings.set(row.time, [row]);
  const isWhole = (sitting: Response[]): boolean => sitting.some(({ choices }) => choices?.[0]?.rank === 1);
  return [...sittings.values()].every(isWhole) ? [...sittings.values()].map(join) : [join(rows)];
}

function join(responses: readonly Response[]): Response {
  const first = responses[0]!;
  return {
    ...first,
    choices: first.choices && responses.flatMap(({ choices }) => choices ?? []),
    avoids: responses.some(({ avoids }) => avoids) ? responses.flatMap(({ avoids }) => avoids ?? []) : null,
    shares: first.shares && responses.flatMap(({ shares }) => shares ?? []),
    answers: responses.findLast(({ answers }) => answers?.length)?.answers ?? first.answers,
  };
}
