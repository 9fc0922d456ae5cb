// On a phone the answer is below the form. While it is out of sight, this bar holds its headline and leads to it.

import type { RefObject, VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { Answer, Stage } from "../engine/use-answer.ts";
import { inBrief } from "./result.tsx";

/** The result counts as seen once it is this far above the foot of the screen, where its headline shows. */
const SEEN_MARGIN = "0px 0px -90px 0px";

const WITHOUT_HEADLINE: Record<Stage, string> = {
  idle: "",
  working: "Working…",
  finished: "Finished",
  stopped: "Stopped",
  refused: "No answer yet",
  failed: "The calculator failed",
};

function useIsBelowScreen(element: RefObject<HTMLElement | null>): boolean {
  const [isBelow, setBelow] = useState(false);
  useEffect(() => {
    const follow = (entries: IntersectionObserverEntry[]): void => {
      const last = entries.at(-1);
      setBelow(last !== undefined && !last.isIntersecting && last.boundingClientRect.top > 0);
    };
    const observer = new IntersectionObserver(follow, { rootMargin: SEEN_MARGIN });
    if (element.current) {
      observer.observe(element.current);
    }
    return () => observer.disconnect();
  }, [element]);
  return isBelow;
}

interface Props {
  answer: Answer;
  result: RefObject<HTMLElement | null>;
}

export function Dock({ answer: { stage, sheet }, result }: Props): VNode | null {
  const isBelow = useIsBelowScreen(result);
  if (!isBelow || stage === "idle") {
    return null;
  }
  const brief = sheet && inBrief(sheet);
  function show(): void {
    result.current?.focus({ preventScroll: true });
    result.current?.scrollIntoView();
  }
  return (
    <button type="button" class="dock" onClick={show}>
      <strong>{brief || WITHOUT_HEADLINE[stage]}</strong>
      <span>{brief && stage === "working" ? "so far ↓" : "See answer ↓"}</span>
    </button>
  );
}
