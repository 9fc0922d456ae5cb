// Carries a shuffle that was fitted to the user's records into the first two jobs.

import type { VNode } from "preact";
import { useForm } from "../forms/context.ts";
import type { Fitted } from "../protocol.ts";
import { routineOf, timed } from "../question/schema.ts";
import { gameOf } from "../question/task.ts";
import type { Change } from "../question/use-question.ts";

export function Carry({ fitted }: { fitted: Fitted }): VNode {
  const { question, choose } = useForm();

  function carry(job: "mix" | "plan"): void {
    // The fit is for hands that hold that many cards. A pasted list is the user's own choice, and stays.
    const keepsDeck = question.game === "list" || gameOf(question)?.cards === fitted.cards;
    const deck: Change = keepsDeck
      ? {}
      : { game: "size", size: String(fitted.cards), seen: "all", conditions: null };
    const moves = [timed("fitted"), timed("strip"), timed("cut")];
    choose({ ...deck, job, fitted: fitted.routine, routines: [routineOf("fitted")], moves });
    // The button that had the focus is gone.
    scrollTo(0, 0);
    requestAnimationFrame(() => document.querySelector<HTMLElement>("form select")?.focus());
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
