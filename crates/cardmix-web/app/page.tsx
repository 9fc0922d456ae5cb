// The whole page: the four jobs, the form of the chosen one, and its answer.

import type { FunctionComponent, VNode } from "preact";
import { useEffect } from "preact/hooks";
import { AnswerPanel } from "./answer/panel.tsx";
import { useAnswer } from "./engine/use-answer.ts";
import { AuditForm } from "./forms/audit.tsx";
import { ChanceForm } from "./forms/chance.tsx";
import { FormContext } from "./forms/context.ts";
import { MixForm } from "./forms/mix.tsx";
import { PlanForm } from "./forms/plan.tsx";
import icon from "./icon.svg";
import { useFocusKeeping } from "./keep-focus.ts";
import { addressOf } from "./question/address.ts";
import { keysOf } from "./question/catalogue.ts";
import type { Job } from "./question/schema.ts";
import { taskOf } from "./question/task.ts";
import { type Editor, useQuestion } from "./question/use-question.ts";

const JOBS: Record<Job, { tab: string; title: string; Form: FunctionComponent }> = {
  mix: { tab: "How many shuffles?", title: "How many shuffles?", Form: MixForm },
  plan: { tab: "Quickest shuffle", title: "The quickest good shuffle", Form: PlanForm },
  chance: { tab: "My chances", title: "My chances", Form: ChanceForm },
  audit: { tab: "Check shuffles", title: "Check real shuffles", Form: AuditForm },
};

function Tabs({ editor: { question, choose } }: { editor: Editor }): VNode {
  function follow(event: MouseEvent, job: Job): void {
    // With a modifier the link opens elsewhere, as any link does.
    if (!(event.ctrlKey || event.metaKey || event.shiftKey)) {
      event.preventDefault();
      choose({ job });
    }
  }
  return (
    <nav aria-label="Jobs">
      {keysOf(JOBS).map((job) => (
        <a
          key={job}
          href={addressOf({ ...question, job }).hash}
          aria-current={job === question.job ? "page" : undefined}
          onClick={(event) => follow(event, job)}
        >
          {JOBS[job].tab}
        </a>
      ))}
    </nav>
  );
}

export function Page(): VNode {
  const editor = useQuestion();
  const answer = useAnswer(taskOf(editor.question));
  useFocusKeeping();
  const { title, Form } = JOBS[editor.question.job];
  useEffect(() => {
    document.title = `${title} · cardmix`;
  }, [title]);

  return (
    <FormContext.Provider value={{ ...editor, answer }}>
      <header class="masthead">
        <p class="brand">
          <img src={icon} alt="" width="28" height="28" />
          <strong>cardmix</strong>
          <span>Is your deck really mixed?</span>
        </p>
        <Tabs editor={editor} />
      </header>
      <main>
        <form aria-labelledby="job" noValidate onSubmit={(event) => event.preventDefault()}>
          <h1 id="job">{title}</h1>
          {editor.isDamaged && (
            <p class="notice" role="alert">
              Part of this link could not be read, so some fields have their usual values. Check
              them before you trust the answer.
            </p>
          )}
          <Form />
        </form>
        <AnswerPanel />
      </main>
      <footer>
        Everything is worked out on this device. Nothing that you enter is sent anywhere.
      </footer>
    </FormContext.Provider>
  );
}
