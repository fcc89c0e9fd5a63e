import { describe, expect, it } from "vitest";
import { useMailingServer } from "../support/mail.js";
import { openRound } from "../support/rounds.js";
import { DESKTOP, expectAccessible, noChromium, PHONE, useBrowser } from "./browser.js";
import {
  bedsOf,
  button,
  confirm,
  csvFile,
  heading,
  pressAndConfirm,
  rowsOf,
  saved,
  tab,
  text,
} from "./office/steps.js";

const PEOPLE = [
  "Ann Okafor",
  "Bo <i>Lind</i>",
  "Cy Rahimi",
  "Di Zhang",
  "Ed Walsh",
  "Flo Meyer",
  "Gus Adler",
  "Hal Novak",
];
const [ANN, BO, CY, DI] = PEOPLE;

/** As many beds as students. Only the flat can hold a group of three, and only 102 is step-free. */
const INVENTORY = [
  "Building,Room,Beds,Kind,Tags,Gender",
  "North Hall,101,2,North double,,F",
  "North Hall,102,2,North double,step-free,M",
  "South Court,Flat 1,4,Shared flat,,F",
];

describe.skipIf(noChromium)("a round with buildings in the browser", () => {
  const server = useMailingServer();
  const browser = useBrowser(server);

  it.each([
    ["phone", PHONE],
    ["desktop", DESKTOP],
  ])(
    "goes from an inventory file, a group and a need to beds, a withdrawal and a late arrival, on a %s",
    async (name, device) => {
      const address = (who) => `${who.split(" ")[0].toLowerCase()}.${name}@example.edu`;
      const admin = await server.newAdmin();
      const roster = PEOPLE.map((who) => ({ name: who, email: address(who) }));
      const { roundId, ids, students } = await openRound(admin, roster, { publishing: "AFTER_REVIEW" });
      const path = `/rounds/${roundId}`;

      const office = await browser.open(admin, path, device);
      await tab(office, "Settings");
      await office.getByRole("link", { name: "Add buildings" }).click();
      await text(office, "This round makes pairs");
      await expectAccessible(office, "beds-none");
      await office.getByRole("link", { name: "Import a file" }).click();
      await office.getByLabel("File of units").setInputFiles(csvFile("halls.csv", INVENTORY));
      await text(office, "1 question to answer first");
      await button(office, "Not used").click();
      await text(office, "Ready to import");
      await expectAccessible(office, "beds-import");
      await button(office, "Import").click();
      await expect
        .poll(() => rowsOf(office, "Units"))
        .toContain(`North Hall 102 North double · step-free ${name === "phone" ? "" : "Any "}2 Edit`);
      await expectAccessible(office, "beds-units");

      await button(office, "Needs and pins").click();
      await button(office, "Add a student").click();
      await office.getByRole("combobox", { name: "Student" }).fill(DI);
      await office.getByRole("option", { name: DI }).click();
      await office.getByLabel("Needs", { exact: true }).fill("Step free");
      await expectAccessible(office, "beds-need");
      await confirm(office, "Save");
      await text(office, "Needs step-free");

      const ann = await browser.open(students[ANN], path, device);
      await button(ann, "Add North double").click();
      await button(ann, "Add Shared flat").click();
      await button(ann, "Move Shared flat up").click();
      await ann.locator("[aria-busy=false]").waitFor();
      await button(ann, "Start a group").click();
      const link = await ann.getByLabel("Link to join").inputValue();

      // Bo is not signed in, and the mail's link leads to the first page.
      const bo = await browser.open(null, link, { ...device, expectedErrors: /401/ });
      await bo.getByLabel("Email address").fill(address(BO));
      await button(bo, "Email me a sign-in link").click();
      await bo.goto(`/sign-in#${(await server.smtp.take(address(BO))).code}`);
      await button(bo, "Sign in on this device").click();
      await heading(bo, `Join ${ANN}'s group?`);
      await expectAccessible(bo, "beds-student-invited");
      await students[CY].mutate("joinGroup", { roundId, code: new URL(link).hash.slice(1) });
      await button(bo, "Join the group").click();
      await expect
        .poll(() => bo.locator(".person-name").allInnerTexts())
        .toEqual(["Shared flat", "North double", ANN, CY, BO]);
      await expectAccessible(bo, "beds-student-group");

      await tab(office, "Overview");
      await expect
        .poll(() => rowsOf(office, "Beds by kind"))
        .toEqual(["North double 0 4", "Shared flat 3 4"]);
      expect(await rowsOf(office, "Beds by need")).toEqual(["step-free 1 2"]);
      await expectAccessible(office, "beds-overview");
      await pressAndConfirm(office, "Close and match");
      await office.getByRole("link", { name: "Review the rooms" }).click();
      await office.getByRole("button", { name: `${DI}, North Hall 102` }).waitFor();
      await expectAccessible(office, "beds-review");
      await pressAndConfirm(office, "Publish");

      await heading(ann, "South Court Flat 1");
      const roommates = () => ann.locator(".person-name").allInnerTexts();
      expect(await roommates()).toEqual(expect.arrayContaining([BO, CY]));
      await expectAccessible(ann, "beds-student-result");
      const before = await bedsOf(admin, roundId);

      await office.goto(`${path}/participants/${ids[CY]}`);
      await text(office, before[CY]);
      await expectAccessible(office, "beds-participant");
      await pressAndConfirm(office, "Withdraw");
      await tab(office, "Participants");
      await button(office, "Add a student").click();
      await office.getByRole("dialog").getByLabel("Name", { exact: true }).fill("Ivy Late");
      await office.keyboard.press("Enter");
      await text(office, "1 student has withdrawn and 1 student has arrived");
      await pressAndConfirm(office, "Rematch");
      await office.getByRole("link", { name: "Review the rooms" }).click();
      await expect.poll(async () => (await rowsOf(office, "Changes")).join()).toContain("Ivy Late New");
      await expectAccessible(office, "beds-rematched");
      await pressAndConfirm(office, "Publish the changes", "Publish");

      const { [CY]: freed, ...stayed } = before;
      expect(await bedsOf(admin, roundId)).toEqual({ ...stayed, "Ivy Late": freed });
      await expect.poll(roommates).toContain("Ivy Late");
      expect(await roommates()).not.toContain(CY);

      await button(office, "Export").click();
      await office.getByRole("radio", { name: "Lists to print" }).check();
      await office.getByRole("dialog").getByLabel("Building", { exact: true }).selectOption("South Court");
      const list = (await saved(office, () => confirm(office, "Download"))).bytes.toString();
      expect(list).toContain("Ivy Late");
      expect(list).not.toContain(DI);
    },
    240_000,
  );
});
