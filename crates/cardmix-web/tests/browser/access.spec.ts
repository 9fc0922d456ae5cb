// Phones and desktops, light and dark, screen readers and the keyboard; and the size of the download.

import { readdirSync, readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { AxeBuilder } from "@axe-core/playwright";
import type { Page } from "@playwright/test";
import type { Question } from "../../app/question/schema.ts";
import {
  expect,
  field,
  headline,
  moves,
  open,
  repositoryFile,
  repositoryText,
  test,
  written,
} from "./support.ts";

const SCENES: Record<string, Partial<Question>> = {
  opening: {},
  comparison: {
    game: "list",
    list: `3 ${"Long".repeat(15)}\n3 Owl`,
    seen: "hand",
    hand: "2",
    ...moves("riffle", "cut"),
  },
  fault: written("rifle"),
  working: { game: "commander", ...moves("mash") },
  plan: { job: "plan", game: "size", size: "6", grip: "6" },
  chance: { job: "chance", game: "bridge" },
  records: { job: "audit", records: repositoryText("docs/decks.csv") },
  taps: { job: "audit", source: "taps", taps: "LRLRRL\nRLRLLR", tapping: "LRR" },
};

for (const colorScheme of ["light", "dark"] as const) {
  for (const width of [360, 1280]) {
    test(`every job is accessible and fits ${width} pixels, in ${colorScheme}`, async ({
      page,
    }) => {
      await page.emulateMedia({ colorScheme });
      await page.setViewportSize({ width, height: 740 });
      for (const [name, question] of Object.entries(SCENES)) {
        await open(page, question);
        await expect(page.locator(".headline, .fault").first()).toBeVisible();
        for (const details of await page.locator("details").all()) {
          await details.evaluate((element) => element.setAttribute("open", ""));
        }
        const { violations } = await new AxeBuilder({ page }).analyze();
        const faults = violations.flatMap(({ id, nodes }) =>
          nodes.map(({ html }) => `${id}: ${html}`),
        );
        expect(faults, name).toEqual([]);
        expect(await page.evaluate(() => document.documentElement.scrollWidth), name).toBe(width);
      }
    });
  }
}

/** Presses Tab until the focus is on the control with this name, and checks that it can be seen. */
async function tabTo(page: Page, role: Parameters<Page["getByRole"]>[0], name: string) {
  const control = page.getByRole(role, { name, exact: true });
  await expect(async () => {
    await page.keyboard.press("Tab");
    expect(await control.evaluate((element) => element === document.activeElement)).toBe(true);
  }).toPass({ intervals: [0] });
  await expect(control).toBeInViewport();
}

test("every job can be done by keyboard alone", async ({ page }) => {
  const { keyboard } = page;
  await open(page);
  await tabTo(page, "radio", "Casual");
  await keyboard.press("ArrowRight");
  await expect(page.getByRole("status")).toContainText("Finished. 9 riffles");

  await tabTo(page, "button", "+ Compare");
  await keyboard.press("Enter");
  await expect(page.locator(".routine .actions").first()).toBeFocused();

  await tabTo(page, "link", "Quickest shuffle");
  await keyboard.press("Enter");
  await tabTo(page, "textbox", "Seconds that you have");
  await keyboard.type("9");
  await tabTo(page, "button", "Remove move 3");
  await keyboard.press("Enter");
  await expect(page.locator(".rows")).toBeFocused();
  await expect(headline(page)).toHaveText(/^Not mixed in \d seconds$/);

  await tabTo(page, "link", "My chances");
  await keyboard.press("Enter");
  await tabTo(page, "checkbox", "Kings");
  await keyboard.press("Space");
  await expect(page.locator(".command")).toContainText("AC KS");

  await tabTo(page, "link", "Check shuffles");
  await keyboard.press("Enter");
  await tabTo(page, "radio", "File or paste");
  await keyboard.press("ArrowRight");
  await tabTo(page, "textbox", "Cards in the deck");
  await keyboard.type("6");
  await tabTo(page, "button", "Left");
  for (const key of ["ArrowLeft", "ArrowRight", "r", "l", "Enter", "r"]) {
    await keyboard.press(key);
  }
  await expect(field(page, "Riffles so far")).toHaveValue("LRRLLR");
  await tabTo(page, "button", "Save CSV");
});

test("on a phone, a bar holds the answer while it is out of sight", async ({ page }) => {
  await open(page, { job: "chance", game: "sixty" });
  await page.getByRole("button", { name: /% chance/ }).click();
  await expect(headline(page)).toBeInViewport({ ratio: 1 });
  await expect(page.locator(".dock")).toHaveCount(0);
});

test("the whole page is at most 1.2 MB gzipped", () => {
  const entries = readdirSync(repositoryFile("target/page"), {
    recursive: true,
    withFileTypes: true,
  });
  const files = entries.filter((entry) => entry.isFile());
  const sizes = files.map(
    (file) => gzipSync(readFileSync(`${file.parentPath}/${file.name}`)).length,
  );
  expect(sizes.reduce((sum, size) => sum + size)).toBeLessThanOrEqual(1_200_000);
});
