// My chances.

import type { VNode } from "preact";
import { MOST_CONDITIONS, type Question } from "../question/schema.ts";
import { conditionsOf, exampleCondition } from "../question/task.ts";
import { ConditionFields } from "./condition.tsx";
import { useFault, useForm } from "./context.ts";
import { Action, Fault, Segments, TextField } from "./controls.tsx";
import { RoutineFields } from "./routine.tsx";
import { TableFields } from "./table.tsx";

const JOINTS: Record<Question["joint"], string> = { all: "All of them", any: "Any of them" };

export function ChanceForm(): VNode {
  const { question, type } = useForm();
  const [routine] = question.routines;
  const fault = useFault("times");
  return (
    <>
      <TableFields />
      {routine && <RoutineFields index={0} routine={routine} legend="How you shuffle" />}
      <TextField
        label="How many times you do that"
        kind="count"
        value={question.times}
        fault={fault}
        onType={(times) => type({ times })}
      />
      <EventFields />
    </>
  );
}

function EventFields(): VNode {
  const { question, choose, type } = useForm();
  const fault = useFault("event");
  const conditions = conditionsOf(question);
  const added = {
    ...(conditions.at(-1) ?? exampleCondition(question)),
    relation: "at-least" as const,
    count: "1",
    labels: [],
  };
  return (
    <div class="stack">
      {question.event === null ? (
        <>
          {conditions.map((condition, index) => (
            <ConditionFields key={index} index={index} condition={condition} />
          ))}
          {conditions.length > 1 && (
            <Segments
              legend="Which must happen"
              value={question.joint}
              names={JOINTS}
              onChoose={(joint) => choose({ joint })}
            />
          )}
          <Fault message={fault} />
        </>
      ) : (
        <TextField
          label="The chance that"
          kind="notation"
          value={question.event}
          fault={fault}
          hint="As in `count(AS AH in 1..5) >= 1 and position(KS) < 10`."
          onType={(event) => type({ event })}
        />
      )}
      <div class="actions">
        {question.event === null && conditions.length < MOST_CONDITIONS && (
          <Action onPress={() => choose({ conditions: [...conditions, added] })}>
            + Add a condition
          </Action>
        )}
        <Action onPress={() => choose({ event: question.event === null ? "" : null })}>
          {question.event === null ? "Event in notation" : "Pick cards"}
        </Action>
      </div>
    </div>
  );
}
