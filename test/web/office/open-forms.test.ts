import { describe, expect, it } from "vitest";
import { openRound, readRound } from "../../support/rounds.js";
import { useServer } from "../../support/server.js";
import { noChromium, useBrowser } from "../browser.js";
import { button, check, confirm, heading, tab, text } from "./steps.js";

const SLEEP = { key: "sleep", text: "Bedtime?", kind: "SCALE", options: ["Early", "Late"], weight: 3 };
const PETS = { key: "pets", text: "Pets?", kind: "SINGLE", options: ["No", "Yes"], weight: 3 };

describe.skipIf(noChromium)("a form that is open while a colleague saves", () => {
  const server = useServer();
  const browser = useBrowser(server);

  it("keeps both saves, in Settings, Edit details and the questionnaire", async () => {
    const admin = await server.newAdmin();
    const { roundId, ids } = await openRound(admin, [{ name: "Ann", email: "ann@example.edu" }]);
    await admin.mutate("setQuestionnaire", { roundId, questions: [SLEEP] });
    const page = await browser.open(admin, `/rounds/${roundId}/settings`);

    const closesAt = "2999-01-02T03:04:05.000Z";
    await page.getByLabel("Name", { exact: true }).fill("Mine");
    await admin.mutate("updateRound", { roundId, closesAt });
    await button(page, "Save settings").click();
    await expect.poll(() => readRound(admin, roundId, "name closesAt")).toEqual({ name: "Mine", closesAt });
    await expect.poll(() => page.getByLabel("Deadline").inputValue()).toMatch(/^2999/);
    // The second save must not send the first one's edit again.
    await admin.mutate("updateRound", { roundId, name: "Theirs" });
    await page.getByLabel("Deadline").fill("");
    await button(page, "Save settings").click();
    await expect
      .poll(() => readRound(admin, roundId, "name closesAt"))
      .toEqual({ name: "Theirs", closesAt: null });

    await tab(page, "Questionnaire");
    await button(page, "Edit questions").click();
    await page.getByLabel("Options in order").fill("Early\nLate\nSunrise");
    await admin.mutate("setQuestionnaire", { roundId, questions: [{ ...SLEEP, weight: 9 }, PETS] });
    await button(page, "Save").click();
    await heading(page, "The questionnaire has changed");
    await confirm(page, "Show their changes with mine");
    await check(page, "questionnaire-merged");
    await button(page, "Save").click();
    await text(page, "Questionnaire saved");
    const { questionnaire } = await readRound(
      admin,
      roundId,
      "questionnaire { questions { key text kind options weight } }",
    );
    expect(questionnaire.questions).toEqual([
      { ...SLEEP, weight: 9, options: ["Early", "Late", "Sunrise"] },
      PETS,
    ]);
    const removing = await admin.attempt("removeQuestionnaire", { roundId, expectedRevision: "" });
    expect(removing.errors).toMatchObject([{ code: "STALE_QUESTIONNAIRE" }]);

    await page.goto(`/rounds/${roundId}/participants/${ids.Ann}`);
    await button(page, "Edit").first().click();
    await page.getByRole("dialog").getByLabel("Name", { exact: true }).fill("Ann Lee");
    await admin.mutate("updateParticipant", { roundId, participantId: ids.Ann, email: "lee@example.edu" });
    await confirm(page, "Save");
    const { participants } = await readRound(admin, roundId, "participants { nodes { name email } }");
    expect(participants.nodes).toEqual([{ name: "Ann Lee", email: "lee@example.edu" }]);
  });
});
