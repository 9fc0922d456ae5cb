// The question: what every field of the four forms holds. It is the page's only state, and the address is
// its stored form. A link may hold anything, so each part has a schema that it must fit.

import * as v from "valibot";
import { GAMES, keysOf, MOVES } from "./catalogue.ts";

/** The longest lists of the forms. The first two are also limits of the WebAssembly. */
export const MOST_ROUTINES = 4;
export const MOST_CONDITIONS = 8;
export const MOST_MOVES = 12;

/** The most times in a row that the form offers for one move. The notation takes more. */
export const MOST_TIMES = 20;

const text = v.string();

function listOf<Item extends v.GenericSchema>(
  item: Item,
  most: number,
): v.GenericSchema<v.InferInput<Item>[], v.InferOutput<Item>[]> {
  return v.pipe(v.array(item), v.minLength(1), v.maxLength(most));
}

/** `fitted` is the shuffle that was carried over from an audit. */
const moveKey = v.picklist([...keysOf(MOVES), "fitted"]);

const step = v.object({
  move: moveKey,
  times: v.pipe(v.number(), v.integer(), v.minValue(1), v.maxValue(MOST_TIMES)),
});

/** The notation stands in for the steps, unless it is null. */
const routine = v.object({ steps: listOf(step, MOST_MOVES), notation: v.nullable(text) });

const timedMove = v.object({
  move: v.union([moveKey, v.literal("notation")]),
  notation: text,
  seconds: text,
});

const condition = v.object({
  labels: v.array(text),
  relation: v.picklist(["at-least", "exactly", "at-most", "between"]),
  count: text,
  /** The upper end, for `between`. */
  most: text,
  place: v.picklist(["top", "hand", "run"]),
  depth: text,
  hand: text,
});

export const QUESTION = v.object({
  job: v.picklist(["mix", "plan", "chance", "audit"]),

  game: v.picklist([...keysOf(GAMES), "size", "list"]),
  size: text,
  list: text,
  seen: v.picklist(["all", "hand", "deal"]),
  hand: text,
  deal: text,

  routines: listOf(routine, MOST_ROUTINES),
  fitted: text,
  strictness: v.picklist(["0.5", "0.1", "0.01", "own"]),
  threshold: text,
  quick: v.boolean(),

  goal: v.picklist(["seconds", "threshold"]),
  seconds: text,
  moves: listOf(timedMove, MOST_MOVES),
  grip: text,
  proves: v.boolean(),

  times: text,
  /** Null until they are changed from the game's example. */
  conditions: v.nullable(listOf(condition, MOST_CONDITIONS)),
  joint: v.picklist(["all", "any"]),
  /** The notation stands in for the conditions, unless it is null. */
  event: v.nullable(text),

  source: v.picklist(["file", "taps"]),
  records: text,
  /** A file that is too large for the text box, or is not UTF-8. It stands in for `records`. */
  file: v.nullable(v.file()),
  form: v.picklist(["decks", "hands", "partial", "unordered", "counts"]),
  start: text,
  chained: v.boolean(),
  columns: text,
  group: text,
  headings: text,
  /** The riffles that were tapped in, one a line, and the one that is under way. */
  taps: text,
  tapping: text,
  tapCards: text,
});

export type Question = v.InferOutput<typeof QUESTION>;
export type Job = Question["job"];
export type MoveKey = v.InferOutput<typeof moveKey>;
export type Step = v.InferOutput<typeof step>;
export type Routine = v.InferOutput<typeof routine>;
export type TimedMove = v.InferOutput<typeof timedMove>;
export type Condition = v.InferOutput<typeof condition>;

/** The parts that say how a file of records is laid out. Most files need none. */
export const LAYOUT = ["start", "chained", "columns", "group", "headings"] as const;

export function routineOf(move: MoveKey): Routine {
  return { steps: [{ move, times: 1 }], notation: null };
}

export function timed(move: MoveKey): TimedMove {
  return { move, notation: "", seconds: MOVES[move === "fitted" ? "human" : move].seconds };
}

/** The worked example that the page opens on. A link leaves these values out, so they never change. */
export const OPENING: Question = {
  job: "mix",
  game: "cards",
  size: "32",
  list: "",
  seen: "all",
  hand: "7",
  deal: "",
  routines: [routineOf("riffle")],
  fitted: "",
  strictness: "0.5",
  threshold: "5%",
  quick: false,
  goal: "seconds",
  seconds: "30",
  moves: [timed("human"), timed("strip"), timed("cut")],
  grip: "",
  proves: false,
  times: "3",
  conditions: null,
  joint: "all",
  event: null,
  source: "file",
  records: "",
  file: null,
  form: "decks",
  start: "",
  chained: false,
  columns: "",
  group: "",
  headings: "",
  taps: "",
  tapping: "",
  tapCards: "52",
};
