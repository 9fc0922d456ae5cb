import type { VNode } from "preact";

/** A sentence of the libraries. What stands between backticks is set as code, and all of it stays text. */
export function Prose({ text }: { text: string }): VNode {
  const pieces = text.split(/`([^`]+)`/);
  return <>{pieces.map((piece, index) => (index % 2 === 1 ? <code>{piece}</code> : piece))}</>;
}
