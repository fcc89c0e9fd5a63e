import { describe, expect, it } from "vitest";
import { QUESTION } from "../../support/full-round.js";
import { useMailingServer } from "../../support/mail.js";
import { openRound, readRound } from "../../support/rounds.js";
import { noChromium, PHONE, useBrowser } from "../browser.js";
import {
  button,
  check,
  confirm,
  csvFile,
  heading,
  pressAndConfirm,
  rowsOf,
  saved,
  tab,
  tabTo,
  text,
} from "./steps.js";

describe.skipIf(noChromium)("preparing a round", () => {
  const server = useMailingServer();
  const browser = useBrowser(server);

  async function draft(path) {
    const admin = await server.newAdmin();
    const roundId = (await admin.mutate("createRound", { name: "Autumn" }, "round { id }")).round.id;
    return { admin, roundId, page: await browser.open(admin, `/rounds/${roundId}${path}`) };
  }

  it("creates a round, with its deadline in the officer's time zone, and edits it", async () => {
    const admin = await server.newAdmin();
    const page = await browser.open(admin, "/", { timezoneId: "Asia/Tokyo" });
    await text(page, "No rounds yet");
    await check(page, "rounds-empty");
    await page.getByRole("link", { name: "New round" }).click();
    await page.getByLabel("Name", { exact: true }).fill("<i>Autumn</i>");
    await page.getByLabel("Deadline").fill("2001-08-14T17:00");
    await button(page, "Create round").click();
    await text(page.getByRole("alert"), /14 Aug 2001, 17:00 .* has passed/);
    await check(page, "new-round");
    await page.getByLabel("Deadline").fill("2099-08-14T17:00");
    await button(page, "Create round").click();
    await heading(page, "<i>Autumn</i>");
    await check(page, "overview-draft");

    await tab(page, "Settings");
    await page.getByLabel("Most first choices").check();
    await button(page, "Save settings").click();
    await text(page, "Settings saved");
    await check(page, "settings");
    expect(await page.title()).toBe("Settings · <i>Autumn</i> · Stablemate");
    expect(
      (await admin.query("{ rounds { nodes { closesAt objective publishing } } }")).rounds.nodes,
    ).toEqual([
      { closesAt: "2099-08-14T08:00:00.000Z", objective: "RANK_MAXIMAL", publishing: "AFTER_REVIEW" },
    ]);
  });

  it("shows a file's problems by row, and imports it as the officer mapped it", async () => {
    const { admin, roundId, page } = await draft("/participants/import");
    const input = page.getByLabel("Roster or survey file");
    await input.setInputFiles(csvFile("nothing.csv", []));
    await text(page, "nothing.csv is empty.");
    await check(page, "import");

    const lines = ["Name,Zzz,Choice 1", "Jon Smith,North,Mia Wong", "Mia Wong,North,Jon Smyth"];
    await input.setInputFiles(csvFile("survey.csv", lines));
    await text(page, "1 question to answer first");
    await text(page, 'Did you mean "Jon Smith"?');
    expect(await page.locator("main").innerText()).not.toMatch(/--|admitUnknown/);
    expect(await button(page, "Import").isDisabled()).toBe(true);
    await page.getByText("Sheets, headings, rows").click();
    await check(page, "import-preview");

    await button(page, "Choose another file").click();
    await input.setInputFiles(csvFile("survey.csv", lines));
    await button(page, "Someone else…").click();
    await page.getByLabel("Their name, email address or student id").fill("jon smith");
    await button(page, "Use this student").click();
    await page.getByLabel("Read Zzz as").selectOption("Pool");
    await expect
      .poll(() => rowsOf(page, "Students of the file"))
      .toEqual(["2 Jon Smith New North Mia Wong", "3 Mia Wong New North Jon Smith"]);
    await button(page, "Import").click();
    await text(page, "2 of 2 responded");
    expect((await readRound(admin, roundId, "pools { name }")).pools).toEqual([{ name: "North" }]);
  });

  it("pages, searches and filters 10,000 participants without drawing them all, for the office or a student", async () => {
    const { admin, roundId, page } = await draft("/participants");
    await text(page, "No students yet");
    for (const from of [0, 5000]) {
      const participants = Array.from({ length: 5000 }, (_, at) => ({
        name: `Student ${from + at}`,
        email: `s${from + at}@example.edu`,
        pool: from ? "South" : "North",
      }));
      await admin.mutate("addParticipants", { roundId, participants });
    }
    await text(page, "1–25 of 10,000 participants");
    await check(page, "participants");
    await button(page, "Next page").click();
    await text(page, "Student 49");
    expect(await rowsOf(page, "Participants")).toHaveLength(25);
    await page.getByLabel("Pool").selectOption("South");
    await text(page, "1–25 of 5,000 participants");
    await page.getByRole("searchbox").fill("s9999@example.edu");
    await expect
      .poll(() => rowsOf(page, "Participants"))
      .toEqual(["Student 9999 s9999@example.edu None South No response"]);

    const namesake = { name: "Student 4321", email: "namesake@example.edu", pool: "North" };
    const me = { name: "Me", email: "me@example.edu", pool: "North" };
    const added = await admin.mutate(
      "addParticipants",
      { roundId, participants: [me, namesake] },
      "participants { id }",
    );
    await admin.mutate("openRound", { roundId });
    const participantIds = [added.participants[0].id];
    const { links } = await admin.mutate("createSignInLinks", { roundId, participantIds }, "links { code }");
    const { token } = await server.stranger.mutate("signIn", { code: links[0].code }, "token");
    const phone = await browser.open(admin.as(token), `/rounds/${roundId}/people`, PHONE);
    const people = phone.getByRole("list", { name: "People" }).getByRole("listitem");
    await text(phone, "1–15 of 5,001 people");
    expect(await people.count()).toBe(15);
    await phone.getByRole("searchbox").fill(namesake.name);
    await text(phone, "Some of these students share a name");
    await phone.getByRole("searchbox").fill(namesake.email);
    await expect.poll(() => people.count()).toBe(1);
  });

  it("adds, corrects, lets in and removes a student", async () => {
    const { admin, roundId, page } = await draft("/participants");
    await button(page, "Add a student").click();
    await page.getByLabel("Name", { exact: true }).fill("<b>Ann</b>");
    await page.getByLabel("Email (optional)").fill("not an address");
    await button(page, "Add").click();
    await text(page.getByRole("alert"), "The email must be an email address");
    await check(page, "add-student");
    await page.getByLabel("Email (optional)").fill("ann@example.edu");
    await confirm(page, "Add");
    await page.getByRole("link", { name: "<b>Ann</b>" }).click();
    await button(page, "Edit").click();
    await page.getByLabel("Pool").fill("Annexe");
    await confirm(page, "Save");
    await text(page, "Annexe");

    await button(page, "Make a sign-in link").click();
    const code = (await page.getByRole("textbox", { name: "Link" }).inputValue()).split("#")[1];
    await check(page, "sign-in-link");
    const ann = admin.as((await server.stranger.mutate("signIn", { code }, "token")).token);
    expect((await ann.query("{ viewer { name } }")).viewer.name).toBe("<b>Ann</b>");
    await confirm(page, "Done");

    await pressAndConfirm(page, "Remove");
    await text(page, "No students yet");
    expect((await readRound(admin, roundId, "participants { totalCount }")).participants.totalCount).toBe(0);
  });

  it("edits the questionnaire, keeps unsaved work across tabs, and asks before deleting answers", async () => {
    const admin = await server.newAdmin();
    const { roundId, students } = await openRound(admin, ["Ann"]);
    const page = await browser.open(admin, `/rounds/${roundId}/questionnaire`);
    await button(page, "Start from the standard questions").click();
    await button(page, "Save").click();
    await expect.poll(() => rowsOf(page, "Questions")).toHaveLength(8);
    await check(page, "questionnaire");

    await admin.mutate("setQuestionnaire", { roundId, questions: [QUESTION] });
    await students.Ann.mutate("submitAnswers", { roundId, answers: [{ key: "sleep", choices: [2] }] });
    await page.reload();
    await button(page, "Edit questions").click();
    await page.getByLabel("Options in order").fill("Early\nMidnight\nSunrise");
    await button(page, "Add a question").click();
    await page.keyboard.type("Pets?");
    await page.getByLabel("Options in order").last().fill("No\nYes");
    await button(page, "Move question 2 up").click();
    await tab(page, "Rules");
    await tab(page, "Questionnaire");
    await check(page, "questionnaire-editor");
    await button(page, "Save").click();
    await heading(page, "Delete answers that no longer fit?");
    await confirm(page, "Cancel");
    await page.getByLabel("Only the wording changed").check();
    await button(page, "Save").click();
    await text(page, "Questionnaire saved");
    const round = await readRound(
      admin,
      roundId,
      "questionnaire { questions { text options } } participants { nodes { answerSheet { answers { choices } } } }",
    );
    expect(round.questionnaire.questions).toEqual([
      { text: "Pets?", options: ["No", "Yes"] },
      { text: QUESTION.text, options: ["Early", "Midnight", "Sunrise"] },
    ]);
    expect(round.participants.nodes[0].answerSheet.answers).toEqual([{ choices: [2] }]);
  });

  it("adds and deletes a rule by keyboard alone", async () => {
    const admin = await server.newAdmin();
    const { roundId } = await openRound(admin, ["Ann Lee", "Ann Roy", "Bo"]);
    const page = await browser.open(admin, `/rounds/${roundId}`);
    const { keyboard } = page;
    const reach = (name) => tabTo(page, name);
    await heading(page, "Autumn");
    await reach("Rules");
    await reach("Add a rule");
    await keyboard.type("ann");
    await text(page, "2 people found");
    await check(page, "add-rule");
    for (const key of ["ArrowDown", "Enter", "Tab"]) await keyboard.press(key);
    await keyboard.type("bo");
    await text(page, "1 person found");
    for (const key of ["Enter", "Tab", "ArrowDown"]) await keyboard.press(key);
    await reach("Add rule");
    await expect
      .poll(() => rowsOf(page, "Rules"))
      .toEqual([expect.stringMatching(/^(Ann Roy and Bo|Bo and Ann Roy) share a room In force/)]);
    await check(page, "rules");
    await reach(await page.getByRole("button", { name: "Delete" }).getAttribute("aria-label"));
    await reach("Delete");
    await text(page, "Nobody is put together");
  });

  it("shows why a mail failed, sends it again, and hands out links for the office's own mail", async () => {
    const admin = await server.newAdmin();
    const { roundId } = await openRound(admin, ["Lost", "=Found"]);
    server.smtp.unknown.add("Lost@example.edu").add("lost@example.edu");
    const page = await browser.open(admin, `/rounds/${roundId}/mail`);
    await pressAndConfirm(page, "Send invitations", "Send");
    await text(page, "1 mail could not be delivered");
    await text(page, "has no mailbox");
    await check(page, "mail");
    server.smtp.unknown.clear();
    await button(page, "Retry all").click();
    await expect
      .poll(() => rowsOf(page, "Mails"))
      .toEqual([expect.stringMatching(/Sent$/), expect.stringMatching(/Sent$/)]);
    await pressAndConfirm(page, "Send reminders", "Send");
    await text(page, "Sending 2 reminders.");

    const { bytes } = await saved(page, () => pressAndConfirm(page, "Sign-in links", "Download"));
    expect(bytes.toString()).toMatch(
      /^\ufeffName,Email,Student id,Link\nLost,.*sign-in#\w+\n'=Found,.*sign-in#\w+\n$/,
    );
  });

  it("keeps the page and what was typed while the server cannot be reached", async () => {
    const admin = await server.newAdmin();
    const { roundId } = await openRound(admin, ["Ann"]);
    const page = await browser.open(admin, `/rounds/${roundId}/settings`, { expectedErrors: /ERR_FAILED/ });
    await page.getByLabel("Name", { exact: true }).fill("Half-typed");
    await page.route("**/graphql", (route) => route.abort());
    await admin.mutate("updateRound", { roundId, name: "Renamed" });
    await text(page, "The server cannot be reached");
    await page.unroute("**/graphql");
    await button(page, "Try again").click();
    await heading(page, "Renamed");
    expect(await page.getByLabel("Name", { exact: true }).inputValue()).toBe("Half-typed");
  });
});
