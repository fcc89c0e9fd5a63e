import { expect, it } from "vitest";
import { housingRound, unitsOf } from "../../../support/housing.js";
import { closeAndSettle, openRound } from "../../../support/rounds.js";
import { addRule, arrive, withdraw } from "../../../support/runs.js";
import { useServer } from "../../../support/server.js";
import { importFile } from "../../workflows/imports/importing.js";

const server = useServer();

it("tells staff of every change by an admin, and a student of none that they cannot see", async () => {
  const admin = await server.newAdmin();
  const round = await housingRound(admin, ["Ann", "Bo", "Cy", "Di"], unitsOf(3, "D", 2), {
    publishing: "AFTER_REVIEW",
  });
  const { roundId, ids, unitIds, students } = round;
  await closeAndSettle(admin, roundId);
  const [staff, student] = [admin, students.Ann].map((client) =>
    client.subscribe(`subscription { roundUpdated(roundId: "${roundId}") { name } }`),
  );
  await expect.poll(() => [staff.events.length, student.events.length]).toEqual([1, 1]);

  const changes = {
    withdrawal: () => withdraw(admin, round, "Di"),
    return: () => admin.mutate("reinstateParticipants", { roundId, participantIds: [ids.Di] }),
    arrival: () => arrive(admin, round, "Ed"),
    import: () => importFile(admin, roundId, "Email,1st choice\nBo@example.edu,Ann"),
    offline: () => admin.mutate("updateUnits", { roundId, unitIds: [unitIds["D 1"]], offline: true }),
    rule: () => addRule(admin, round, "NEVER_TOGETHER", "Ann", "Bo"),
    group: () => admin.mutate("addGroups", { roundId, groups: [{ memberIds: [ids.Bo, ids.Cy] }] }),
    pin: () => round.note({ Ann: { pinnedUnitId: unitIds["D 3"] } }),
  };
  for (const [name, change] of Object.entries(changes)) {
    const before = staff.events.length;
    await change();
    await expect.poll(() => staff.events.length, { message: name }).toBeGreaterThan(before);
  }

  await admin.mutate("updateRound", { roundId, name: "Spring" });
  await expect
    .poll(() => student.events.map(({ roundUpdated }) => roundUpdated.name))
    .toEqual(["Autumn", "Spring"]);
  await Promise.all([staff.close(), student.close()]);
});

it("tells a student when the round gains an inventory, and when it loses it", async () => {
  const admin = await server.newAdmin();
  const { roundId, students } = await openRound(admin, ["Ann", "Bo"]);
  const student = students.Ann.subscribe(
    `subscription { roundUpdated(roundId: "${roundId}") { hasInventory } }`,
  );
  const seen = () => student.events.map(({ roundUpdated }) => roundUpdated.hasInventory);
  await expect.poll(seen).toEqual([false]);
  await admin.mutate("setUnits", { roundId, units: unitsOf(1, "D", 2) });
  await expect.poll(seen).toEqual([false, true]);
  await admin.mutate("setUnits", { roundId, units: [] });
  await expect.poll(seen).toEqual([false, true, false]);
  await student.close();
});
