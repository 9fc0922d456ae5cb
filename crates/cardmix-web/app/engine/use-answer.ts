// The answer to the task in hand, as it sharpens.
//
// All that is heard is kept with the task that it is for, and is given out only for that very task. So in
// the render in which the question changes, the old answer is already gone.

import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import type { Outline, Refusal, Reply, Sheet, Task } from "../protocol.ts";
import { run } from "./run.ts";

/** A new task waits this long, so that one is not begun for every key that is typed. */
const SETTLING_MS = 150;

export type Stage = "idle" | "working" | "finished" | "stopped" | "refused" | "failed";

interface Heard {
  stage: Stage;
  sheet: Sheet | null;
  refusal: Refusal | null;
  /** Why a worker died, if one did. The first is replaced at once, and after that the user decides. */
  failure: string | null;
}

export interface Answer extends Heard {
  outline: Outline | null;
  stop: () => void;
  restart: () => void;
}

const NOTHING: Heard = { stage: "working", sheet: null, refusal: null, failure: null };

/** Tasks with the same deck and deal have the same outline. */
function tableKey(task: Task | null): string {
  const [fields] = Object.values<object>({ ...task?.request });
  return fields && "table" in fields ? JSON.stringify(fields.table) : "";
}

export function useAnswer(asked: Task | null): Answer {
  const [attempt, setAttempt] = useState(0);
  // A new object only when the work differs, or is asked for again.
  const task = useMemo(
    () => asked && { ...asked },
    [JSON.stringify(asked?.request), asked?.records, attempt],
  );
  const [heard, setHeard] = useState<{ task: Task; heard: Heard } | null>(null);
  const [outlined, setOutlined] = useState<{ table: string; outline: Outline } | null>(null);
  const stop = useRef((): void => {});
  const isOpening = useRef(true);

  useEffect(() => {
    const wait = isOpening.current ? 0 : SETTLING_MS;
    isOpening.current = false;
    if (!task) {
      return;
    }
    let known = NOTHING;
    let cancelRun = (): void => {};

    const learn = (news: Partial<Heard>): void => {
      known = { ...known, ...news };
      setHeard({ task, heard: known });
    };
    const onReply = (reply: Reply): void => {
      if (reply.kind === "outline") {
        setOutlined({ table: tableKey(task), outline: reply });
      } else if (reply.kind === "refusal") {
        learn({ stage: "refused", sheet: null, refusal: reply });
      } else if (reply.kind === "sheet") {
        learn({ stage: reply.isFinished ? "finished" : "working", sheet: reply });
      }
    };
    const onFailure = (failure: string): void => {
      const isFirst = known.failure === null;
      learn({ stage: isFirst ? "working" : "failed", failure });
      if (isFirst) {
        begin();
      }
    };
    const begin = (): void => {
      cancelRun = run(task, { onReply, onFailure });
    };

    const timer = setTimeout(begin, wait);
    const cancel = (): void => {
      clearTimeout(timer);
      cancelRun();
    };
    stop.current = (): void => {
      cancel();
      learn({ stage: "stopped" });
    };
    return cancel;
  }, [task]);

  const waiting: Heard = task ? NOTHING : { ...NOTHING, stage: "idle" };
  return {
    ...(heard?.task === task ? heard.heard : waiting),
    outline: outlined?.table === tableKey(task) ? outlined.outline : null,
    stop: (): void => stop.current(),
    restart: (): void => setAttempt(attempt + 1),
  };
}
