// The address holds the question.

import { expect, field, headline, open, press, stage, test } from "./support.ts";

test("a link, a reload and the back button give the question", async ({ page, context }) => {
  await open(page);
  await field(page, "Game or deck").selectOption("Another number of cards…");
  await field(page, "Number of cards").clear();
  await field(page, "Number of cards").pressSequentially("104");
  await expect(page).toHaveURL(/size=104/);
  await field(page, "For money").check();
  await expect(headline(page)).toHaveText("14 riffles");

  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  await press(page, "Copy link");
  await expect(page.getByText("The link is copied.")).toBeVisible();
  const friend = await context.newPage();
  await friend.goto(await page.evaluate(() => navigator.clipboard.readText()));
  await expect(headline(friend)).toHaveText("14 riffles");
  await friend.close();

  await page.reload();
  await expect(headline(page)).toHaveText("14 riffles");
  await page.goBack();
  await expect(headline(page)).toHaveText("8 riffles");
  // All the typing was one step.
  await page.goBack();
  await expect(field(page, "Number of cards")).toHaveValue("32");
  await page.goForward();
  await expect(field(page, "Number of cards")).toHaveValue("104");
});

test("a link holds only its own job, and the history holds the rest", async ({ page }) => {
  await open(page, { job: "audit" });
  await press(page, "Example decks");
  await page.getByRole("link", { name: "My chances" }).click();
  await page.getByRole("link", { name: "My chances" }).click();
  await expect(page).toHaveURL(/#job=chance$/);
  await page.reload();
  await page.getByRole("link", { name: "Check shuffles" }).click();
  await expect(headline(page)).toHaveText("Not fair");
  // The second click on a tab changed nothing, and so left no entry.
  await page.goBack();
  await page.goBack();
  await expect(page).toHaveURL(/#job=audit&records=/);
});

test("links that people have kept go on meaning the same", async ({ page }) => {
  const commands = {
    'game=bridge&routines=[{"steps":[{"move":"human","times":2},{"move":"cut","times":1}],"notation":null}]&strictness=0.1':
      'mix --deck 52 --deal bridge --shuffle "human-riffle^2 cut" --threshold 0.1',
    "job=plan&game=sixty":
      "plan --deck 60 --move human-riffle=3 --move strip=4 --move cut=2 --quick --seconds 30",
    'job=chance&game=list&list=2+Fox%0A4+Owl&conditions=[{"labels":["Fox"],"relation":"exactly","count":"1","most":"","place":"top","depth":"2","hand":""}]':
      'chance --from @deck.txt --event "count(Fox in 1..2) = 1" --shuffle riffle --times 1,2,3,4,5,6,7,8',
    "job=audit&source=taps&taps=LRRL%0ARLRL": "audit shuffles.txt --hands",
  };
  for (const [hash, command] of Object.entries(commands)) {
    await page.goto(`./#${hash}`);
    await expect(page.locator(".command")).toHaveText(`cardmix ${command}`);
    await expect(page.getByRole("alert")).toHaveCount(0);
  }
});

test("a damaged link says so, and keeps what it can", async ({ page }) => {
  const damage = [
    "game=snap",
    "routines=[{",
    "routines=[]",
    "quick=1",
    "__proto__=1",
    "file={}",
    "%E0%A4",
  ];
  for (const part of damage) {
    await page.goto("about:blank");
    await page.goto(`./#strictness=0.1&${part}`);
    await expect(page.getByRole("alert")).toContainText("could not be read");
    await expect(headline(page)).toHaveText("9 riffles");
  }
});

test("records that are too long for a link still come back after a reload", async ({ page }) => {
  const records = `${Array.from({ length: 52 }, (_, card) => 52 - card).join(" ")}\n`.repeat(250);
  await open(page, { job: "audit" });
  await field(page, "Or paste the records").fill(records);
  await expect(page.getByText("too long for a link")).toBeVisible();
  await page.reload();
  await expect(page.locator(".report")).toContainText("250 decks");

  const buffer = Buffer.from(records + records);
  await page
    .getByLabel("Choose a file")
    .setInputFiles({ name: "log.txt", mimeType: "text/plain", buffer });
  await expect(page.getByText("A copied link will not hold this file")).toBeVisible();
  await page.reload();
  await stage(page, "finished");
  await expect(page.locator(".report")).toContainText("500 decks");
  expect(page.url()).toMatch(/#job=audit$/);
});
