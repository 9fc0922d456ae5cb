// From what the forms hold to what the WebAssembly is asked. Names become the notation that they stand for.

import type {
  AuditFields,
  GivenCondition,
  GivenEvent,
  GivenTable,
  Request,
  Task,
} from "../protocol.ts";
import { GAMES, type Game, MOVES } from "./catalogue.ts";
import type { Condition, MoveKey, Question, Routine, Step, TimedMove } from "./schema.ts";

/** What the command that is shown calls records that were pasted or tapped in. */
const PASTED_NAME = "shuffles.txt";

/** The game, unless the deck is the user's own. */
export function gameOf({ game }: Question): Game | null {
  return game === "size" || game === "list" ? null : GAMES[game];
}

export function tableOf(question: Question): GivenTable {
  const game = gameOf(question);
  if (game) {
    return {
      deck: { notation: question.job === "chance" ? game.named.notation : game.deck },
      deal: game.deal === null ? null : { notation: game.deal },
    };
  }
  const deals = { all: null, hand: { hand: question.hand }, deal: { notation: question.deal } };
  return {
    deck: question.game === "size" ? { size: question.size } : { list: question.list },
    deal: deals[question.seen],
  };
}

function moveNotation(move: MoveKey, question: Question): string {
  return move === "fitted" ? question.fitted : MOVES[move].notation;
}

function stepNotation({ move, times }: Step, question: Question): string {
  const once = moveNotation(move, question);
  if (times === 1) {
    return once;
  }
  return once.includes(" ") ? `(${once})^${times}` : `${once}^${times}`;
}

export function routineNotation(routine: Routine, question: Question): string {
  return routine.notation ?? routine.steps.map((step) => stepNotation(step, question)).join(" ");
}

function timedNotation({ move, notation }: TimedMove, question: Question): string {
  return move === "notation" ? notation : moveNotation(move, question);
}

/** The event that is asked about at first. */
export function exampleCondition(question: Question): Condition {
  const example = gameOf(question)?.named.example ?? { count: "1", labels: [], depth: "7" };
  return { ...example, relation: "at-least", most: "", place: "top", hand: "" };
}

export function conditionsOf(question: Question): Condition[] {
  return question.conditions ?? [exampleCondition(question)];
}

function givenCondition(condition: Condition): GivenCondition {
  const { labels, relation, count, most, place, depth, hand } = condition;
  const places = { top: { top: depth }, hand: { hand }, run: "run" } as const;
  return { labels, relation, count, most, place: places[place] };
}

function eventOf(question: Question): GivenEvent {
  if (question.event !== null) {
    return { notation: question.event };
  }
  return {
    conditions: { joint: question.joint, each: conditionsOf(question).map(givenCondition) },
  };
}

function requestOf(question: Question): Request {
  const table = tableOf(question);
  const routines = question.routines.map((routine) => routineNotation(routine, question));
  const threshold = question.strictness === "own" ? question.threshold : question.strictness;
  switch (question.job) {
    case "mix":
      return { mix: { table, routines, threshold, quick: question.quick } };
    case "plan": {
      const moves = question.moves.map((move) => ({
        routine: timedNotation(move, question),
        seconds: move.seconds,
      }));
      const goal = question.goal === "seconds" ? { seconds: question.seconds } : { threshold };
      return { plan: { table, moves, goal, grip: question.grip, quick: !question.proves } };
    }
    case "chance": {
      const routine = routines[0] ?? "";
      return { chance: { table, routine, times: question.times, event: eventOf(question) } };
    }
    case "audit":
      return { audit: auditOf(question) };
  }
}

function auditOf(question: Question): AuditFields {
  const plain = { start: "", chained: false, columns: "", group: "", headerRows: "" };
  if (question.source === "taps") {
    return { fileName: PASTED_NAME, form: "hands", ...plain };
  }
  const { form, start, chained, columns, group, headings: headerRows } = question;
  const fileName = question.file?.name ?? PASTED_NAME;
  return { fileName, form, start, chained, columns, group, headerRows };
}

/** The work that the question asks for. There is none until an audit has records. */
export function taskOf(question: Question): Task | null {
  const request = requestOf(question);
  if (question.job !== "audit") {
    return { request, records: "" };
  }
  const records = question.source === "taps" ? question.taps : (question.file ?? question.records);
  return typeof records === "string" && records.trim() === "" ? null : { request, records };
}
