// One routine, built from named moves or written in the notation.

import type { ComponentChildren, VNode } from "preact";
import { MOVES } from "../question/catalogue.ts";
import {
  MOST_MOVES,
  MOST_TIMES,
  type MoveKey,
  type Question,
  type Routine,
  type Step,
} from "../question/schema.ts";
import { routineNotation } from "../question/task.ts";
import { useFault, useForm } from "./context.ts";
import { Action, FAULT_ID, Fault, Remove, SelectField, TextField } from "./controls.tsx";

const TIMES_NAMES: Record<string, string> = Object.fromEntries(
  Array.from({ length: MOST_TIMES }, (_, index) => [index + 1, `× ${index + 1}`]),
);

/** The moves that can be chosen. The user's own is among them once it has been fitted. */
export function moveNames({ fitted }: Question): Partial<Record<MoveKey, string>> {
  const named = Object.fromEntries(Object.entries(MOVES).map(([key, move]) => [key, move.name]));
  return fitted === "" ? named : { fitted: "My own shuffle", ...named };
}

interface Props {
  index: number;
  routine: Routine;
  legend: string;
  /** More actions, beside its own. */
  children?: ComponentChildren;
}

export function RoutineFields({ index, routine, legend, children }: Props): VNode {
  const { question, choose, type } = useForm();
  const fault = useFault("routine", index);
  const { steps, notation } = routine;
  const changed = (change: Partial<Routine>): Partial<Question> => ({
    routines: question.routines.with(index, { ...routine, ...change }),
  });
  const added: Step = { move: steps.at(-1)?.move === "cut" ? "riffle" : "cut", times: 1 };

  return (
    <fieldset class="routine" aria-describedby={fault ? FAULT_ID : undefined}>
      <legend>{legend}</legend>
      {notation === null ? (
        <>
          <Steps steps={steps} onChoose={(next) => choose(changed({ steps: next }))} />
          <Fault message={fault} />
        </>
      ) : (
        <TextField
          label={`${legend}, in notation`}
          isLabelHidden
          kind="notation"
          value={notation}
          fault={fault}
          hint="Steps in order, as in `riffle^2 strip riffle cut`."
          onType={(text) => type(changed({ notation: text }))}
        />
      )}
      <div class="actions">
        {notation === null && steps.length < MOST_MOVES && (
          <Action onPress={() => choose(changed({ steps: [...steps, added] }))}>
            + Add a move
          </Action>
        )}
        {children}
        <Action
          onPress={() =>
            choose(
              changed({ notation: notation === null ? routineNotation(routine, question) : null }),
            )
          }
        >
          {notation === null ? "Notation" : "Named moves"}
        </Action>
      </div>
    </fieldset>
  );
}

function Steps({ steps, onChoose }: { steps: Step[]; onChoose: (steps: Step[]) => void }): VNode {
  const names = moveNames(useForm().question);
  return (
    <ol class="rows">
      {steps.map((step, index) => (
        <li key={index} class="row">
          <SelectField
            label={`Move ${index + 1}`}
            isLabelHidden
            value={step.move}
            names={names}
            onChoose={(move) => onChoose(steps.with(index, { ...step, move }))}
          />
          {/* A move that is alone is repeated by the question itself. */}
          {(steps.length > 1 || step.times > 1) && (
            <SelectField
              label={`Times in a row for move ${index + 1}`}
              isLabelHidden
              value={String(step.times)}
              names={TIMES_NAMES}
              onChoose={(times) => onChoose(steps.with(index, { ...step, times: Number(times) }))}
            />
          )}
          {steps.length > 1 && (
            <Remove
              what={`move ${index + 1}`}
              onPress={() => onChoose(steps.toSpliced(index, 1))}
            />
          )}
        </li>
      ))}
    </ol>
  );
}
