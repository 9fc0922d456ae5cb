// Times the page beside the native program, in one run, and prints a table. Nothing here passes or fails
// by time. It needs the page and `cargo build --release`.

import { execFileSync } from "node:child_process";
import { type Browser, test } from "@playwright/test";
import { addressOf } from "../app/question/address.ts";
import { OPENING, type Question, routineOf } from "../app/question/schema.ts";

const PROGRAM = new URL("../../../target/release/cardmix", import.meta.url).pathname;

/** Each figure is the median of this many runs, each with an empty cache. */
const RUNS = 5;

const QUESTIONS: Record<string, Partial<Question>> = {
  "The opening answer": {},
  "The casino routine": { quick: true, routines: [routineOf("casino")] },
  "A mash of 60 cards": { quick: true, game: "sixty", routines: [routineOf("mash")] },
};

/** In milliseconds from the start of loading. */
interface Timing {
  firstCount: number;
  lastChange: number;
  finished: number;
  /** The longest that the page's own thread went without a frame. */
  longestPause: number;
  command: string;
}

/** Runs in the page, from before its own code. */
function watch(): void {
  const timing: Timing = {
    firstCount: 0,
    lastChange: 0,
    finished: 0,
    longestPause: 0,
    command: "",
  };
  let count = "";
  let lastFrame = 0;
  function look(): void {
    const now = performance.now();
    timing.longestPause = Math.max(timing.longestPause, lastFrame && now - lastFrame);
    lastFrame = now;
    const shown = document.querySelector(".headline strong")?.textContent ?? "";
    if (shown !== count) {
      count = shown;
      timing.firstCount ||= now;
      timing.lastChange = now;
    }
    if (document.querySelector("[data-stage=finished]")) {
      const command = document.querySelector(".command")?.textContent ?? "";
      console.info(JSON.stringify({ ...timing, finished: now, command }));
    } else {
      requestAnimationFrame(look);
    }
  }
  requestAnimationFrame(look);
}

async function timePage(browser: Browser, question: Partial<Question>): Promise<Timing> {
  const page = await browser.newPage();
  await page.addInitScript(watch);
  const told = page.waitForEvent("console", { timeout: 0 });
  await page.goto(`./${addressOf({ ...OPENING, ...question }).hash}`);
  const timing = JSON.parse((await told).text()) as Timing;
  await page.close();
  return timing;
}

function timeNative(command: string, threads: number): number {
  const start = performance.now();
  const env = { PROGRAM, RAYON_NUM_THREADS: String(threads) };
  execFileSync("/bin/sh", ["-c", command.replace("cardmix", '"$PROGRAM"')], { env });
  return performance.now() - start;
}

function medianSeconds(times: number[]): number {
  return (times.toSorted((a, b) => a - b)[times.length >> 1] ?? Number.NaN) / 1_000;
}

test("the page beside the native program", async ({ browser }) => {
  const table: Record<string, Record<string, number>> = {};
  for (const [name, question] of Object.entries(QUESTIONS)) {
    const runs: Record<string, number>[] = [];
    for (let run = 0; run < RUNS; run += 1) {
      const { command, ...page } = await timePage(browser, question);
      runs.push({ ...page, oneCore: timeNative(command, 1), twoCores: timeNative(command, 2) });
    }
    const median = (column: string): number => medianSeconds(runs.map((run) => run[column] ?? 0));
    const columns = Object.keys(runs[0] ?? {}).map((column) => [column, median(column)] as const);
    const ratio = ["ratio", median("finished") / median("oneCore")] as const;
    const rounded = [...columns, ratio].map(([column, value]) => [
      column,
      Number(value.toFixed(3)),
    ]);
    table[name] = Object.fromEntries(rounded);
  }
  console.table(table);
});
