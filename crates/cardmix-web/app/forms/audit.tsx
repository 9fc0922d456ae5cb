// Check real shuffles: from a file that is chosen, dropped or pasted, or from riffles that are tapped in.

import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import exampleDecks from "../../../../docs/decks.csv?raw";
import exampleRiffles from "../../../../docs/riffles.txt?raw";
import { LONGEST_IN_ADDRESS } from "../question/address.ts";
import { LAYOUT, OPENING, type Question } from "../question/schema.ts";
import type { Change } from "../question/use-question.ts";
import { useFault, useForm } from "./context.ts";
import { Action, Check, Fault, More, Segments, SelectField, TextField } from "./controls.tsx";
import { NOT_IN_LINK } from "./table.tsx";
import { Tapper } from "./tapper.tsx";

const SOURCES: Record<Question["source"], string> = {
  file: "File or paste",
  taps: "Tap in riffles",
};

// The reader's messages name the flags of the command line, so each field shows its flag.
const FORMS: Record<Question["form"], string> = {
  decks: "Whole decks, or bridge deals",
  hands: "Riffles as LRRL… (--hands)",
  partial: "First cards only (--partial)",
  unordered: "First cards, sorted (--unordered)",
  counts: "Orders with a count (--counts)",
};

/** Short text goes into the box, and so into the address. Anything else stays a file for the reader. */
async function recordsFrom(file: File): Promise<Change> {
  if (file.size > 0 && file.size <= LONGEST_IN_ADDRESS) {
    try {
      const records = new TextDecoder("utf-8", { fatal: true }).decode(await file.arrayBuffer());
      if (!records.includes("\0")) {
        return { source: "file", records, file: null };
      }
    } catch {
      // It is in another encoding, which the reader will find.
    }
  }
  return { source: "file", records: "", file };
}

function example(records: string, form: Question["form"]): Change {
  const layout = Object.fromEntries(LAYOUT.map((key) => [key, OPENING[key]]));
  return { ...layout, records, form, file: null };
}

/** Whether a file is held over the page. One that is dropped anywhere on it is read. */
function useDrops(onDrop: (file: File) => void): boolean {
  const [isHeldOver, setHeldOver] = useState(false);
  useEffect(() => {
    function follow(event: DragEvent): void {
      if (event.dataTransfer?.types.includes("Files")) {
        event.preventDefault();
        setHeldOver(event.type === "dragover");
        const file = event.type === "drop" && event.dataTransfer.files[0];
        if (file) {
          onDrop(file);
        }
      }
    }
    const listening = new AbortController();
    for (const kind of ["dragover", "dragleave", "drop"] as const) {
      addEventListener(kind, follow, { signal: listening.signal });
    }
    return () => listening.abort();
  }, []);
  return isHeldOver;
}

export function AuditForm(): VNode {
  const { question, choose } = useForm();
  const take = (file: File): void => void recordsFrom(file).then(choose);
  const isHeldOver = useDrops(take);

  function takeChosen(input: HTMLInputElement): void {
    const file = input.files?.[0];
    if (file) {
      take(file);
    }
    // So that the same file can be chosen again.
    input.value = "";
  }

  return (
    <>
      <Segments
        legend="Your shuffles"
        value={question.source}
        names={SOURCES}
        onChoose={(source) => choose({ source })}
      />
      {question.source === "taps" ? (
        <Tapper />
      ) : (
        <>
          <label class={isHeldOver ? "drop held-over" : "drop"}>
            <input type="file" onChange={(event) => takeChosen(event.currentTarget)} />
            <span>
              <strong>Choose a file</strong>, or drop it here
            </span>
          </label>
          <Records />
          <SelectField
            label="What the records hold"
            value={question.form}
            names={FORMS}
            onChoose={(form) => choose({ form })}
          />
          <Layout />
        </>
      )}
    </>
  );
}

function Records(): VNode {
  const { question, choose, type } = useForm();
  const fault = useFault("records");
  if (question.file) {
    return (
      <div>
        <p class="notice">
          Reading <strong>{question.file.name}</strong>. A copied link will not hold this file.
        </p>
        <Fault message={fault} />
        <Action onPress={() => choose({ file: null })}>Put this file away</Action>
      </div>
    );
  }
  const usual =
    "One deck a line, from the top card, as text or CSV; or bridge deals in PBN or LIN.";
  return (
    <div>
      <TextField
        label="Or paste the records"
        kind="lines"
        placeholder={"7H 2C KS 10D …\nQD 9S 4H AC …"}
        value={question.records}
        fault={fault}
        hint={question.records.length > LONGEST_IN_ADDRESS ? NOT_IN_LINK : usual}
        onType={(records) => type({ records })}
      />
      <div class="actions">
        <Action onPress={() => choose(example(exampleDecks, "decks"))}>Example decks</Action>
        <Action onPress={() => choose(example(exampleRiffles, "hands"))}>Example riffles</Action>
      </div>
    </div>
  );
}

function Layout(): VNode {
  const { question, choose, type, answer } = useForm();
  const startFault = useFault("start");
  const columnsFault = useFault("columns");
  const headingsFault = useFault("headings");
  const needsStart = question.form === "partial" || question.form === "unordered";
  const isSet = LAYOUT.some((key) => question[key] !== OPENING[key]);
  const said = useFault("records") ?? answer.sheet?.cases[0]?.gist.summary ?? "";
  const isNamed = /--(start|chained|column|group|header-rows)/.test(said);
  return (
    <More summary="More about the records" isNeeded={needsStart || isSet || isNamed}>
      <TextField
        label="The deck before shuffling (--start)"
        kind="notation"
        value={question.start}
        fault={startFault}
        hint="As in `52` or `land^24 spell^36`. Left empty, it is the cards in their natural order."
        onType={(start) => type({ start })}
      />
      <Check
        label="Each deck was shuffled from the one before (--chained)"
        look="box"
        isChecked={question.chained}
        onToggle={(chained) => choose({ chained })}
      />
      <TextField
        label="The column that holds the cards (--column)"
        kind="notation"
        value={question.columns}
        fault={columnsFault}
        onType={(columns) => type({ columns })}
      />
      <TextField
        label="The column that names each deck (--group)"
        kind="notation"
        value={question.group}
        hint="For a log with one card a row."
        onType={(group) => type({ group })}
      />
      <TextField
        label="Rows of headings (--header-rows)"
        kind="count"
        value={question.headings}
        fault={headingsFault}
        onType={(headings) => type({ headings })}
      />
    </More>
  );
}
