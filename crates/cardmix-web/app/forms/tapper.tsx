// Tapping in a riffle, a card at a time. The user ends the first riffle, and so tells the size of the deck.
// Later ones end by themselves at that size.

import type { VNode } from "preact";
import { useFault, useForm } from "./context.ts";
import { Action, TextField } from "./controls.tsx";

type Hand = "L" | "R";

const KEYS: Record<string, Hand> = { ArrowLeft: "L", ArrowRight: "R", l: "L", r: "R" };

/** The last cards that are drawn. */
const DRAWN_CARDS = 60;

export function Tapper(): VNode {
  const { question, type, choose } = useForm();
  const fault = useFault("records");
  const { taps, tapping } = question;
  const rows = taps.split("\n").filter((row) => row.trim() !== "");
  const size = rows[0]?.replace(/\s/g, "").length;

  function end(riffle: string): void {
    choose({ taps: [...rows, riffle].join("\n"), tapping: "" });
  }

  function tap(hand: Hand): void {
    if (tapping.length + 1 === size) {
      end(tapping + hand);
    } else {
      type({ tapping: tapping + hand });
    }
  }

  /** With no riffle under way, the last one is opened again. */
  function undo(): void {
    if (tapping === "") {
      choose({ taps: rows.slice(0, -1).join("\n"), tapping: rows.at(-1)?.slice(0, -1) ?? "" });
    } else {
      type({ tapping: tapping.slice(0, -1) });
    }
  }

  function press(event: KeyboardEvent): void {
    const hand = KEYS[event.key];
    if (hand && !(event.altKey || event.ctrlKey || event.metaKey)) {
      event.preventDefault();
      tap(hand);
    }
  }

  return (
    <>
      <fieldset class="tapper" onKeyDown={press}>
        <legend>Which hand did each card come from?</legend>
        <p class="hint">
          Cut the top half into your left hand, and riffle, but do not push the halves together. Go
          down from the top card, and tap the side that each sticks out on. Arrow keys work too.
        </p>
        <div class="weave" aria-hidden="true">
          {[...tapping.slice(-DRAWN_CARDS)].map((hand, index) => (
            <span key={index} class={hand === "L" ? "left" : "right"} />
          ))}
        </div>
        <p class="tally" aria-live="polite">
          Riffle {rows.length + 1}: {tapping.length}
          {size === undefined ? " tapped" : ` of ${size} cards`}
        </p>
        <div class="hands">
          <button type="button" onClick={() => tap("L")}>
            Left
          </button>
          <button type="button" onClick={() => tap("R")}>
            Right
          </button>
        </div>
        <div class="actions">
          <Action onPress={undo}>Undo</Action>
          {size === undefined && tapping !== "" && (
            <Action onPress={() => end(tapping)}>That was the last card</Action>
          )}
        </div>
      </fieldset>
      {taps !== "" && (
        <TextField
          label="Riffles so far"
          kind="lines"
          value={taps}
          fault={fault}
          hint="One gives a rough fit. Ten or more begin to show your habits."
          onType={(text) => type({ taps: text })}
        />
      )}
    </>
  );
}
