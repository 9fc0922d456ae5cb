// What passes between the page and its worker.

import type { Task } from "../protocol.ts";

export interface Order extends Task {
  module: WebAssembly.Module;
}

export type Message =
  /** The worker holds this lock for as long as it lives. */
  | { kind: "alive"; lock: string }
  /** A `Reply`, as JSON. */
  | { kind: "reply"; json: string }
  | { kind: "failure"; cause: string };
