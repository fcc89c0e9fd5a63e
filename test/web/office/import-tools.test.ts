import { describe, expect, it } from "vitest";
import { newRound } from "../../modules/workflows/imports/importing.js";
import { readRound } from "../../support/rounds.js";
import { useServer } from "../../support/server.js";
import { noChromium, useBrowser } from "../browser.js";
import { button, check, confirm, csvFile, text } from "./steps.js";

describe.skipIf(noChromium)("the tools for reading a file", () => {
  const server = useServer();
  const browser = useBrowser(server);

  it("bring units and people to their right reading, outlast a reload, and are remembered", async () => {
    const admin = await server.newAdmin();
    const roundId = await newRound(admin);
    const page = await browser.open(admin, `/rounds/${roundId}/buildings/import`);
    async function mapValues(column, meanings) {
      await button(page, `Values of ${column}`).click();
      for (const [from, to] of Object.entries(meanings))
        await page.getByRole("dialog").getByLabel(from, { exact: true }).fill(to);
      await check(page, "import-values");
      await confirm(page, "Read them so");
    }
    const rooms = ["Room,Zorp,Blip", "Oak,glorb,fine", "Elm,snarf,fine", "Ash,glorb,wet", "Yew,snarf,fine"];

    await page.getByLabel("File of units").setInputFiles(csvFile("rooms.csv", rooms));
    await page.getByLabel("Read Zorp as").selectOption("BEDS");
    await mapValues("Zorp", { glorb: "2", snarf: "3" });
    await page.getByLabel("Read Blip as").selectOption("IN_USE");
    await mapValues("Blip", { fine: "yes", wet: "no" });
    await page.reload();
    await text(page, "3 rooms with 8 beds");
    await check(page, "import-units");
    await button(page, "Import").click();
    await text(page, "Imported 4 units");
    const { units } = await readRound(admin, roundId, "units { nodes { name beds offline } }");
    expect(units.nodes.map(Object.values)).toEqual([
      ["Oak", 2, false],
      ["Elm", 3, false],
      ["Ash", 2, true],
      ["Yew", 3, false],
    ]);
    const base64 = Buffer.from([...rooms, "Fir,snarf,fine"].join("\n")).toString("base64");
    const again = await admin.mutate(
      "importUnits",
      { roundId, base64 },
      "inventory { summary addedCount changedCount }",
    );
    expect(again.inventory).toEqual({
      summary: expect.stringContaining("4 rooms with 11 beds"),
      addedCount: 1,
      changedCount: 0,
    });

    await page.goto(`/rounds/${roundId}/participants/import`);
    const people = [
      "Name,Pool",
      "Ann Lee,F",
      "Bo Ray,Girls",
      "Cy Dunn,Boys",
      "Di Voss,Boys",
      "Ed Marsh,Boys",
    ];
    await page.getByLabel("Roster or survey file").setInputFiles(csvFile("people.csv", people));
    await mapValues("Pool", { F: "Girls" });
    await page.getByText("Sheets, headings, rows to leave out and more").click();
    await page.getByLabel("Rows to leave out").fill("6");
    await button(page, "Read the file again").click();
    await page.reload();
    await text(page, "4 people in 2 pools");
    await check(page, "import-people");
    await button(page, "Import").click();
    await text(page, "Imported 4 new students");
    await page.goBack();
    await text(page, "Drop a file here");
  });
});
