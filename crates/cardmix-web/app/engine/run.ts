// Runs one task in a worker of its own. No worker serves two tasks, so a reply can only be to its own
// question, and all of a task's memory goes when it ends. The WebAssembly is compiled once for them all.

import type { Reply, Task } from "../protocol.ts";
import moduleAddress from "../wasm/cardmix_bg.wasm?url";
import type { Message, Order } from "./messages.ts";

export interface Listener {
  onReply: (reply: Reply) => void;
  /** The worker died, or could not start. Nothing comes after this. */
  onFailure: (cause: string) => void;
}

let compiling: Promise<WebAssembly.Module> | null = null;

async function compile(): Promise<WebAssembly.Module> {
  const response = await fetch(moduleAddress);
  if (!response.ok) {
    throw new Error(`its program could not be loaded (status ${response.status})`);
  }
  // Some hosts do not know the type that compiling during the download needs.
  if (response.headers.get("content-type") === "application/wasm") {
    return WebAssembly.compileStreaming(response);
  }
  return WebAssembly.compile(await response.arrayBuffer());
}

/** A download that failed is tried again by the next task. */
export function compiled(): Promise<WebAssembly.Module> {
  compiling ??= compile().catch((cause: unknown) => {
    compiling = null;
    throw cause;
  });
  return compiling;
}

function isLast(reply: Reply): boolean {
  return reply.kind === "refusal" || (reply.kind === "sheet" && reply.isFinished);
}

/** Begins the task, and returns what cancels it. The listener hears nothing after that. */
export function run(task: Task, listener: Listener): () => void {
  const worker = new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
  let isOver = false;

  function end(): void {
    isOver = true;
    worker.terminate();
  }

  function fail(cause: string): void {
    if (!isOver) {
      end();
      listener.onFailure(cause);
    }
  }

  function hear(message: Message): void {
    switch (message.kind) {
      case "alive":
        void navigator.locks.request(message.lock, () => fail("the browser ended it"));
        return;
      case "failure":
        fail(message.cause);
        return;
      case "reply": {
        const reply = JSON.parse(message.json) as Reply;
        if (isLast(reply)) {
          end();
        }
        listener.onReply(reply);
      }
    }
  }

  worker.onmessage = (event: MessageEvent<Message>): void => {
    if (!isOver) {
      hear(event.data);
    }
  };
  worker.onerror = (event: ErrorEvent): void => fail(event.message || "it could not be started");
  worker.onmessageerror = (): void => fail("its reply could not be read");
  compiled()
    .then((module) => worker.postMessage({ ...task, module } satisfies Order))
    .catch((cause: unknown) => fail(String(cause)));
  return end;
}
