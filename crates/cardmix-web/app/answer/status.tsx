// How the work stands, and the one button that stops it or starts it again.

import type { VNode } from "preact";
import type { Answer, Stage } from "../engine/use-answer.ts";
import { Prose } from "../prose.tsx";
import { inBrief } from "./result.tsx";

const STAGE_WORDS: Record<Stage, string> = {
  idle: "Give some recorded shuffles, or try an example, and the verdict appears here.",
  working: "Working… The answer may still change.",
  finished: "Finished.",
  stopped: "Stopped early, so this is rougher than it could be.",
  refused: "There is no answer until this is put right:",
  failed: "The calculator failed.",
};

const BUTTON_WORDS: Partial<Record<Stage, string>> = {
  working: "Stop",
  stopped: "Start again",
  failed: "Try again",
};

function words({ stage, sheet }: Answer): string {
  if (stage === "working" && sheet?.isProving) {
    return "Looking for a proof, which can take minutes. You need not wait for it.";
  }
  return stage === "stopped" && !sheet ? "Stopped before any answer." : STAGE_WORDS[stage];
}

export function Status({ answer }: { answer: Answer }): VNode {
  const { stage, sheet, refusal, failure } = answer;
  const button = BUTTON_WORDS[stage];
  return (
    <div class="status">
      {stage === "working" && sheet && <progress aria-label="Progress" value={sheet.progress} />}
      {stage === "working" && !sheet && <progress aria-label="Progress" />}
      <p role="status">
        {words(answer)}
        {refusal && (
          <span class="cause">
            {" "}
            <Prose text={refusal.message} />
          </span>
        )}
        {sheet && <span class="unseen"> {inBrief(sheet)}</span>}
      </p>
      {button && (
        <button type="button" onClick={stage === "working" ? answer.stop : answer.restart}>
          {button}
        </button>
      )}
      {failure !== null && (
        <p class="failure" role="alert">
          {stage === "failed"
            ? `It stopped twice (${failure}). Your question is kept. Try again, or ask a smaller one.`
            : `The calculator stopped unexpectedly (${failure}), and was started again.`}
        </p>
      )}
    </div>
  );
}
