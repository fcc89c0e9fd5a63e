import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import {
  importFile,
  newRound,
  participantsOf,
  rankingsOf,
  signInAs,
} from "../modules/workflows/imports/importing.js";
import { useServer } from "../support/server.js";
import { DESKTOP, expectAccessible, noChromium, useBrowser } from "./browser.js";
import { button, csvFile, text } from "./office/steps.js";

const file = (name) => readFileSync(`test/formats/fixtures/later/${name}.csv`, "utf8").trim();

describe.skipIf(noChromium)("a later import in the browser", () => {
  const server = useServer();
  const browser = useBrowser(server);

  it("keeps the office's work, and asks about a ranking that changed twice and a newcomer's pool", async () => {
    const admin = await server.newAdmin();
    const roundId = await newRound(admin);
    for (const name of ["r4", "f4"]) await importFile(admin, roundId, file(name));
    await admin.mutate("openRound", { roundId });
    const [, , pia, , rosa, seth, , umar] = (await participantsOf(admin, roundId, "id")).map(({ id }) => id);
    await admin.mutate("removeParticipants", { roundId, participantIds: [seth] });
    await admin.mutate("updateParticipant", { roundId, participantId: pia, email: "pia@west.test" });
    await (await signInAs(admin, roundId, umar)).mutate("submitRanking", { roundId, tiers: [[rosa]] });

    const office = await browser.open(admin, `/rounds/${roundId}/participants/import`, DESKTOP);
    const rows = [file("f4b"), "2026-12-06 09:00,vyoung@west.test,Vic Young,Nora Quinn,,No"];
    await office.locator("input[type=file]").setInputFiles(csvFile("form.csv", rows));
    await text(office, "2 questions to answer first");
    await expectAccessible(office);
    await button(office, "Keep the round's: Rosa Uribe").click();
    await button(office, "North").click();
    await text(office, "Ready to import");
    await button(office, "Import").click();
    await text(office, /^Imported 1 new student/);
    const rankings = await rankingsOf(admin, roundId);
    expect(rankings).toMatchObject({ "Umar Xu": ["Rosa Uribe"], "Vic Young": ["Nora Quinn"] });
    expect(Object.keys(rankings)).toHaveLength(8);
  });
});
