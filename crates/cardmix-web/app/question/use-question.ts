// Keeps the question and the browser's history in step. A choice makes a new entry. So does the first key
// that is typed in a field, and later keys there rewrite it, so that going back undoes a whole edit.

import { useEffect, useRef, useState } from "preact/hooks";
import { addressOf, type Reading, readAddress } from "./address.ts";
import { keysOf } from "./catalogue.ts";
import type { Question } from "./schema.ts";

/** Browsers refuse a page that rewrites its history many times a second. */
const TYPING_PAUSE_MS = 300;

export type Change = Partial<Question>;

export interface Editor extends Reading {
  choose: (change: Change) => void;
  type: (change: Change) => void;
}

function fromHistory(): Reading {
  return readAddress(location.hash, history.state);
}

function store(question: Question, how: "pushState" | "replaceState"): void {
  const { hash, overflow } = addressOf(question);
  try {
    history[how](overflow, "", hash);
  } catch {
    // The overflow may be too large for an entry, too. The page still holds it.
    history[how](null, "", hash);
  }
}

export function useQuestion(): Editor {
  const [reading, setReading] = useState(fromHistory);
  // Two keys may come before the next render.
  const latest = useRef(reading.question);
  const typedIn = useRef<string | null>(null);
  const rewrite = useRef<number | undefined>(undefined);

  function show(next: Reading): void {
    latest.current = next.question;
    setReading(next);
  }

  function cancelRewrite(): void {
    clearTimeout(rewrite.current);
    rewrite.current = undefined;
  }

  function finishRewrite(): void {
    if (rewrite.current !== undefined) {
      cancelRewrite();
      store(latest.current, "replaceState");
    }
  }

  function choose(change: Change): void {
    const next = { ...latest.current, ...change };
    if (keysOf(next).every((key) => next[key] === latest.current[key])) {
      return;
    }
    finishRewrite();
    typedIn.current = null;
    show({ question: next, isDamaged: false });
    store(next, "pushState");
  }

  function type(change: Change): void {
    const field = Object.keys(change).join();
    if (typedIn.current !== field) {
      choose(change);
      typedIn.current = field;
      return;
    }
    show({ question: { ...latest.current, ...change }, isDamaged: false });
    cancelRewrite();
    rewrite.current = window.setTimeout(finishRewrite, TYPING_PAUSE_MS);
  }

  useEffect(() => {
    function follow(): void {
      cancelRewrite();
      typedIn.current = null;
      show(fromHistory());
    }
    addEventListener("popstate", follow);
    // Leaving a field is often the way to the address bar, or to a reload.
    addEventListener("focusout", finishRewrite);
    addEventListener("beforeunload", finishRewrite);
    return () => {
      removeEventListener("popstate", follow);
      removeEventListener("focusout", finishRewrite);
      removeEventListener("beforeunload", finishRewrite);
    };
  }, []);

  return { ...reading, choose, type };
}
