// The parts of the page, found as a user finds them: by their roles and names.
import { expect } from "vitest";

export const row = (page, name: string) => page.getByRole("treeitem", { name, exact: true });
export const button = (page, name: string) => page.getByRole("button", { name, exact: true });
export const field = (page, name: string) =>
  page.getByRole("region", { name: "Properties" }).getByLabel(name, { exact: true });

/** The text of something on the page, to be polled. */
export const textOf = (locator) => expect.poll(() => locator.textContent());

/** A line of the information panel, such as "X" or "Points". */
export function fact(page, term: string) {
  const terms = page.getByRole("region", { name: "Information" }).getByRole("term");
  return textOf(terms.filter({ hasText: new RegExp(`^${term}$`) }).locator("+ dd"));
}

export async function enter(locator, text: string) {
  await locator.fill(text);
  await locator.press("Enter");
}

export async function add(page, type: string, id: string) {
  await button(page, "Add").click();
  await page.getByRole("combobox", { name: "Search" }).fill(type);
  await page.getByRole("option", { name: type, exact: true }).click();
  await row(page, id).waitFor();
}

const hasFocus = (locator) => locator.evaluate((element) => element === document.activeElement);

export async function expectFocus(locator) {
  await expect.poll(() => hasFocus(locator)).toBe(true);
}

/** Presses Tab until the focus is there, and checks that one can see it. */
export async function tabTo(page, locator, key = "Tab") {
  const element = await locator.elementHandle();
  for (let presses = 0; presses < 40 && !(await hasFocus(element)); presses++) await page.keyboard.press(key);
  await expectFocus(element);
  expect(await element.evaluate((focused) => getComputedStyle(focused).outlineStyle)).not.toBe("none");
}
