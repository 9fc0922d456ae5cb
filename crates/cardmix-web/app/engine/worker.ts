// Works on one task, a slice at a time, and posts each reply. The page ends the worker to cancel the task.

import initialise, { Work } from "../wasm/cardmix.js";
import type { Message, Order } from "./messages.ts";

function post(message: Message): void {
  self.postMessage(message);
}

/** A worker that is killed sends no event, but its lock comes free. Plain HTTP has no locks. */
function holdLock(): void {
  if ("locks" in navigator) {
    const lock = `cardmix-${crypto.randomUUID()}`;
    const forever = (): Promise<never> => {
      post({ kind: "alive", lock });
      return new Promise(() => {});
    };
    // Where locks are forbidden, the other signs of a failure remain.
    navigator.locks.request(lock, forever).catch(() => {});
  }
}

/** A worker can be ended at once only between its turns. Timers would be slowed in a hidden tab. */
function nextTurn(): Promise<unknown> {
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.onmessage = resolve;
    port2.postMessage(null);
  });
}

async function perform({ module, request, records }: Order): Promise<void> {
  await initialise({ module_or_path: module });
  const bytes = await new Blob([records]).slice(0, Work.bytesToRead()).arrayBuffer();
  // JSON in Rust has no place for half of a surrogate pair, which a text box may hold.
  const text = JSON.stringify(request, (_, part: unknown) =>
    typeof part === "string" ? part.toWellFormed() : part,
  );
  const work = new Work(text, new Uint8Array(bytes));
  for (let json = work.advance(); json !== undefined; json = work.advance()) {
    post({ kind: "reply", json });
    await nextTurn();
  }
}

self.onmessage = (event: MessageEvent<Order>): void => {
  holdLock();
  perform(event.data).catch((cause: unknown) => post({ kind: "failure", cause: String(cause) }));
};
