// The answer: the result in large type, and below it the details. Every job has the same parts, and leaves
// out those that its sheet lacks.

import { Fragment, type VNode } from "preact";
import { useRef } from "preact/hooks";
import { useForm } from "../forms/context.ts";
import { Prose } from "../prose.tsx";
import type { Case, Sheet } from "../protocol.ts";
import { Carry } from "./carry.tsx";
import { ChartFigure } from "./chart.tsx";
import { Dock } from "./dock.tsx";
import { Keep } from "./keep.tsx";
import { Picture } from "./picture.tsx";
import { Result } from "./result.tsx";
import { Status } from "./status.tsx";

export function AnswerPanel(): VNode {
  const { answer } = useForm();
  const { sheet } = answer;
  const result = useRef<HTMLDivElement>(null);
  return (
    <section class="answer" aria-labelledby="answer" data-stage={answer.stage}>
      <div class="result" ref={result} tabIndex={-1}>
        <h2 id="answer" class="unseen">
          Answer
        </h2>
        {sheet && <Result sheet={sheet} />}
        <Status answer={answer} />
      </div>
      {sheet && <Details sheet={sheet} />}
      <Dock answer={answer} result={result} />
    </section>
  );
}

function Details({ sheet }: { sheet: Sheet }): VNode {
  return (
    <>
      {sheet.fitted && <Carry fitted={sheet.fitted} />}
      {sheet.cases.map((each) => (
        <Fragment key={each.name}>
          <Topics {...each} />
          <Picture {...each} />
        </Fragment>
      ))}
      {sheet.chart && <ChartFigure chart={sheet.chart} />}
      <Keep sheet={sheet} />
    </>
  );
}

function Topics({ name, gist }: Case): VNode {
  return (
    <div class="card topics">
      {gist.topics.map(({ heading, sentences }) => (
        <div key={heading}>
          <h3>{name ? `${name} · ${heading}` : heading}</h3>
          {sentences.map((sentence) => (
            <p key={sentence}>
              <Prose text={sentence} />
            </p>
          ))}
        </div>
      ))}
    </div>
  );
}
