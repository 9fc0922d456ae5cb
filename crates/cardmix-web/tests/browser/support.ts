// What the browser tests share. Every test also fails if the page logs an error, or asks for anything but
// its own files.

import { readFileSync } from "node:fs";
import { test as base, expect, type Page } from "@playwright/test";
import { addressOf } from "../../app/question/address.ts";
import { type MoveKey, OPENING, type Question, routineOf } from "../../app/question/schema.ts";

export { expect };

export const test = base.extend<{ errors: string[] }>({
  errors: [
    async ({ context, baseURL }, use) => {
      const errors: string[] = [];
      context.on("weberror", (error) => errors.push(String(error.error())));
      context.on("console", (message) => message.type() === "error" && errors.push(message.text()));
      context.on("dialog", (dialog) => errors.push(`a dialog: ${dialog.message()}`));
      context.on("request", (request) => {
        const isOwn = request.url().startsWith(baseURL ?? "?") && !request.url().includes("?");
        if (!isOwn || request.method() !== "GET") {
          errors.push(`a request to ${request.url()}`);
        }
      });
      await use(errors);
      expect(errors).toEqual([]);
    },
    { auto: true },
  ],
});

/** Opens a link to the opening question with these changes. */
export async function open(page: Page, changes: Partial<Question> = {}) {
  await page.goto("about:blank");
  await page.goto(`./${addressOf({ ...OPENING, ...changes }).hash}`);
}

export async function stage(page: Page, name: string) {
  await expect(page.locator(".answer")).toHaveAttribute("data-stage", name);
}

export function headline(page: Page) {
  return page.locator(".headline");
}

export function field(page: Page, label: string) {
  return page.getByLabel(label, { exact: true });
}

export async function press(page: Page, name: string) {
  await page.getByRole("button", { name, exact: true }).click();
}

export async function saved(page: Page, kind: "CSV" | "SVG" | "JSON") {
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    press(page, `Save ${kind}`),
  ]);
  expect(download.suggestedFilename()).toMatch(new RegExp(`^cardmix-\\w+\\.${kind}$`, "i"));
  return readFileSync(await download.path(), "utf8");
}

export function moves(...keys: MoveKey[]) {
  return { routines: keys.map(routineOf) };
}

export function written(notation: string) {
  return { routines: [{ ...routineOf("riffle"), notation }] };
}

export function repositoryFile(path: string) {
  return new URL(`../../../../${path}`, import.meta.url).pathname;
}

export function repositoryText(path: string) {
  return readFileSync(repositoryFile(path), "utf8");
}
