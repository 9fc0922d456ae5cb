import { type Context, createContext } from "preact";
import { useContext } from "preact/hooks";
import type { Answer } from "../engine/use-answer.ts";
import type { Field } from "../protocol.ts";
import type { Editor } from "../question/use-question.ts";

export interface Form extends Editor {
  answer: Answer;
}

export const FormContext: Context<Form | null> = createContext<Form | null>(null);

export function useForm(): Form {
  const form = useContext(FormContext);
  if (!form) {
    throw new Error("a field is outside the page");
  }
  return form;
}

/** The libraries' message about this field, if they refused it. */
export function useFault(field: Field, index?: number): string | null {
  const { refusal } = useForm().answer;
  return refusal?.field === field && refusal.index === index ? refusal.message : null;
}
