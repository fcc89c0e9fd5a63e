import { describe, expect, it } from "vitest";
import { inventStudents } from "../../../src/cli/demo/invent-students.js";
import { NO_STABLE_SAMPLE, SAMPLE } from "../../../src/cli/demo/sample.js";
import { closeAndSettle, openRound, solvedRound } from "../../support/rounds.js";
import { useServer } from "../../support/server.js";
import { DESKTOP, expectAccessible, noChromium, PHONE, useBrowser } from "../browser.js";

const TEXTBOOK_RULES = { unlisted: "UNACCEPTABLE", objective: "ANY" };
const press = (page, name) => page.getByRole("button", { name, exact: true }).click();
const caption = (page) => page.locator(".caption strong").innerText();

function standing(page, owner) {
  const row = page.getByRole("row").filter({ has: page.getByRole("rowheader", { name: owner }) });
  return row
    .locator("li:not(:has(del))")
    .evaluateAll((cells) => cells.map((cell) => cell.firstChild.textContent));
}

async function atBothWidths(page, name) {
  await page.setViewportSize(PHONE.viewport);
  await expectAccessible(page, name);
  const tops = await page
    .getByRole("group", { name: "Go to" })
    .getByRole("button")
    .evaluateAll((buttons) => buttons.map((button) => button.offsetTop));
  expect(new Set(tops).size, "lines that the phases take").toBe(1);
  await page.setViewportSize(DESKTOP.viewport);
  await expectAccessible(page, name);
}

describe.skipIf(noChromium)("watching the algorithm", () => {
  const server = useServer();
  const browser = useBrowser(server);

  it("steps and plays through both phases of the textbook's example", async () => {
    const admin = await server.newAdmin();
    const { roundId } = await solvedRound(admin, SAMPLE.preferences, TEXTBOOK_RULES);
    const page = await browser.open(admin, `/rounds/${roundId}/algorithm`);
    await press(page, "Next step");
    expect(await caption(page)).toBe("Amara proposes to Chen.");
    expect(await standing(page, "Chen")).toEqual(["Bruno", "Dara", "Elif", "Amara"]);

    await page.getByRole("slider").focus();
    for (let step = 0; step < 5; step++) await page.keyboard.press("ArrowRight");
    expect(await caption(page)).toBe("Chen rejects Amara.");

    await press(page, "Phase 2");
    expect(await standing(page, "Amara")).toEqual(["Dara", "Bruno", "Farid"]);
    expect(
      await page.getByRole("list", { name: "The rotation" }).getByRole("listitem").allTextContents(),
    ).toEqual(["Amara gives up Dara", "Chen gives up Bruno"]);
    await page.getByRole("slider").press("ArrowRight");
    await page.getByRole("slider").press("ArrowRight");
    await page.getByRole("slider").press("ArrowRight");
    await atBothWidths(page, "player-rotation");

    await press(page, "Play");
    const rooms = page.getByRole("list", { name: "Rooms" }).getByRole("listitem");
    await expect
      .poll(() => rooms.allInnerTexts())
      .toEqual(["Amara and Farid", "Bruno and Dara", "Chen and Elif"]);
    expect(await standing(page, "Amara")).toEqual(["Farid"]);
  });

  it("draws the odd ring with names, and the fallback beside it", async () => {
    const admin = await server.newAdmin();
    const { roundId } = await solvedRound(admin, NO_STABLE_SAMPLE.preferences, TEXTBOOK_RULES);
    const page = await browser.open(admin, `/rounds/${roundId}/algorithm`);
    const ring = page.getByRole("list", { name: "The odd ring" }).getByRole("listitem");
    await expect.poll(() => ring.allInnerTexts()).toEqual(["Idris Bello", "Oskar Lund", "Lucía Vega"]);
    const rooms = page.locator(".impasse").getByRole("list", { name: "Rooms" }).getByRole("listitem");
    await expect.poll(() => rooms.count()).toBe(2);
    await press(page, "Phase 2");
    await atBothWidths(page, "player-odd-ring");
    await press(page, "Result");
    expect(await caption(page)).toContain("has run out");
  });

  it("names each core of a default round in Review, and draws it", async () => {
    const admin = await server.newAdmin();
    const { roundId } = await solvedRound(admin, {
      Amara: ["Bruno", "Chen"],
      Bruno: ["Chen", "Amara"],
      Chen: ["Amara", "Bruno"],
      Dara: ["Gita", "Elif", "Farid"],
      Elif: ["Farid", "Dara"],
      Farid: ["Dara", "Elif"],
      Gita: ["Hugo"],
      Hugo: ["Gita"],
    });
    const page = await browser.open(admin, `/rounds/${roundId}/review`);
    await page.getByText("Why?", { exact: true }).click();
    const items = (name) => page.getByRole("list", { name }).getByRole("listitem").allInnerTexts();
    await expect
      .poll(() => items("What rules out"))
      .toEqual([
        "Cause 1: Amara, Bruno and Chen",
        expect.stringMatching(/^Cause 2: Dara, Elif, Farid, Gita and Hugo\s+.*bringing in Gita or Hugo/),
      ]);
    await expectAccessible(page, "review-cores");

    await page.getByRole("link", { name: "Watch the algorithm" }).click();
    await expect.poll(() => items("The odd ring")).toEqual(["Amara", "Bruno", "Chen"]);
    await page.getByRole("combobox", { name: "Cause" }).selectOption("Cause 2 of 2");
    expect([await items("The odd ring"), await items("Part of the cause")]).toEqual([
      ["Dara", "Elif", "Farid"],
      ["Gita", "Hugo"],
    ]);
    await press(page, "Result");
    expect(await caption(page)).toMatch(/^(Amara|Bruno|Chen)'s list has run out/);
    await atBothWidths(page, "player-core");
  });

  it("follows one student through a round that is too large for a table", async () => {
    const admin = await server.newAdmin();
    const names = inventStudents(40).map(({ name }) => name);
    const { roundId, rank } = await openRound(admin, names, TEXTBOOK_RULES);
    const [me, popular, ...others] = names;
    const partner = others.at(-1);
    await Promise.all([
      rank(me, [popular, partner, others.slice(0, 2), ...others.slice(2, -1)]),
      rank(popular, [others[0], me]),
      rank(others[0], [popular, me]),
      rank(partner, [me]),
    ]);
    await closeAndSettle(admin, roundId);
    const page = await browser.open(admin, `/rounds/${roundId}/algorithm`);
    await page.getByRole("searchbox").fill(me);
    await press(page, me);
    await press(page, "Next step");
    expect(await caption(page)).toBe(`${me} proposes to ${popular}.`);
    await atBothWidths(page, "player-follow");
    await press(page, "Result");
    expect(await caption(page)).toBe(`${me} rooms with ${partner}.`);
  });
});
