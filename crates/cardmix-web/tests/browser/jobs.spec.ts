// Each job as a newcomer does it on a phone: with no notation, and no link made in advance.

import {
  expect,
  field,
  headline,
  open,
  press,
  repositoryFile,
  repositoryText,
  stage,
  test,
} from "./support.ts";

test("it opens on a worked answer", async ({ page }) => {
  await page.goto("./");
  await expect(headline(page)).toHaveText("7 riffles");
  await expect(headline(page)).toBeInViewport({ ratio: 1 });
  await expect(page.locator(".topics")).toContainText("After 6 riffles, the chance that");
  await expect(page.getByText("cardmix mix --deck 52 --shuffle riffle")).toBeVisible();
  await expect(page.locator(".chart img")).toHaveJSProperty("naturalWidth", 320);
  expect(await page.locator("body").innerText()).not.toContain("variation");
});

test("the picture has a colour for each card, in order at first and then mixed", async ({
  page,
}) => {
  await open(page);
  await stage(page, "finished");
  const rows = await page
    .locator(".picture canvas")
    .evaluateAll((strips: HTMLCanvasElement[]) =>
      strips.map((strip) => [
        ...new Uint32Array(
          strip.getContext("2d")?.getImageData(0, 0, 52, 1).data.buffer as ArrayBuffer,
        ),
      ]),
    );
  const [start = [], once = []] = rows;
  expect([rows.length, new Set(start).size]).toEqual([8, 52]);
  for (const row of rows) {
    expect(row.toSorted()).toEqual(start.toSorted());
  }
  // One riffle leaves two rising sequences.
  const places = start.map((colour) => once.indexOf(colour));
  expect(places.filter((place, card) => place < (places[card - 1] ?? 0))).toHaveLength(1);
});

test("how many shuffles: a game, a pasted list, a built routine and a comparison", async ({
  page,
}) => {
  await open(page);
  await field(page, "Careful").check();
  await expect(headline(page)).toHaveText("9 riffles");

  await field(page, "Game or deck").selectOption("Paste my deck list…");
  await field(page, "Deck list").fill(repositoryText("docs/deck.txt"));
  await expect(page.getByText("Read 60 cards with 4 names")).toBeVisible();
  await field(page, "What counts").selectOption("Only my opening hand");
  await expect(page.locator(".command")).toContainText('--deal "hand^7 rest^53"');

  await field(page, "Game or deck").selectOption("Playing cards (52)");
  await press(page, "+ Add a move");
  await field(page, "Times in a row for move 1").selectOption("× 3");
  await expect(page.locator(".command")).toContainText('--shuffle "riffle^3 cut"');
  await press(page, "+ Compare");
  await field(page, "Move 1").last().selectOption("Cut");
  await expect(headline(page)).toHaveText([/^(About )?3 repeats$/, "Never mixed"]);
  await expect(page.getByText("Routine A is better")).toBeVisible();
  await press(page, "Remove routine A");
  await expect(headline(page)).toHaveText("Never mixed");
});

test("the quickest good shuffle: time and moves give numbered steps", async ({ page }) => {
  await open(page);
  await page.getByRole("link", { name: "Quickest shuffle" }).click();
  await field(page, "Move 1").selectOption("Riffle (textbook)");
  await press(page, "Remove move 3");
  await press(page, "Remove move 2");
  await field(page, "Seconds for move 1").fill("2.5");
  await field(page, "Seconds that you have").fill("21");
  await stage(page, "finished");
  await expect(page.getByRole("list", { name: "Steps" })).toHaveText("Riffle 8 times.");
  await expect(headline(page)).toHaveText("20 seconds");

  await field(page, "Quickest to mix").check();
  await expect(headline(page)).toHaveText("17.5 seconds");
});

test("my chances: an event from the deck's own cards, beside a fair deck", async ({ page }) => {
  await open(page);
  await page.getByRole("link", { name: "My chances" }).click();
  await field(page, "Game or deck").selectOption("Paste my deck list…");
  await field(page, "Deck list").fill(repositoryText("docs/deck.txt"));
  await field(page, "Meadow (20)").check();
  await field(page, "Quiet Pond (4)").check();
  await field(page, "Comparison").selectOption("exactly");
  await field(page, "How many").fill("0");
  await field(page, "Cards from the top").fill("7");
  await expect(page.locator(".bar")).toHaveText([
    "After this shuffling 1.1%",
    "With a fair deck 2.16%",
  ]);

  await field(page, "Comparison").selectOption("from … to");
  await field(page, "How many").fill("2");
  await field(page, "Up to how many").fill("4");
  await expect(page.locator(".bar").last()).toHaveText("With a fair deck 77.5%");

  // A void in spades is C(39, 13) / C(52, 13).
  await field(page, "Game or deck").selectOption("Bridge, hearts or spades");
  await field(page, "Spades").check();
  await field(page, "Aces").uncheck();
  await field(page, "Comparison").selectOption("at most");
  await field(page, "How many").fill("0");
  await field(page, "Where").selectOption("are dealt to N");
  await expect(page.locator(".bar").last()).toHaveText("With a fair deck 1.28%");
});

test("check real shuffles: a file is chosen, dropped or pasted", async ({ page }) => {
  await open(page);
  await page.getByRole("link", { name: "Check shuffles" }).click();
  await stage(page, "idle");
  await page.getByLabel("Choose a file").setInputFiles(repositoryFile("docs/decks.csv"));
  await expect(headline(page)).toHaveText("Not fair");
  await expect(page.locator(".summary")).toContainText("too few riffles");

  await field(page, "Or paste the records").fill("3 1 2\n1 3 2\n2 3 1");
  await expect(headline(page)).toHaveText("No sign of unfairness");

  const dataTransfer = await page.evaluateHandle(() => {
    const transfer = new DataTransfer();
    const utf16 = Uint16Array.from("\ufeff2 1 3 4\n4 3 1 2\n", (sign) => sign.charCodeAt(0));
    transfer.items.add(new File([utf16], "club night.txt"));
    return transfer;
  });
  await page.locator(".drop").dispatchEvent("drop", { dataTransfer });
  await expect(page.getByText("2 decks of 4 cards").first()).toBeVisible();
  await expect(page.locator(".command")).toHaveText('cardmix audit "club night.txt"');
});

test("riffles are tapped in, and their fit is carried into the first two jobs", async ({
  page,
}) => {
  const tap = async (hands: string) => {
    for (const hand of hands) {
      await press(page, hand === "L" ? "Left" : "Right");
    }
  };
  await open(page, { job: "audit" });
  await field(page, "Tap in riffles").check();
  await field(page, "Cards in the deck").fill("7");
  await tap("LRLRRLR");
  await press(page, "Undo");
  await tap("L");
  await tap("RLRLLRR");
  await expect(field(page, "Riffles so far")).toHaveValue("LRLRRLL\nRLRLLRR");
  await expect(page.getByText("2 riffles of 7 cards").first()).toBeVisible();
  const fit = (await page.locator(".report").textContent())?.match(/--shuffle (".*")/)?.[1];
  expect(fit).toContain("neatness");

  await press(page, "How many do I need?");
  await expect(page.locator(".command")).toHaveText(`cardmix mix --deck 7 --shuffle ${fit}`);
  await expect(field(page, "Move 1")).toHaveValue("fitted");
  await page.goBack();
  await press(page, "Plan my quickest shuffle");
  await expect(page.locator(".command")).toContainText(`--deck 7 --move ${fit?.slice(0, -1)}=3"`);
  await expect(page.getByRole("list", { name: "Steps" })).toContainText("Riffle");
});
