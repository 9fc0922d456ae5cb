// Carries a shuffle that was fitted to the user's records into the first two jobs.

import type { VNode } from "preact";
import { useForm } from "../forms/context.ts";
import { focusOn } from "../keep-focus.ts";
import type { Fitted } from "../protocol.ts";
import { MOST_MOVES, routineOf, timed } from "../question/schema.ts";
import { gameOf } from "../question/task.ts";
import type { Change } from "../question/use-question.ts";

/** The moves of a plan that stand in for hands which have not been fitted. */
const REPLACED: string[] = ["riffle", "human", "fitted"];

export function Carry({ fitted }: { fitted: Fitted }): VNode {
  const { question, choose } = useForm();

  function carry(job: "mix" | "plan"): void {
    // The fit is for hands that hold that many cards.
    const fitsGame = gameOf(question)?.cards === fitted.cards;
    const deck: Change = fitsGame
      ? {}
      : { game: "size", size: String(fitted.cards), seen: "all", conditions: null };
    const others = question.moves.filter(({ move }) => !REPLACED.includes(move));
    const moves = [timed("fitted"), ...others].slice(0, MOST_MOVES);
    choose({ ...deck, job, fitted: fitted.routine, routines: [routineOf("fitted")], moves });
    scrollTo(0, 0);
    focusOn(document.forms[0] ?? document.body);
  }

  return (
    <div class="card">
      <h3>Use your own shuffle</h3>
      <p>A model was fitted to these records. See what it takes with your hands.</p>
      <div class="buttons">
        <button type="button" class="primary" onClick={() => carry("mix")}>
          How many do I need?
        </button>
        <button type="button" class="primary" onClick={() => carry("plan")}>
          Plan my quickest shuffle
        </button>
      </div>
    </div>
  );
}
