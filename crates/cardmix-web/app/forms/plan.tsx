// The quickest good shuffle.

import type { VNode } from "preact";
import { MOST_MOVES, type Question, type TimedMove, timed } from "../question/schema.ts";
import { useFault, useForm } from "./context.ts";
import {
  Action,
  Check,
  FAULT_ID,
  Fault,
  More,
  Remove,
  Segments,
  SelectField,
  TextField,
} from "./controls.tsx";
import { moveNames } from "./routine.tsx";
import { StrictnessFields } from "./strictness.tsx";
import { TableFields } from "./table.tsx";

const GOALS: Record<Question["goal"], string> = {
  seconds: "Best in my time",
  threshold: "Quickest to mix",
};

export function PlanForm(): VNode {
  const { question, choose, type } = useForm();
  const secondsFault = useFault("seconds");
  const gripFault = useFault("grip");
  return (
    <>
      <TableFields />
      <Segments
        legend="What to look for"
        value={question.goal}
        names={GOALS}
        onChoose={(goal) => choose({ goal })}
      />
      {question.goal === "seconds" ? (
        <TextField
          label="Seconds that you have"
          kind="number"
          value={question.seconds}
          fault={secondsFault}
          onType={(seconds) => type({ seconds })}
        />
      ) : (
        <StrictnessFields />
      )}
      <Moves />
      <More summary="More options" isNeeded={question.proves || question.grip !== ""}>
        <TextField
          label="The most cards that you can hold"
          kind="count"
          value={question.grip}
          fault={gripFault}
          hint="A larger deck is shuffled in parts. Leave it empty if you can hold them all."
          onType={(grip) => type({ grip })}
        />
        <Check
          label="Go on to prove how good the best plan is (slow)"
          look="box"
          isChecked={question.proves}
          onToggle={(proves) => choose({ proves })}
        />
      </More>
    </>
  );
}

function Moves(): VNode {
  const { question, choose } = useForm();
  const { moves } = question;
  const fault = useFault("moves");
  return (
    <fieldset aria-describedby={fault ? FAULT_ID : undefined}>
      <legend>Your moves, and the seconds for each</legend>
      <ol class="rows">
        {moves.map((move, index) => (
          <MoveRow key={index} index={index} move={move} />
        ))}
      </ol>
      <Fault message={fault} />
      <p class="hint">These times are guesses until you time your own.</p>
      {moves.length < MOST_MOVES && (
        <div class="actions">
          <Action onPress={() => choose({ moves: [...moves, timed("mash")] })}>+ Add a move</Action>
        </div>
      )}
    </fieldset>
  );
}

function MoveRow({ index, move }: { index: number; move: TimedMove }): VNode {
  const { question, choose, type } = useForm();
  const { moves } = question;
  const fault = useFault("move", index);
  const changed = (change: Partial<TimedMove>): Partial<Question> => ({
    moves: moves.with(index, { ...move, ...change }),
  });
  return (
    <li>
      <fieldset class="row" aria-describedby={fault ? FAULT_ID : undefined}>
        <SelectField<TimedMove["move"]>
          label={`Move ${index + 1}`}
          isLabelHidden
          value={move.move}
          names={{ ...moveNames(question), notation: "Other, in notation" }}
          onChoose={(key) => choose(changed(key === "notation" ? { move: key } : timed(key)))}
        />
        <TextField
          label={`Seconds for move ${index + 1}`}
          isLabelHidden
          kind="number"
          value={move.seconds}
          onType={(seconds) => type(changed({ seconds }))}
        />
        {moves.length > 1 && (
          <Remove
            what={`move ${index + 1}`}
            onPress={() => choose({ moves: moves.toSpliced(index, 1) })}
          />
        )}
      </fieldset>
      {move.move === "notation" && (
        <TextField
          label={`Move ${index + 1}, in notation`}
          isLabelHidden
          kind="notation"
          placeholder="riffle(neatness=0.7)"
          value={move.notation}
          onType={(notation) => type(changed({ notation }))}
        />
      )}
      <Fault message={fault} />
    </li>
  );
}
