// Bad, oversized and hostile input.

import type { Question } from "../../app/question/schema.ts";
import { expect, field, open, saved, stage, test, written } from "./support.ts";

const CASES: [Partial<Question>, string, string, RegExp][] = [
  [{ game: "size" }, "Number of cards", "99999999999999999999", /from 1 to 10000/],
  [{ game: "list" }, "Deck list", "Forest Bear\nOld Owl", /Put a count before each name/],
  [{ game: "list" }, "Deck list", "a^4000000000", /limit/],
  [{ game: "size", seen: "deal" }, "Deal", "bridge", /52/],
  [written("cut"), "How you shuffle, in notation", "rifle^2", /riffle/],
  [written("cut"), "How you shuffle, in notation", "(riffle^999999)^999999", /limit/],
  [{ strictness: "own" }, "The most that any chance may be off", "lots", /write a number/],
  [{ job: "plan" }, "Seconds that you have", "1", /no move fits/],
  [{ job: "plan", grip: "9" }, "The most cards that you can hold", "1", /from 2/],
  [{ job: "chance" }, "How many times you do that", "-3", /whole number/],
  [{ job: "chance", event: "" }, "The chance that", "count(ace in 1..5) > 0", /no card ace/],
  [{ job: "audit" }, "Or paste the records", "1 2 3\n2 1 3\n3 1 2\n3 3 1", /line 4/],
];

test("the message is beside its field, and what was typed stays", async ({ page }) => {
  for (const [question, label, typed, message] of CASES) {
    await open(page, question);
    const box = page.getByRole("textbox", { name: label, exact: true });
    await box.fill(typed);
    await expect(box).toHaveAccessibleDescription(message);
    await expect(box).toHaveAttribute("aria-invalid", "true");
    await expect(box).toHaveValue(typed);
    await expect(box).toBeFocused();
    await expect(page.locator(".headline")).toHaveCount(0);
  }
});

test("one of several moves or conditions gets its own message", async ({ page }) => {
  await open(page, { job: "plan" });
  await field(page, "Seconds for move 2").fill("0");
  await expect(page.locator(".rows > li").nth(1).locator(".fault")).toContainText(
    "must be positive",
  );
  await open(page, { job: "chance" });
  await field(page, "Cards from the top").fill("53");
  await expect(page.getByRole("group", { name: "The chance that" })).toHaveAccessibleDescription(
    /from 1 to 52/,
  );
});

test("a file that is too large, empty or not text is refused", async ({ page }) => {
  await open(page, { job: "audit" });
  const files: [Buffer, string][] = [
    [Buffer.alloc(20 << 20, "1 2 3\n"), "at most 16777216 bytes"],
    [Buffer.from("PK\x03\x04\0\0"), "a spreadsheet or an archive"],
    [Buffer.alloc(0), "no "],
  ];
  for (const [buffer, message] of files) {
    await page
      .getByLabel("Choose a file")
      .setInputFiles({ name: "a.csv", mimeType: "text/csv", buffer });
    await expect(page.locator(".fault")).toContainText(message);
  }
});

test("labels from a link stay text, in the page and in what it saves", async ({ page }) => {
  const label = "=1+<img src=x onerror=alert(1)></text><script>alert(2)</script>";
  await open(page, { job: "chance", game: "list", list: `2 ${label}\n8 Owl` });
  await field(page, `${label} (2)`).check();
  await stage(page, "finished");
  await expect(page.locator(".command")).toContainText(label);
  await expect(page.locator("main script, main img:not(.chart img)")).toHaveCount(0);

  const drawing = await page.evaluate(
    (svg) => {
      const parsed = new DOMParser().parseFromString(svg, "image/svg+xml");
      const strays = parsed.querySelectorAll("parsererror, script, img").length;
      return { strays, text: parsed.documentElement.textContent };
    },
    await saved(page, "SVG"),
  );
  expect(drawing).toEqual({ strays: 0, text: expect.stringContaining(label) });
  expect(await saved(page, "CSV")).not.toMatch(/(^|,)"?=/m);
});
