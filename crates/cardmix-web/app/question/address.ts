// The question in the address. It comes after `#`, which a browser never sends to the host.
//
// Each part that differs from the opening question is one parameter: text as it is, and anything else as
// JSON. A link holds only what its own job asks, since people share it. The rest, and what is too long for
// a link, goes into the entry of the browser's history, where a reload and the back button find it.

import * as v from "valibot";
import { keysOf } from "./catalogue.ts";
import { type Job, LAYOUT, OPENING, QUESTION, type Question } from "./schema.ts";

/** Longer text is left out of the address. Mail and chat programs cut links far sooner. */
export const LONGEST_IN_ADDRESS = 30_000;

type Key = keyof Question;

export interface Address {
  hash: string;
  /** The parts that the hash leaves out. */
  overflow: Partial<Record<Key, unknown>>;
}

export interface Reading {
  question: Question;
  /** Whether some part of the address made no sense, and so has its opening value. */
  isDamaged: boolean;
}

const TABLE: Key[] = ["game", "size", "list", "seen", "hand", "deal", "fitted"];
const STRICTNESS: Key[] = ["strictness", "threshold"];

function isAsked(key: Key, question: Question): boolean {
  const audit: Key[] =
    question.source === "taps" ? ["taps", "tapping", "tapCards"] : ["records", "form", ...LAYOUT];
  const asked: Record<Job, Key[]> = {
    mix: [...TABLE, ...STRICTNESS, "routines", "quick"],
    plan: [...TABLE, ...STRICTNESS, "goal", "seconds", "moves", "grip", "proves"],
    chance: [...TABLE, "routines", "times", "conditions", "joint", "event"],
    audit: ["source", ...audit],
  };
  const isUnusedList = key === "list" && question.game !== "list";
  return key === "job" || (asked[question.job].includes(key) && !isUnusedList);
}

function isKey(name: string): name is Key {
  return Object.hasOwn(OPENING, name);
}

function written(key: Key, value: unknown): string {
  return typeof OPENING[key] === "string" ? String(value) : JSON.stringify(value);
}

function parsed(key: Key, text: string): unknown {
  try {
    return typeof OPENING[key] === "string" ? text : JSON.parse(text);
  } catch {
    return undefined;
  }
}

export function addressOf(question: Question): Address {
  const parameters = new URLSearchParams();
  const overflow: Address["overflow"] = {};
  for (const key of keysOf(OPENING)) {
    const value = question[key];
    const text = written(key, value);
    if (text === written(key, OPENING[key])) {
      continue;
    }
    if (isAsked(key, question) && text.length <= LONGEST_IN_ADDRESS) {
      parameters.set(key, text);
    } else {
      overflow[key] = value;
    }
  }
  return { hash: `#${parameters}`, overflow };
}

export function readAddress(hash: string, overflow: unknown): Reading {
  const parts: [string, unknown][] = [];
  for (const [name, text] of new URLSearchParams(hash.slice(1))) {
    parts.push([name, isKey(name) ? parsed(name, text) : undefined]);
  }
  parts.push(...Object.entries(overflow ?? {}));

  const question = { ...OPENING };
  let isDamaged = false;
  for (const [name, value] of parts) {
    const part = isKey(name) ? v.safeParse(QUESTION.entries[name], value) : null;
    if (part?.success) {
      Object.assign(question, { [name]: part.output });
    } else {
      isDamaged = true;
    }
  }
  return { question, isDamaged };
}
