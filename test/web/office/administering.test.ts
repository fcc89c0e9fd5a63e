import { gunzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { fullRound } from "../../support/full-round.js";
import { useMailingServer } from "../../support/mail.js";
import { openRound } from "../../support/rounds.js";
import { roleOf } from "../../support/sessions.js";
import { noChromium, useBrowser } from "../browser.js";
import { button, check, confirm, heading, pressAndConfirm, rowsOf, saved, text } from "./steps.js";

describe.skipIf(noChromium)("staff, keys and data", () => {
  const server = useMailingServer();
  const browser = useBrowser(server);

  it("invites, promotes and removes a colleague, and says so in the log", async () => {
    const page = await browser.open(await server.newAdmin(), "/staff");
    await button(page, "Invite a colleague").click();
    await page.getByLabel("Email").fill("dean@example.edu");
    await page.getByLabel("Name (optional)").fill("<b>Dean</b>");
    await confirm(page, "Send invitation");
    const dean = await server.followMail("dean@example.edu");
    expect(await roleOf(dean)).toBe("AUDITOR");
    await check(page, "staff");
    await pressAndConfirm(page, "Make admin: <b>Dean</b>", "Make admin");
    expect(await roleOf(dean)).toBe("ADMIN");
    await pressAndConfirm(page, "Remove: <b>Dean</b>", "Remove");
    expect(await roleOf(dean)).toBe("UNAUTHENTICATED");

    await page.getByRole("link", { name: "Activity" }).click();
    await text(page, "removed <b>Dean</b> from the staff");
    await check(page, "activity");
    await page.getByLabel("Action").selectOption("inviteStaff");
    await expect
      .poll(() => rowsOf(page, "Entries"))
      .toEqual([expect.stringContaining("invited <b>Dean</b> to the staff")]);
  });

  it("shows a new key once, and revokes it", async () => {
    const admin = await server.newAdmin();
    const page = await browser.open(admin, "/keys");
    await button(page, "New key").click();
    await page.getByLabel("What it is for").fill("Nightly export");
    await button(page, "Create key").click();
    const program = admin.as(await page.getByRole("textbox", { name: "Key", exact: true }).inputValue());
    await confirm(page, "Done");
    expect(await roleOf(program)).toBe("AUDITOR");
    await text(page, "Nightly export");
    await check(page, "keys");
    await pressAndConfirm(page, "Revoke: Nightly export", "Revoke");
    expect(await roleOf(program)).toBe("UNAUTHENTICATED");
  });

  it("deletes a round once its name is typed", async () => {
    const admin = await server.newAdmin();
    const { roundId } = await openRound(admin, ["Ann"], { name: "Trial" });
    await openRound(admin, ["Bo"], { name: "Autumn" });
    const page = await browser.open(admin, "/");
    await page.getByRole("link", { name: "Trial" }).click();
    await page.getByRole("link", { name: "Settings" }).click();
    expect(page.url()).toContain(roundId);
    await button(page, "Delete").click();
    await page.getByLabel("Type “Trial” to confirm").fill("Trial");
    await check(page, "delete-round");
    await confirm(page, "Delete the round");
    await page.getByRole("link", { name: "Autumn" }).waitFor();
    await expect.poll(() => page.getByRole("link", { name: "Trial" }).count()).toBe(0);
  });

  it("sets retention, exports and erases a person, and exports and deletes the tenant", async () => {
    const admin = await server.newAdmin("Leaving College");
    await openRound(admin, ["Ann", "Bo"]);
    const page = await browser.open(admin, "/privacy", { expectedErrors: /401/ });
    await button(page, "Change: retention").click();
    await page.getByLabel("Days after").fill("400");
    await text(page, "This applies to past rounds too");
    await check(page, "retention");
    await confirm(page, "Save");
    await text(page, "deleted 400 days after");
    await check(page, "privacy");

    expect(String((await saved(page, () => button(page, "Download: Ann").click())).bytes)).toMatch(
      /ann@example.edu/i,
    );
    await pressAndConfirm(page, "Erase: Ann", "Erase for good");
    const all = String(
      gunzipSync((await saved(page, () => pressAndConfirm(page, "Export all data", "Download"))).bytes),
    );
    expect(all).toMatch(/bo@example.edu/i);
    expect(all).not.toMatch(/ann@example.edu/i);

    await button(page, "Delete everything").click();
    await page.getByLabel("to confirm").fill("Another College");
    await page.keyboard.press("Enter");
    await page.getByRole("alert").waitFor();
    expect(await roleOf(admin)).toBe("ADMIN");
    await page.getByLabel("to confirm").fill("Leaving College");
    await page.keyboard.press("Enter");
    await page.waitForURL("**/sign-in");
    expect(await roleOf(admin)).toBe("UNAUTHENTICATED");
  });

  it("shows an auditor every page, with no button that would be refused", async () => {
    const admin = await server.newAdmin();
    const rounds = [await fullRound(admin, "Lee", "REVIEW"), await fullRound(admin, "Roy", "OPEN")];
    await admin.mutate("inviteStaff", { email: "audit@example.edu", role: "AUDITOR" });
    const page = await browser.open(await server.followMail("audit@example.edu"));
    await heading(page, "Rounds");
    await check(page, "rounds-auditor");

    const pagesOf = ({ roundId, ids }) =>
      [
        "",
        "/participants",
        `/participants/${ids.Ann}`,
        "/questionnaire",
        "/rules",
        "/mail",
        "/review",
        "/runs",
        "/settings",
      ].map((path) => `/rounds/${roundId}${path}`);
    const offered = new Set();
    for (const path of ["/", "/staff", "/keys", "/activity", "/privacy", ...rounds.flatMap(pagesOf)]) {
      await page.goto(path);
      await page.getByRole("heading", { level: 1 }).waitFor();
      await expect.poll(() => page.locator(".loading").count()).toBe(0);
      expect(await page.getByRole("alert").allInnerTexts(), path).toEqual([]);
      for (const label of await page.locator("main .button:not(.icon-only)").allInnerTexts())
        offered.add(label);
    }
    expect([...offered].sort()).toEqual([
      "Details",
      "Export",
      "Preview",
      "Review the rooms",
      "Show response",
      "Why not these two?",
    ]);
  });
});
