// The page and the command line agree. Each test runs the very command that the page shows, through a shell,
// and holds its output against what the page saves.

import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { GAMES, keysOf, MOVES } from "../../app/question/catalogue.ts";
import { type Question, timed } from "../../app/question/schema.ts";
import {
  expect,
  headline,
  moves,
  open,
  repositoryFile,
  repositoryText,
  saved,
  stage,
  test,
  written,
} from "./support.ts";

/** The two builds take logarithms from different libraries, whose last bits differ. */
const ROUNDING = 1e-9;

const NUMBER = /\d+\.\d+(?:e-?\d+)?|\de-\d+/g;

function expectSame(ours: string, theirs: string) {
  expect(ours.replace(NUMBER, "#")).toBe(theirs.replace(NUMBER, "#"));
  const numbers = theirs.match(NUMBER) ?? [];
  const isApart = (text: string, index: number) =>
    Math.abs(Number(text) - Number(numbers[index])) > ROUNDING * Number(text);
  expect((ours.match(NUMBER) ?? []).filter(isApart)).toEqual([]);
}

const input = (name: string) => repositoryText(`crates/cardmix-cli/tests/it/inputs/${name}`);
const list = repositoryText("docs/deck.txt");

const QUESTIONS: Record<string, Partial<Question>> = {
  "a formula": {},
  "an exact walk, with a shell's signs in its labels": {
    game: "list",
    list: `it's^2 $HOME^2 "a b" \`id\``,
    strictness: "own",
    ...moves("overhand", "casino"),
  },
  "a learned test": { game: "sixty", quick: true, ...moves("mash") },
  "an upper end": { game: "size", size: "20", ...moves("human") },
  "repeated cards and a deal": { game: "list", list, seen: "hand", quick: true },
  "a deal": { game: "bridge", strictness: "0.1", quick: true },
  "a routine that never mixes": written("faro(out) cut(at=2) reverse"),
  "the most cards": { game: "size", size: "10000" },
  "an exact plan": { job: "plan", game: "size", size: "6", seconds: "12" },
  "a simulated plan": {
    job: "plan",
    game: "size",
    size: "24",
    goal: "threshold",
    moves: [timed("mash"), timed("cut")],
  },
  "an exact chance": { job: "chance", game: "sixty" },
  "a simulated chance": { job: "chance", game: "holdem", event: "count(AS AH in P1) = 2" },
  "whole decks": { job: "audit", records: repositoryText("docs/decks.csv") },
  "a chain": {
    job: "audit",
    records: repositoryText("docs/decks.csv"),
    chained: true,
    start: "52",
  },
  riffles: { job: "audit", source: "taps", taps: repositoryText("docs/riffles.txt") },
  "bridge deals": { job: "audit", records: input("lopsided.pbn") },
  "counted orders": { job: "audit", form: "counts", records: input("order-counts.txt") },
  "a log": { job: "audit", records: input("play-log.csv"), columns: "track", group: "run" },
  "a lottery": {
    job: "audit",
    form: "unordered",
    records: input("lottery-sorted.csv"),
    columns: "N1,N2,N3,N4,N5,N6",
    start: "49",
  },
};

for (const [name, question] of Object.entries(QUESTIONS)) {
  test(`the command gives the page's answer for ${name}`, async ({ page }, { outputDir }) => {
    await open(page, question);
    await stage(page, "finished");
    mkdirSync(outputDir, { recursive: true });
    writeFileSync(`${outputDir}/deck.txt`, question.list ?? "");
    writeFileSync(`${outputDir}/shuffles.txt`, question.records ?? question.taps ?? "");
    const command = await page.locator(".command").textContent();
    const env = { PATH: `${repositoryFile("target/debug")}:${process.env.PATH}` };
    const run = (flags: string) =>
      execFileSync("sh", ["-c", `${command} ${flags}`], {
        cwd: outputDir,
        env,
        stdio: "pipe",
      }).toString();

    expect(await page.locator(".report").textContent()).toBe(run("--plot plot.svg"));
    expect(await saved(page, "SVG")).toBe(readFileSync(`${outputDir}/plot.svg`, "utf8"));
    expectSame(await saved(page, "CSV"), run("--format csv"));
    const json = run("--format json");
    expectSame(await saved(page, "JSON"), json);
    const { about } = JSON.parse(json);
    if (about) {
      await expect(headline(page).first().locator("strong")).toHaveText(String(about));
    }
  });
}

test("every game and every move that is offered gets an answer", async ({ page }) => {
  for (const game of keysOf(GAMES)) {
    for (const job of ["mix", "chance"] as const) {
      await open(page, { job, game });
      await expect(headline(page)).toContainText(/\d/);
      const { cards } = GAMES[game];
      await expect(page.locator(".report")).toContainText(new RegExp(`${cards} (distinct )?cards`));
    }
  }
  for (const move of keysOf(MOVES)) {
    await open(page, { game: "forty", ...moves(move) });
    await expect(headline(page)).toContainText(
      ["cut", "pile", "faro"].includes(move) ? "Never" : /\d/,
    );
  }
});
