import { describe, expect, it } from "vitest";
import { housingRound, unitsOf } from "../../support/housing.js";
import { closeAndSettle, openRound, rankedRound, readRound, roomsOf } from "../../support/rounds.js";
import { addRule, latestRunId, swap } from "../../support/runs.js";
import { useServer } from "../../support/server.js";
import { noChromium, useBrowser } from "../browser.js";
import {
  bedsOf,
  button,
  check,
  confirm,
  heading,
  pickPair,
  pressAndConfirm,
  rowsOf,
  saved,
  tab,
  text,
} from "./steps.js";

const REVIEWED = { publishing: "AFTER_REVIEW" };

const bed = (page, name) => page.getByRole("list", { name: "Units" }).getByRole("button", { name });

async function pick(page, label, name) {
  await page.getByRole("combobox", { name: label }).fill(name);
  await page.getByRole("listbox").getByRole("option", { name }).click();
}

describe.skipIf(noChromium)("buildings", () => {
  const server = useServer();
  const browser = useBrowser(server);

  it("types, edits, takes offline and copies units, and sets a group, wishes and a pin", async () => {
    const admin = await server.newAdmin();
    const { roundId, ids } = await openRound(admin, ["Ann", "Bob", "Cyd", "Dee", "Eve"]);
    const page = await browser.open(admin, `/rounds/${roundId}`);
    await heading(page, "How it is set up");
    expect(await page.getByRole("main").innerText()).not.toMatch(/building|\bbeds?\b/i);

    await tab(page, "Settings");
    await page.getByRole("link", { name: "Add buildings" }).click();
    await button(page, "Type them").click();
    await page.getByLabel("How many").fill("2 doubles, 1 triple");
    await page.getByLabel("Building (optional)").fill("Elm");
    await page.getByLabel("Let students rank").check();
    await check(page, "units-type");
    await confirm(page, "Add");
    await button(page, "Edit: Elm Triple 1").click();
    await page.getByLabel("Name", { exact: true }).fill("Attic");
    await page.getByLabel("Bed labels").fill("A, B, C");
    await check(page, "units-edit");
    await confirm(page, "Save");
    await page.getByRole("searchbox").fill("double");
    await button(page, "Change all 2").click();
    await check(page, "units-change");
    await confirm(page, "Change 2 units");
    await text(page, "At least 2 students will have no bed.");

    await button(page, "Groups").click();
    await button(page, "Make a group").click();
    await pick(page, "Member 1", "Ann");
    await pick(page, "Member 2", "Bob");
    await page.getByLabel("1st wish").selectOption("Elm triple");
    await check(page, "group-form");
    await confirm(page, "Make group");
    await expect.poll(() => rowsOf(page, "Groups")).toEqual(["Ann and Bob Elm triple End"]);
    await check(page, "groups");

    await page.goto(`/rounds/${roundId}/participants/${ids.Cyd}`);
    await button(page, "Edit: housing").click();
    await page.getByLabel("Priority").fill("0");
    await page.getByLabel("Pinned to").selectOption("Elm Attic");
    await confirm(page, "Save");
    await tab(page, "Buildings");
    await button(page, "Needs and pins").click();
    await expect
      .poll(() => rowsOf(page, "Needs, priorities and pins"))
      .toEqual(["Cyd Pinned to Elm Attic Priority 0 Edit"]);
    await check(page, "cases");

    const next = await openRound(admin, ["Ann"], { name: "Spring" });
    await page.goto(`/rounds/${next.roundId}/buildings`);
    await pressAndConfirm(page, "Copy a round", "Copy");
    const { units } = await readRound(admin, next.roundId, "units { nodes { name bedLabels offline } }");
    expect(units.nodes).toEqual([
      { name: "Double 1", bedLabels: [], offline: true },
      { name: "Double 2", bedLabels: [], offline: true },
      { name: "Attic", bedLabels: ["A", "B", "C"], offline: false },
    ]);
  });

  it("swaps by dragging, moves by keyboard, refuses what breaks a need, explains, and merges", async () => {
    const admin = await server.newAdmin();
    const flat = { building: "Elm", kind: "Flat" };
    const units = [
      { name: "Ground", beds: 4, tags: ["step-free"], ...flat },
      ...unitsOf(2, "Upper", 4, flat),
      { name: "Shut", beds: 2, offline: true, ...flat },
      { name: "Lodge", beds: 1, building: "Oak", kind: "Single" },
    ];
    const round = await housingRound(admin, ["Ann", "Bob", "Cyd", "Dee", "Eve"], units, REVIEWED);
    const { roundId } = round;
    await round.note({ Ann: { needs: ["step-free"] } });
    await round.group("Bob", "Cyd", "Dee", "Eve");
    for (const name of ["Ann", "Bob"]) await round.wish(name, ["Flat"]);
    await closeAndSettle(admin, roundId);
    const start = await bedsOf(admin, roundId);
    const page = await browser.open(admin, `/rounds/${roundId}/review`);
    const dialog = page.getByRole("dialog");

    // Scrolling in the middle of a drag would end it.
    await bed(page, "Eve,").scrollIntoViewIfNeeded();
    await bed(page, "Ann,").dragTo(bed(page, "Bob,"));
    await text(dialog, "A rule forbids this swap");
    expect(await button(dialog, "Swap them").count()).toBe(0);
    await confirm(page, "Cancel");

    await bed(page, "Bob,").dragTo(bed(page, "Cyd,"));
    await text(dialog, `Bob: ${start.Bob} → ${start.Cyd}`);
    await confirm(page, "Swap them");
    await page.locator(`[draggable=true][aria-label="Bob, ${start.Cyd}"]`).waitFor();

    await bed(page, "Eve,").focus();
    await page.keyboard.press("Enter");
    await text(page, "Choose a bed for Eve");
    await check(page, "picture-chosen");
    await page.keyboard.press("Home");
    await page.keyboard.press("ArrowDown");
    await page.keyboard.press("Enter");
    await text(dialog, "It goes against a student's wishes");
    expect(await bedsOf(admin, roundId)).toEqual({ ...start, Bob: start.Cyd, Cyd: start.Bob });
    await check(page, "move");
    await button(dialog, "Move").press("Enter");
    await page.locator('[draggable=true][aria-label="Eve, Elm Ground, bed 2"]:focus').waitFor();
    await heading(page, "Groups that do not share a unit");
    await check(page, "picture-moved");

    await bed(page, "Ann,").click();
    await button(page, "Why this room?").click();
    await text(dialog, /need/);
    await pick(page, "Why not with", "Bob");
    await dialog.locator(".notice").waitFor();
    await check(page, "why-this-room");
    await button(dialog, "To pass on").click();
    await text(dialog, "Your place is in Elm Ground");
    expect(await dialog.innerText()).not.toMatch(/Bob|Eve/);
    await check(page, "why-to-pass-on");
    await confirm(page, "Close");
    await button(page, "Cancel").click();

    // With two of the group gone, Dee is alone in a flat of four.
    await admin.mutate("withdrawParticipants", { roundId, participantIds: [round.ids.Bob, round.ids.Cyd] });
    await text(page, "2 students have withdrawn");
    // This one changes no count, so only a page that reads everything again shows it.
    await admin.mutate("updateParticipant", { roundId, participantId: round.ids.Dee, name: "Dee Ito" });
    await bed(page, "Dee Ito,").waitFor();
    await pressAndConfirm(page, "Rematch");
    await button(page, "Half-empty").click();
    await expect
      .poll(() => rowsOf(page, "Merges"))
      .toEqual([expect.stringMatching(/^Dee Ito Elm Upper \d Elm Ground$/)]);
    await check(page, "merges");
    await pressAndConfirm(page, "Merge them", "Merge");
    await expect.poll(async () => (await bedsOf(admin, roundId))["Dee Ito"]).toMatch(/^Elm Ground/);

    await tab(page, "Algorithm");
    await expect
      .poll(() => rowsOf(page, "Turns"))
      .toEqual([
        expect.stringMatching(/^1 Ann .* Flat$/),
        expect.stringMatching(/^2 Bob, Cyd, Dee Ito and Eve .* Flat$/),
      ]);
    await check(page, "lottery");
    await button(page, "2. Rooms").click();
    await text(page, "Only stable pairing has steps.");
  });

  it("lets a student leave a group and the office end one, and adds and deletes a unit", async () => {
    const admin = await server.newAdmin();
    const units = [
      { name: "1", beds: 3, kind: "Triple" },
      { name: "2", beds: 2, kind: "Double" },
    ];
    const round = await housingRound(admin, ["Ann", "Bob", "Cyd"], units);
    await round.group("Ann", "Bob", "Cyd");
    const path = `/rounds/${round.roundId}`;
    const bob = await browser.open(round.students.Bob, path);
    const page = await browser.open(admin, `${path}/buildings?show=groups`);
    await button(bob, "Add Double").waitFor();
    await round.wish("Ann", ["Triple"]);
    await button(bob, "Add Double").click();
    await text(bob, "changed the ranking first");
    await pressAndConfirm(bob, "Leave the group", "Leave");
    await button(bob, "Start a group").waitFor();
    expect(await bob.getByRole("main").innerText()).not.toContain("not saved");

    await page.reload();
    await pressAndConfirm(page, "End: Ann and Cyd", "End the group");
    await text(page, "No groups yet");
    await button(page, "Units").click();
    await button(page, "Add a unit").click();
    await page.getByLabel("Name", { exact: true }).fill("2");
    await button(page, "Add").click();
    await text(page, 'Two units would be called "2"');
    await page.getByLabel("Name", { exact: true }).fill("3");
    await confirm(page, "Add");
    await button(page, "Edit: 1").click();
    await pressAndConfirm(page, "Delete this unit", "Delete");
    await expect.poll(() => rowsOf(page, "Units")).toEqual(["2 Double Any 2 Edit", "3 Any 2 Edit"]);
  });

  it("gives a bed against a deal-breaker, and prints each building's name at the head of its table", async () => {
    const admin = await server.newAdmin();
    const units = [
      { name: "Lodge", beds: 1, building: "Ash" },
      { name: "Flat", beds: 3, building: "Elm" },
    ];
    const round = await housingRound(admin, ["Ann", "Bob", "Cyd", "Dee"], units, REVIEWED);
    const { roundId, students, unitIds } = round;
    const question = { key: "smoke", text: "Smoke?", kind: "SCALE", options: ["No", "Yes"], weight: 3 };
    await admin.mutate("setQuestionnaire", { roundId, questions: [question] });
    const answer = (name, given) =>
      students[name].mutate("submitAnswers", { roundId, answers: [{ key: "smoke", ...given }] });
    await Promise.all([
      answer("Bob", { choices: [0], accepts: [0], dealBreaker: true }),
      answer("Cyd", { choices: [0] }),
      answer("Dee", { choices: [1] }),
      round.note({ Ann: { pinnedUnitId: unitIds.Lodge }, Bob: { pinnedUnitId: unitIds.Flat } }),
    ]);
    await closeAndSettle(admin, roundId);
    const page = await browser.open(admin, `/rounds/${roundId}/review`);
    await button(page, "No bed (1)").click();
    await button(page, "Give a bed: Dee").click();
    await bed(page, "Free, Elm").click();
    await text(page, "Dee and Bob would share a room against a deal-breaker.");
    await expect
      .poll(() => rowsOf(page, "Units before and after"))
      .toEqual(["Elm Flat Bob Cyd Fit 100 Bob Cyd Dee Fit 0"]);
    await confirm(page, "Move");
    await button(page, "No bed (0)").waitFor();

    await button(page, "Export").click();
    await page.getByRole("radio", { name: "Lists to print" }).check();
    const { bytes } = await saved(page, () => confirm(page, "Download"));
    const sheets = await page.context().newPage();
    await sheets.setContent(bytes.toString());
    await sheets.emulateMedia({ media: "print" });
    expect(await sheets.locator("thead h1").allInnerTexts()).toEqual(["Ash", "Elm"]);
    expect(await sheets.locator("section").last().innerText()).toMatch(/Bob.*Cyd.*Dee/s);
    expect((await sheets.pdf()).toString("latin1").match(/\/Type \/Page\b/g)).toHaveLength(2);
  });

  it("says who lost the kind that they drew, and shows none of one run's lists under the next", async () => {
    const admin = await server.newAdmin();
    const round = await housingRound(
      admin,
      ["Ann", "Bob", "Cyd"],
      [
        { name: "1", beds: 2, kind: "Double" },
        { name: "2", beds: 1, kind: "Single" },
      ],
    );
    const { roundId, ids } = round;
    await round.note({
      Ann: { priority: 1, wishes: ["Double"] },
      Bob: { priority: 2, wishes: ["Double"] },
      Cyd: { priority: 3, wishes: ["Single"] },
    });
    await addRule(admin, round, "NEVER_TOGETHER", "Ann", "Bob");
    await closeAndSettle(admin, roundId);
    const page = await browser.open(admin, `/rounds/${roundId}`);
    await text(page, "2 students got a kind that they want less than the one they drew.");
    await tab(page, "Review");
    await expect
      .poll(() => rowsOf(page, "Students who lost their kind"))
      .toEqual(["Bob Double Single", "Cyd Single Double"]);
    await check(page, "lost-kinds");

    await page.route("**/graphql*", (route) => {
      const request = route.request();
      if (!/RunUnmet|RunLostKinds/.test(request.postData() ?? request.url())) return route.continue();
    });
    const runId = await latestRunId(admin, roundId);
    await admin.mutate("swapParticipants", { roundId, runId, a: ids.Ann, b: ids.Bob });
    await heading(page, "About run 2");
    expect(await page.getByRole("main").innerText()).not.toContain("lost the kind");
  });

  it("changes one building, warns of a lost bed, and keeps a dialog open through a colleague's swap", async () => {
    const admin = await server.newAdmin();
    const units = [
      ...unitsOf(2, "Flat", 1, { building: "Block A", pool: "East" }),
      ...unitsOf(2, "Flat", 1, { building: "Block B", pool: "West" }),
    ];
    const people = Object.entries({ Ann: "East", Bob: "East", Cyd: "West", Dee: "West" });
    const round = await housingRound(
      admin,
      people.map(([name, pool]) => ({ name, pool })),
      units,
    );
    const { roundId } = round;
    await closeAndSettle(admin, roundId);
    const page = await browser.open(admin, `/rounds/${roundId}/review`);
    const dialog = page.getByRole("dialog");
    await button(page, "Swap two students").click();
    await pickPair(page, "Ann", "Cyd");
    await text(dialog, "This swap cannot be made");
    await swap(admin, round, "Cyd", "Dee");
    await text(dialog, "The rooms have changed since you opened this");
    await check(page, "swap-overtaken");
    await confirm(page, "Cancel");
    await pressAndConfirm(page, "Drop the changes");
    await heading(page, "About run 3");
    await text(page, "Students see these");
    expect(await button(page, "Publish the changes").count()).toBe(0);

    await tab(page, "Buildings");
    await page.getByLabel("Building", { exact: true }).selectOption("Block A");
    await button(page, "Change all 2").click();
    await expect
      .poll(() => rowsOf(page, "Units that will change"))
      .toEqual(["Block A Flat 1 and Flat 2 2 2"]);
    await confirm(page, "Change 2 units");
    await tab(page, "Review");
    await pressAndConfirm(page, "Rematch");
    await text(page.getByRole("alert"), "Publishing would leave 2 residents without a bed");
    await check(page, "lost-beds");
    await button(page, "Publish the changes").click();
    await text(dialog, "Ann lost their bed");
    await check(page, "publish-lost-beds");
    await confirm(page, "Publish anyway");
  });

  it("compares stable pairs with a plan by the score, and publishes the earlier of the two", async () => {
    const admin = await server.newAdmin();
    // Bob and Cyd put each other first, if not alone. Parting them gives all four someone they named.
    const lists = {
      Ann: ["Bob"],
      Bob: [["Cyd", "Eve"], "Ann"],
      Cyd: ["Bob", "Dee"],
      Dee: ["Cyd"],
      Eve: ["Fay"],
      Fay: ["Eve"],
    };
    const { roundId } = await rankedRound(admin, lists, REVIEWED);
    await closeAndSettle(admin, roundId);
    const page = await browser.open(admin, `/rounds/${roundId}/runs`);
    await text(page, "Run 1");
    expect(await page.getByRole("main").innerText()).not.toContain("Compare");
    await tab(page, "Review");
    await text(page, "Fay");
    expect(await page.getByRole("main").innerText()).not.toMatch(/building|\bbeds?\b|plan|score|this room/i);

    await button(page, "Why not these two?").click();
    await pick(page, "One student", "Ann");
    await button(page, "Why this room?").click();
    await text(page, "Not with Bob (choice 1): Bob ranked their roommate Cyd");
    await check(page, "why-this-pair");
    await confirm(page, "Close");

    await button(page, "Match again").click();
    await page.getByRole("radio", { name: "By the score" }).check();
    await check(page, "match-again");
    await confirm(page, "Match again");
    await expect
      .poll(() => rowsOf(page, "The two runs"))
      .toEqual([
        "With someone they named 4 of 6 Better 6 of 6",
        "With their first choice 4 of 6 4 of 6",
        "Blocking pairs Better 0 1",
        "Left over 0 0",
      ]);
    await expect.poll(() => rowsOf(page, "Changes")).toContain("Ann Dee Bob");
    await check(page, "compare");

    await pressAndConfirm(page, "Go back to run 1", "Go back");
    await heading(page, "These rooms are stable");
    await pressAndConfirm(page, "Publish");
    await text(page, "Students see these");
    await tab(page, "Algorithm");
    await text(page, "These are the steps of run 1");
    expect(await roomsOf(admin, roundId)).toEqual(["Ann+Dee", "Bob+Cyd", "Eve+Fay"]);
  });
});
