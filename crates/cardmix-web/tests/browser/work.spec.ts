// The worker: answers that sharpen, stopping, cancelling, and recovering from its death.

import type { Page } from "@playwright/test";
import { expect, field, headline, moves, open, press, saved, stage, test } from "./support.ts";

/** Its proofs take far longer than any of these tests. */
const SLOW = { game: "commander", ...moves("mash", "human", "overhand", "casino") } as const;

async function busyWorker(page: Page) {
  await expect(page.locator(".summary").first()).toBeVisible();
  await expect.poll(() => page.workers().length).toBe(1);
  return page.workers()[0];
}

test("an answer shows while the work goes on, and can be stopped, saved and started again", async ({
  page,
}) => {
  await open(page, SLOW);
  await expect(headline(page).first()).toContainText("About");
  const progress = () =>
    page.getByRole("progressbar").evaluate((bar: HTMLProgressElement) => bar.value);
  await expect.poll(progress).toBeGreaterThan(await progress());

  await press(page, "Stop");
  await expect(page.getByRole("status")).toContainText("Stopped early");
  await expect.poll(() => page.workers().length).toBe(0);
  expect(JSON.parse(await saved(page, "JSON")).is_finished).toBe(false);
  await press(page, "Start again");
  await stage(page, "working");
});

test("a new question ends the old work, and never shows the old answer", async ({ page }) => {
  await open(page, SLOW);
  const worker = await busyWorker(page);
  const closed = new Promise((resolve) => worker?.once("close", resolve));
  // At every change of the page, the deck in its form beside the deck of its answer.
  const pairs = await page.evaluateHandle(() => {
    const seen = new Set<string>();
    new MutationObserver(() => {
      const game = document.querySelector("select")?.value;
      const deck = document.querySelector(".command")?.textContent?.match(/--deck (\d+)/)?.[1];
      seen.add(`${game} ${deck}`);
    }).observe(document.body, { subtree: true, childList: true, characterData: true });
    return seen;
  });
  for (const game of ["tarot", "sixty", "forty"]) {
    await field(page, "Game or deck").selectOption(game);
  }
  await closed;
  await expect(page.locator(".command")).toContainText("--deck 40");
  const seen = await pairs.evaluate((set) => [...set]);
  expect(seen).toContain("forty 40");
  expect(
    seen.filter((pair) => !/^(commander 99|tarot 78|sixty 60|forty 40|\w+ undefined)$/.test(pair)),
  ).toEqual([]);
});

const DEATHS: Record<string, () => void> = {
  "ends with no event": () => self.close(),
  "throws in its work": () => {
    self.MessageChannel = undefined as never;
  },
};

for (const [name, die] of Object.entries(DEATHS)) {
  test(`a worker that ${name} is replaced, and then the user decides`, async ({ page }) => {
    await open(page, SLOW);
    const first = await busyWorker(page);
    const replaced = page.waitForEvent("worker");
    await first?.evaluate(die).catch(() => {});
    await expect(page.getByRole("alert")).toContainText("was started again");

    const second = await replaced;
    await second.evaluate(() => new Promise((resolve) => setTimeout(resolve, 500)));
    await second.evaluate(die).catch(() => {});
    await expect(page.getByRole("alert")).toContainText("It stopped twice");
    await expect(field(page, "Game or deck")).toHaveValue("commander");
    await press(page, "Try again");
    await expect(headline(page).first()).toContainText("About");
    await expect(page.getByRole("alert")).toHaveCount(0);
  });
}

test("a download that fails is said, and can be tried again", async ({ page, errors }) => {
  await page.route("**/*.wasm", (route) => route.fulfill({ status: 503 }));
  await open(page);
  await stage(page, "failed");
  await expect(page.getByRole("alert")).toContainText("status 503");
  expect(errors.splice(0).every((error) => error.includes("503"))).toBe(true);
  await page.unrouteAll();
  await press(page, "Try again");
  await expect(headline(page)).toHaveText("7 riffles");
});

test("a host need not know the type of WebAssembly", async ({ page }) => {
  await page.route("**/*.wasm", async (route) =>
    route.fulfill({ response: await route.fetch(), contentType: "application/octet-stream" }),
  );
  await open(page);
  await expect(headline(page)).toHaveText("7 riffles");
});
