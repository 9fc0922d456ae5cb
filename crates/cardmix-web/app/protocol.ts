// What the page asks of the WebAssembly, and what comes back. The other side of each type is in `src/`.
// Numbers that the user types go over as text, so that the libraries judge them.

export type GivenDeck = { notation: string } | { size: string } | { list: string };
export type GivenDeal = { notation: string } | { hand: string };

export interface GivenTable {
  deck: GivenDeck;
  deal: GivenDeal | null;
}

export interface GivenCondition {
  labels: string[];
  relation: "at-least" | "exactly" | "at-most" | "between";
  count: string;
  most: string;
  place: { top: string } | { hand: string } | "run";
}

export type GivenEvent =
  { notation: string } | { conditions: { joint: "all" | "any"; each: GivenCondition[] } };

export interface MixFields {
  table: GivenTable;
  routines: string[];
  threshold: string;
  quick: boolean;
}

export interface PlanFields {
  table: GivenTable;
  moves: { routine: string; seconds: string }[];
  goal: { seconds: string } | { threshold: string };
  grip: string;
  quick: boolean;
}

export interface ChanceFields {
  table: GivenTable;
  routine: string;
  times: string;
  event: GivenEvent;
}

export interface AuditFields {
  fileName: string;
  form: "decks" | "hands" | "partial" | "unordered" | "counts";
  start: string;
  chained: boolean;
  columns: string;
  group: string;
  headerRows: string;
}

export type Request =
  { mix: MixFields } | { plan: PlanFields } | { chance: ChanceFields } | { audit: AuditFields };

export type Field =
  | "page"
  | "deck"
  | "deal"
  | "routine"
  | "threshold"
  | "seconds"
  | "grip"
  | "moves"
  | "move"
  | "times"
  | "event"
  | "condition"
  | "records"
  | "start"
  | "columns"
  | "headings";

export interface Refusal {
  field: Field;
  /** Which one, for a field that is one of a list. */
  index?: number;
  message: string;
}

export interface Outline {
  kinds: { label: string; copies: number }[];
  hands: string[];
  notes: string[];
}

export interface Headline {
  lead: string;
  figure: string;
  unit: string;
}

export interface Gist {
  headline: Headline | null;
  summary: string;
  topics: { heading: string; sentences: string[] }[];
}

export interface Snapshot {
  moment: string;
  origins: number[];
}

export interface Case {
  name: string | null;
  gist: Gist;
  snapshots: Snapshot[];
}

export interface Bar {
  name: string;
  figure: string;
  length: number;
}

export interface Fitted {
  routine: string;
  cards: number;
}

export interface Drawing {
  svg: string;
  legend: { name: string; colour: string }[];
}

export interface Chart {
  caption: string;
  phone: Drawing;
  desktop: Drawing;
}

export interface Sheet {
  isFinished: boolean;
  isProving: boolean;
  progress: number;
  cases: Case[];
  ranking: string | null;
  steps: string[];
  bars: Bar[];
  fitted: Fitted | null;
  chart: Chart | null;
  command: { line: string; file: string | null };
  files: { text: string; csv: string; json: string; svg: string };
}

export type Reply =
  | ({ kind: "outline" } & Outline)
  | ({ kind: "sheet" } & Sheet)
  | ({ kind: "refusal" } & Refusal)
  | { kind: "nothing" };

/** A request, and the records that an audit reads. */
export interface Task {
  request: Request;
  records: string | File;
}
