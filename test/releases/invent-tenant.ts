import { expect } from "vitest";
import { importFile } from "../modules/workflows/imports/importing.js";
import { fullRound } from "../support/full-round.js";
import { housingRound, unitsOf } from "../support/housing.js";
import { closeAndSettle, readRound, settled, solvedRound, TEXTBOOK } from "../support/rounds.js";

/** Fills a tenant with one of everything that is stored. Returns a run with an inventory. */
export async function inventTenant(admin) {
  const textbook = await solvedRound(admin, TEXTBOOK, { publishing: "AFTER_REVIEW" });
  await admin.mutate("solveRound", { roundId: textbook.roundId, method: "SCORE" });
  await settled(admin, textbook.roundId);

  const open = await fullRound(admin, "open", "OPEN");
  await admin.mutate("setMailNotes", { roundId: open.roundId, invitationNote: "Hello", resultNote: "Bye" });
  await importFile(admin, open.roundId, "Name,Choice 1,Zorp roommate\nK open,L open,Ann open", {
    answers: [{ key: "people:zorp-roommate", value: "avoid" }],
  });

  const { runId } = await fullRound(admin, "beds", "PUBLISHED", { beds: true });
  await inventFlats(admin);

  const { roundId, ids } = await fullRound(admin, "changed");
  await admin.mutate("withdrawParticipants", { roundId, participantIds: [ids.Bo] });
  await admin.mutate("rematchRound", { roundId });
  await expect.poll(async () => (await readRound(admin, roundId, "run { status }")).run.status).toBe("DONE");

  await admin.mutate("updateTenant", { contactEmail: "housing@example.edu", timeZone: "Europe/Oslo" });
  await admin.mutate("createApiKey", { name: "Portal", role: "AUDITOR" });
  await admin.mutate("inviteStaff", { email: "audit@example.edu", role: "AUDITOR" });
  return runId;
}

/** Three draw the one flat, a rule sends one of them to a single as a late place, and the office moves that one on. */
async function inventFlats(admin) {
  const names = ["Ann", "Bo", "Cy"];
  const units = [
    ...unitsOf(1, "Flat", 3, { kind: "Flat", bedLabels: ["A", "B", "C"] }),
    ...unitsOf(2, "Single", 1, { kind: "Single" }),
  ];
  const round = await housingRound(admin, names, units, { name: "Flats", publishing: "AFTER_REVIEW" });
  const { roundId, ids, unitIds } = round;
  for (const name of names) await round.wish(name, ["Flat", "Single"]);
  const rules = [{ kind: "NEVER_TOGETHER", firstId: ids.Ann, secondId: ids.Bo }];
  await admin.mutate("addPairRules", { roundId, rules });
  await closeAndSettle(admin, roundId);

  const { run } = await readRound(
    admin,
    roundId,
    "run { id rooms { nodes { unit { id } members { id } } } }",
  );
  const single = run.rooms.nodes.find(({ members }) => members.length === 1);
  const unitId = [unitIds["Single 1"], unitIds["Single 2"]].find((id) => id !== single.unit.id);
  await admin.mutate("moveParticipant", {
    roundId,
    runId: run.id,
    participantId: single.members[0].id,
    unitId,
  });
}
