// Ways to keep an answer: as files, as a link, and as the command that gives it.

import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { useForm } from "../forms/context.ts";
import type { Sheet } from "../protocol.ts";
import { addressOf } from "../question/address.ts";
import { keysOf } from "../question/catalogue.ts";

const TYPES = { csv: "text/csv", svg: "image/svg+xml", json: "application/json" } as const;

/** Time enough for a browser to begin the download. */
const SAVING_MS = 10_000;

function save(name: string, type: string, text: string): void {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([text], { type }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), SAVING_MS);
}

export function Keep({ sheet: { files, command } }: { sheet: Sheet }): VNode {
  const { question } = useForm();
  const [outcome, setOutcome] = useState("");

  async function copy(what: string, text: string): Promise<void> {
    try {
      await navigator.clipboard.writeText(text);
      setOutcome(`The ${what} is copied.`);
    } catch {
      setOutcome(`The browser did not let the page copy the ${what}, so copy it by hand.`);
    }
  }

  const link = (): string => new URL(addressOf(question).hash, location.href).href;
  return (
    <div class="card keep">
      <h3>Keep this answer</h3>
      <div class="buttons">
        {keysOf(TYPES).map((kind) => (
          <button
            key={kind}
            type="button"
            onClick={() => save(`cardmix-${question.job}.${kind}`, TYPES[kind], files[kind])}
          >
            Save {kind.toUpperCase()}
          </button>
        ))}
        <button type="button" onClick={() => copy("link", link())}>
          Copy link
        </button>
        <button type="button" onClick={() => copy("command", command.line)}>
          Copy command
        </button>
      </div>
      <p class="hint" aria-live="polite">
        {outcome}
      </p>
      <p>
        The cardmix command line gives the finished answer like this
        {command.file !== null && <>, with what you gave in a file called {command.file}</>}:
      </p>
      <pre class="command">
        {command.line
          .split(" ")
          .map((word, index) => [index > 0 && " ", <span key={index}>{word}</span>])}
      </pre>
      <details>
        <summary>The full report</summary>
        {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so the keyboard must reach it. */}
        <section class="report" aria-label="The full report" tabIndex={0}>
          <pre>{files.text}</pre>
        </section>
      </details>
    </div>
  );
}
