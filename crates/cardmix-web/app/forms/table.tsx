// The game, or the user's own deck and how it is dealt. Three of the jobs begin with it.

import type { VNode } from "preact";
import { Prose } from "../prose.tsx";
import { LONGEST_IN_ADDRESS } from "../question/address.ts";
import { GAMES } from "../question/catalogue.ts";
import type { Question } from "../question/schema.ts";
import { gameOf } from "../question/task.ts";
import { useFault, useForm } from "./context.ts";
import { SelectField, TextField } from "./controls.tsx";

const GAME_NAMES: Partial<Record<Question["game"], string>> = {
  ...Object.fromEntries(Object.entries(GAMES).map(([key, game]) => [key, game.name])),
  size: "Another number of cards…",
  list: "Paste my deck list…",
};

const SEEN_NAMES: Record<Question["seen"], string> = {
  all: "The order of the whole deck",
  hand: "Only my opening hand",
  deal: "A deal, in notation",
};

export const NOT_IN_LINK = "This is too long for a link, so a copied link will not hold it.";

export function TableFields(): VNode {
  const { question, choose } = useForm();
  const game = gameOf(question);
  const fault = useFault("deck");
  const hint = question.job === "chance" ? game && `It starts as ${game.named.order}.` : game?.hint;
  return (
    <>
      <SelectField
        label="Game or deck"
        value={question.game}
        names={GAME_NAMES}
        hint={hint ?? undefined}
        fault={game && fault}
        // An event names the cards of its own deck.
        onChoose={(key) => choose({ game: key, conditions: null })}
      />
      {!game && <OwnDeck fault={fault} />}
      {!game && <OwnDeal />}
    </>
  );
}

function OwnDeck({ fault }: { fault: string | null }): VNode {
  const { question, type, answer } = useForm();
  const listHint =
    "From Arena, Moxfield and the like, or a count and a name on each line. The deck starts in this order.";
  return (
    <>
      {question.game === "size" ? (
        <TextField
          label="Number of cards"
          kind="count"
          value={question.size}
          fault={fault}
          onType={(size) => type({ size })}
        />
      ) : (
        <TextField
          label="Deck list"
          kind="lines"
          placeholder={"24 Forest\n4 Llanowar Elves\n…"}
          value={question.list}
          fault={fault}
          hint={question.list.length > LONGEST_IN_ADDRESS ? NOT_IN_LINK : listHint}
          onType={(list) => type({ list })}
        />
      )}
      <div class="notes" aria-live="polite">
        {answer.outline?.notes.map((note) => (
          <p class="notice" key={note}>
            <Prose text={note} />
          </p>
        ))}
      </div>
    </>
  );
}

function OwnDeal(): VNode {
  const { question, choose, type } = useForm();
  const fault = useFault("deal");
  return (
    <>
      <SelectField
        label="What counts"
        value={question.seen}
        names={SEEN_NAMES}
        onChoose={(seen) => choose({ seen })}
      />
      {question.seen === "hand" && (
        <TextField
          label="Cards in the hand"
          kind="count"
          value={question.hand}
          fault={fault}
          onType={(hand) => type({ hand })}
        />
      )}
      {question.seen === "deal" && (
        <TextField
          label="Deal"
          kind="notation"
          value={question.deal}
          fault={fault}
          hint="Who gets each card, from the top, as in `(me you)^5 rest^22`."
          onType={(deal) => type({ deal })}
        />
      )}
    </>
  );
}
