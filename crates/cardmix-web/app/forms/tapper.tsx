// Tapping in a riffle, a card at a time. It ends by itself at the last card of the deck.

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
  const { taps, tapping, tapCards } = question;
  const rows = taps.split("\n").filter((row) => row.trim() !== "");
  const size = /^\d+$/.test(tapCards.trim()) && Number(tapCards) > 1 ? Number(tapCards) : null;

  function tap(hand: Hand): void {
    if (size !== null && tapping.length + 1 >= size) {
      choose({ taps: [...rows, tapping + hand].join("\n"), tapping: "" });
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
      <TextField
        label="Cards in the deck"
        kind="count"
        value={tapCards}
        hint={size === null ? "Write a whole number, from 2 up." : undefined}
        onType={(text) => type({ tapCards: text })}
      />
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
          Riffle {rows.length + 1}: {tapping.length} of {size ?? "?"} cards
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
        </div>
      </fieldset>
      {taps !== "" && (
        <TextField
          label="Riffles so far"
          kind="lines"
          value={taps}
          fault={fault}
          hint="One gives only a rough fit. The more you add, the better it gets."
          onType={(text) => type({ taps: text })}
        />
      )}
    </>
  );
}
