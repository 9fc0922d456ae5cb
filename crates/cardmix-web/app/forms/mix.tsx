// How many shuffles?

import type { VNode } from "preact";
import { MOST_ROUTINES, routineOf } from "../question/schema.ts";
import { useForm } from "./context.ts";
import { Action, Check, More, Remove } from "./controls.tsx";
import { RoutineFields } from "./routine.tsx";
import { StrictnessFields } from "./strictness.tsx";
import { TableFields } from "./table.tsx";

/** As the answer names them. */
const LETTERS = "ABCD";

/** What each new routine begins as, so that there is something to compare at once. */
const RIVALS = ["overhand", "mash", "casino"] as const;

export function MixForm(): VNode {
  const { question, choose } = useForm();
  const { routines } = question;
  const rival = routineOf(RIVALS[routines.length - 1] ?? "riffle");
  return (
    <>
      <TableFields />
      <div class="stack">
        {routines.map((routine, index) => (
          <RoutineFields
            key={index}
            index={index}
            routine={routine}
            legend={routines.length > 1 ? `Routine ${LETTERS[index]}` : "How you shuffle"}
          >
            {index === routines.length - 1 && routines.length < MOST_ROUTINES && (
              <Action onPress={() => choose({ routines: [...routines, rival] })}>+ Compare</Action>
            )}
            {routines.length > 1 && (
              <Remove
                what={`routine ${LETTERS[index]}`}
                onPress={() => choose({ routines: routines.toSpliced(index, 1) })}
              />
            )}
          </RoutineFields>
        ))}
      </div>
      <StrictnessFields />
      <More summary="More options" isNeeded={question.quick}>
        <Check
          label="Skip the slow proof of what is surely enough"
          look="box"
          isChecked={question.quick}
          onToggle={(quick) => choose({ quick })}
        />
      </More>
    </>
  );
}
