// One condition of an event. It reads as a sentence: at least 2 of these cards are among the top 7.

import type { VNode } from "preact";
import type { Outline } from "../protocol.ts";
import type { Group } from "../question/catalogue.ts";
import type { Condition, Question } from "../question/schema.ts";
import { conditionsOf, gameOf } from "../question/task.ts";
import { useFault, useForm } from "./context.ts";
import { Check, FAULT_ID, Fault, More, Remove, SelectField, TextField } from "./controls.tsx";

const RELATIONS: Record<Condition["relation"], string> = {
  "at-least": "at least",
  exactly: "exactly",
  "at-most": "at most",
  between: "from … to",
};

/** Where a deck has groups and more kinds than this, the single cards are folded away. */
const MOST_UNFOLDED = 16;

/** More cards than this scroll in a box of their own. */
const MOST_UNBOXED = 60;

/** The choice of a hand is this, and then its name. */
const HAND = "hand:";

function placeNames(hands: string[]): Record<string, string> {
  return {
    top: "are among the top",
    ...Object.fromEntries(hands.map((hand) => [HAND + hand, `are dealt to ${hand}`])),
    run: "lie in a row (the longest)",
  };
}

function placeOf(key: string): Partial<Condition> {
  if (key.startsWith(HAND)) {
    return { place: "hand", hand: key.slice(HAND.length) };
  }
  return { place: key === "run" ? "run" : "top" };
}

export function ConditionFields(props: { index: number; condition: Condition }): VNode {
  const { index, condition } = props;
  const { question, choose, type, answer } = useForm();
  const fault = useFault("condition", index);
  const conditions = conditionsOf(question);
  const changed = (change: Partial<Condition>): Partial<Question> => ({
    conditions: conditions.with(index, { ...condition, ...change }),
  });
  const isInHand = condition.place === "hand";
  const hands = [...(answer.outline?.hands ?? []), ...(isInHand ? [condition.hand] : [])];

  return (
    <fieldset class="condition" aria-describedby={fault ? FAULT_ID : undefined}>
      <legend>{conditions.length > 1 ? `Condition ${index + 1}` : "The chance that"}</legend>
      <div class="row">
        <SelectField
          label="Comparison"
          isLabelHidden
          value={condition.relation}
          names={RELATIONS}
          onChoose={(relation) =>
            choose(changed({ relation, most: condition.most || condition.count }))
          }
        />
        <TextField
          label="How many"
          isLabelHidden
          kind="count"
          value={condition.count}
          onType={(count) => type(changed({ count }))}
        />
        {condition.relation === "between" && (
          <TextField
            label="Up to how many"
            isLabelHidden
            kind="count"
            value={condition.most}
            onType={(most) => type(changed({ most }))}
          />
        )}
        {conditions.length > 1 && (
          <Remove
            what={`condition ${index + 1}`}
            onPress={() => choose({ conditions: conditions.toSpliced(index, 1) })}
          />
        )}
      </div>
      <CardPicker
        outline={answer.outline}
        groups={gameOf(question)?.named.groups ?? []}
        picked={condition.labels}
        onPick={(labels) => choose(changed({ labels }))}
      />
      <div class="row">
        <SelectField
          label="Where"
          isLabelHidden
          value={isInHand ? HAND + condition.hand : condition.place}
          names={placeNames(hands)}
          onChoose={(key) => choose(changed(placeOf(key)))}
        />
        {condition.place === "top" && (
          <TextField
            label="Cards from the top"
            isLabelHidden
            kind="count"
            value={condition.depth}
            onType={(depth) => type(changed({ depth }))}
          />
        )}
      </div>
      <Fault message={fault} />
    </fieldset>
  );
}

interface PickerProps {
  outline: Outline | null;
  groups: Group[];
  picked: string[];
  onPick: (labels: string[]) => void;
}

function CardPicker({ outline, groups, picked, onPick }: PickerProps): VNode {
  const kinds = outline?.kinds ?? [];
  const isPicked = ({ labels }: Group): boolean => labels.every((label) => picked.includes(label));

  function toggle(group: Group, isChecked: boolean): void {
    if (isChecked) {
      onPick([...new Set([...picked, ...group.labels])]);
      return;
    }
    // The ace of spades stays picked when the spades are dropped and the aces are not.
    const isGroup = groups.includes(group);
    const others = groups.filter((other) => isGroup && other !== group && isPicked(other));
    const kept = others.flatMap((other) => other.labels);
    onPick(picked.filter((label) => !group.labels.includes(label) || kept.includes(label)));
  }

  function chips(choices: Group[]): VNode {
    return (
      <div class={choices.length > MOST_UNBOXED ? "chips boxed" : "chips"}>
        {choices.map((choice) => (
          <Check
            key={choice.labels.join()}
            label={choice.name}
            look="chip"
            isChecked={isPicked(choice)}
            onToggle={(isChecked) => toggle(choice, isChecked)}
          />
        ))}
      </div>
    );
  }

  // A picked card that has left the list is still shown, so that it can be dropped.
  const gone = outline ? picked.filter((label) => !kinds.some((kind) => kind.label === label)) : [];
  const singles = [...kinds, ...gone.map((label) => ({ label, copies: 0 }))].map(
    ({ label, copies }) => ({ name: copies > 1 ? `${label} (${copies})` : label, labels: [label] }),
  );
  const grouped = groups.filter(isPicked).flatMap((group) => group.labels);
  return (
    <fieldset class="picker">
      <legend>of these cards</legend>
      {groups.length > 0 && chips(groups)}
      {groups.length > 0 && singles.length > MOST_UNFOLDED ? (
        <More summary="Single cards" isNeeded={picked.some((label) => !grouped.includes(label))}>
          {chips(singles)}
        </More>
      ) : (
        chips(singles)
      )}
      {outline && kinds.length === 0 && (
        <p class="hint">These cards are too many to list, so write the event in notation.</p>
      )}
    </fieldset>
  );
}
