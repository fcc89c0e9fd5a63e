import { authorize } from "../../ground/access/permissions.js";
import { recordReading } from "../../ground/activity/record-reading.js";
import type { Context } from "../../ground/api/context.js";
import { loadParticipants } from "../participants/loaders.js";
import { findRulesAbout } from "./rules.sql.js";

/** Who keeps two people apart, as a clause for staff. A run does not store that, so it comes from today's rules. */
export async function whyApart(context: Context, a: string, b: string): Promise<string> {
  const { tenantId } = authorize(context, "read others' rankings");
  const people = await loadParticipants(context, [a, b]);
  const rules = (await context.app.db.inTenant(tenantId, (tx) => findRulesAbout(tx, [a]))).filter(
    ({ firstId, secondId }) => firstId === b || secondId === b,
  );
  const [asker, second] = people.filter(({ id }) =>
    rules.some(({ kind, firstId }) => kind === "AVOIDED" && firstId === id),
  );
  const causes: string[] = [];
  if (rules.some(({ kind }) => kind === "NEVER_TOGETHER"))
    causes.push("a rule of the office keeps them apart");
  if (asker) {
    await recordReading(context, "readAvoided", asker.roundId);
    const avoided = people.find((person) => person !== asker)!;
    causes.push(
      second ? "each is on the other's avoid list" : `${avoided.name} is on ${asker.name}'s avoid list`,
    );
  }
  return (
    causes.join(", and ") ||
    "these rooms were made under an office rule or an avoid list that has since been removed"
  );
}
