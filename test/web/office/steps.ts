import { readFileSync } from "node:fs";
import { expect } from "vitest";
import { readRound } from "../../support/rounds.js";
import { expectAccessible, PHONE } from "../browser.js";

export const button = (scope, name) => scope.getByRole("button", { name, exact: true });
export const heading = (scope, name) => scope.getByRole("heading", { name }).waitFor();
export const text = (scope, words) => scope.getByText(words).first().waitFor();

export function tab(page, name) {
  return page.getByRole("navigation", { name: "This round" }).getByRole("link", { name }).click();
}

/** Presses the open dialog's button, and waits for the dialog to close. */
export async function confirm(page, name) {
  const dialog = page.getByRole("dialog");
  await button(dialog, name).click();
  await dialog.waitFor({ state: "detached" });
}

export async function pressAndConfirm(page, name, action = name) {
  await button(page, name).click();
  await confirm(page, action);
}

/** Presses Tab until the focus is on what has this label or text, and then presses `key`. */
export async function tabTo(page, name, key = "Enter") {
  const focused = () =>
    page.evaluate(() => {
      const { ariaLabel, labels, textContent } = document.activeElement;
      return (ariaLabel ?? labels?.[0]?.textContent ?? textContent).trim();
    });
  await page
    .getByText(name, { exact: true })
    .or(page.getByLabel(name, { exact: true }))
    .or(page.getByRole("link", { name, exact: true }))
    .first()
    .waitFor();
  for (let presses = 0; (await focused()) !== name; presses++) {
    expect(presses, `presses of Tab to reach ${name}`).toBeLessThan(60);
    await page.keyboard.press("Tab");
  }
  await expect.poll(() => page.evaluate(() => document.activeElement.ariaDisabled)).toBe(null);
  await page.keyboard.press(key);
}

export async function pickPair(page, a, b) {
  for (const [label, name] of [
    ["One student", a],
    ["The other student", b],
  ]) {
    const field = page.getByRole("combobox", { name: label });
    await field.clear();
    await field.fill(name);
    await page.getByRole("option", { name }).first().click();
  }
}

/** A table's rows, each as its text with single spaces. */
export async function rowsOf(page, name) {
  const rows = await page.getByRole("table", { name, exact: true }).locator("tbody tr").allInnerTexts();
  return rows.map((row) => row.replace(/\s+/g, " ").trim());
}

export function csvFile(name, lines) {
  return { name, mimeType: "text/csv", buffer: Buffer.from(lines.join("\n")) };
}

/** The file that `act` makes the browser save. */
export async function saved(page, act) {
  const [download] = await Promise.all([page.waitForEvent("download"), act()]);
  return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
}

/** Runs axe on a desktop page, then requires that it also fits a phone. */
export async function check(page, name) {
  await expectAccessible(page, `office-${name}`);
  const desktop = page.viewportSize();
  await page.setViewportSize(PHONE.viewport);
  if (process.env.SCREENSHOTS) {
    await page.screenshot({
      path: `${process.env.SCREENSHOTS}/office-${name}-375-light.png`,
      fullPage: true,
    });
  }
  const overflow = await page.evaluate(() =>
    [document.documentElement, ...document.querySelectorAll("dialog, .tabs")].map(
      (box) => box.scrollWidth - box.clientWidth,
    ),
  );
  expect(Math.max(...overflow), `${name} on a phone`).toBeLessThanOrEqual(0);
  await page.setViewportSize(desktop);
}

/** Everyone's place in the latest run, by name, as "Elm 101, bed 1". */
export async function bedsOf(admin, roundId) {
  const selection = "run { units { nodes { unit { building name } beds { label occupant { name } } } } }";
  const { run } = await readRound(admin, roundId, selection);
  return Object.fromEntries(
    run.units.nodes.flatMap(({ unit, beds }) =>
      beds.flatMap(({ label, occupant }) =>
        occupant ? [[occupant.name, `${unit.building} ${unit.name}, bed ${label}`]] : [],
      ),
    ),
  );
}
