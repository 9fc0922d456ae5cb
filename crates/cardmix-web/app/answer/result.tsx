// The part of an answer that a player acts on.

import type { VNode } from "preact";
import { Prose } from "../prose.tsx";
import type { Bar, Case, Sheet } from "../protocol.ts";

/** The headlines, a line each, for the dock and for a screen reader. */
export function inBrief(sheet: Sheet): string {
  const brief = ({ name, gist: { headline } }: Case): string[] => {
    const words = headline && [name && `${name}:`, headline.lead, headline.figure, headline.unit];
    return words ? [words.filter(Boolean).join(" ")] : [];
  };
  return sheet.cases.flatMap(brief).join(";\n");
}

export function Result({ sheet }: { sheet: Sheet }): VNode {
  return (
    <>
      <div class={sheet.cases.length > 1 ? "cases compared" : "cases"}>
        {sheet.cases.map((each) => (
          <div key={each.name}>
            <Headline {...each} />
            {sheet.steps.length > 0 && (
              <ol class="steps" aria-label="Steps">
                {sheet.steps.map((step, index) => (
                  <li key={index}>
                    <Prose text={step} />
                  </li>
                ))}
              </ol>
            )}
            {sheet.bars.map((bar) => (
              <ChanceBar key={bar.name} {...bar} />
            ))}
            <p class="summary">
              <Prose text={each.gist.summary} />
            </p>
          </div>
        ))}
      </div>
      {sheet.ranking && <p class="ranking">{sheet.ranking}</p>}
    </>
  );
}

function Headline({ name, gist: { headline } }: Case): VNode {
  return (
    <>
      {name && <h3>{name}</h3>}
      {headline && (
        <p class="headline">
          {headline.lead && <span>{headline.lead} </span>}
          <strong class={/^\d+$/.test(headline.figure) ? "whole" : undefined}>
            {headline.figure}
          </strong>
          {headline.unit && <span> {headline.unit}</span>}
        </p>
      )}
    </>
  );
}

function ChanceBar({ name, figure, length }: Bar): VNode {
  return (
    <p class="bar">
      <span>{name}</span> <strong>{figure}</strong>
      <span class="track">
        <span style={{ width: `${100 * length}%` }} />
      </span>
    </p>
  );
}
