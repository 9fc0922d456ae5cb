// How well mixed is well enough.

import type { VNode } from "preact";
import type { Question } from "../question/schema.ts";
import { useFault, useForm } from "./context.ts";
import { Segments, TextField } from "./controls.tsx";

type Strictness = Question["strictness"];

const NAMES: Record<Strictness, string> = {
  "0.5": "Casual",
  "0.1": "Careful",
  "0.01": "For money",
  own: "Other",
};

const HINTS: Record<Strictness, string | undefined> = {
  "0.5": "The usual mark. Some pattern is still left.",
  "0.1": "Few players could use what is left.",
  "0.01": "Hardly anything is left to bet on.",
  own: undefined,
};

export function StrictnessFields(): VNode {
  const { question, choose, type } = useForm();
  const fault = useFault("threshold");
  return (
    <>
      <Segments
        legend="How strict to be"
        value={question.strictness}
        names={NAMES}
        hint={HINTS[question.strictness]}
        onChoose={(strictness) => choose({ strictness })}
      />
      {question.strictness === "own" && (
        <TextField
          label="The most that any chance may be off"
          kind="notation"
          value={question.threshold}
          fault={fault}
          hint="Casual is 50%, careful is 10%, and for money is 1%."
          onType={(threshold) => type({ threshold })}
        />
      )}
    </>
  );
}
