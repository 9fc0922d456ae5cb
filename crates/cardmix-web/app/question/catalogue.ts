// The games and moves that the forms offer by name, and the notation that each stands for.
// Their keys are written into links, so a key never changes its meaning.

export interface Group {
  name: string;
  labels: string[];
}

/** A deck whose cards have names that a player can pick, for building events. */
export interface NamedDeck {
  notation: string;
  /** Its order before the shuffling. */
  order: string;
  groups: Group[];
  /** The event that is asked about at first: at least so many of these cards, within that depth. */
  example: { count: string; labels: string[]; depth: string };
}

export interface Game {
  name: string;
  /** What counts as mixed in this game. */
  hint: string;
  cards: number;
  deck: string;
  deal: string | null;
  named: NamedDeck;
}

const RANKS: string[] = ["A", "2", "3", "4", "5", "6", "7", "8", "9", "10", "J", "Q", "K"];
const SUITS: string[] = ["S", "H", "D", "C"];

function rank(name: string, letter: string): Group {
  return { name, labels: SUITS.map((each) => letter + each) };
}

function suit(name: string, letter: string): Group {
  return { name, labels: RANKS.map((each) => each + letter) };
}

const ACES: Group = rank("Aces", "A");

const PLAYING_CARDS: NamedDeck = {
  notation: "playing-cards",
  order: "ace to king in spades, then hearts, diamonds and clubs",
  groups: [
    ACES,
    rank("Kings", "K"),
    rank("Queens", "Q"),
    rank("Jacks", "J"),
    suit("Spades", "S"),
    suit("Hearts", "H"),
    suit("Diamonds", "D"),
    suit("Clubs", "C"),
  ],
  example: { count: "2", labels: ACES.labels, depth: "5" },
};

function blackjack(decks: number): NamedDeck {
  const one = RANKS.map((each) => `${each}^4`).join(" ");
  return {
    notation: decks === 1 ? one : `(${one})^${decks}`,
    order: "each deck sorted by value, from the aces to the kings",
    groups: [{ name: "Worth ten", labels: ["10", "J", "Q", "K"] }],
    example: { count: "1", labels: ["A"], depth: "4" },
  };
}

function landsAndSpells(lands: number, spells: number): NamedDeck {
  return {
    notation: `land^${lands} spell^${spells}`,
    order: `${lands} lands on top of ${spells} spells. For other cards, paste your deck list`,
    groups: [],
    example: { count: "5", labels: ["land"], depth: "7" },
  };
}

function wholeOrder(name: string, cards: number, named: NamedDeck): Game {
  const hint = "The place of every card counts.";
  return { name, hint, cards, deck: String(cards), deal: null, named };
}

function dealt(name: string, deal: string): Game {
  const hint = "Only who gets each card counts.";
  return { name, hint, cards: 52, deck: "52", deal, named: PLAYING_CARDS };
}

function byValue(name: string, decks: number): Game {
  const hint = "Suits do not count. Each deck starts sorted by value.";
  const deck = decks === 1 ? "blackjack" : `blackjack^${decks}`;
  return { name, hint, cards: 52 * decks, deck, deal: null, named: blackjack(decks) };
}

export const GAMES = {
  cards: wholeOrder("Playing cards (52)", 52, PLAYING_CARDS),
  bridge: dealt("Bridge, hearts or spades", "bridge"),
  holdem: dealt(
    "Hold'em, six players",
    "(P1 P2 P3 P4 P5 P6)^2 unseen flop^3 unseen turn unseen river unseen^32",
  ),
  draw: dealt("Five-card poker, four players", "(P1 P2 P3 P4)^5 unseen^32"),
  blackjack: byValue("Blackjack, one deck", 1),
  shoe: byValue("Blackjack, six decks", 6),
  forty: wholeOrder("Yu-Gi-Oh or a draft (40)", 40, landsAndSpells(17, 23)),
  sixty: wholeOrder("Magic or Pokémon (60)", 60, landsAndSpells(24, 36)),
  opening: {
    name: "Magic: lands in the first hand",
    hint: "Only the number of lands in the top 7 counts. The deck starts with its 24 lands on top.",
    cards: 60,
    deck: "land^24 spell^36",
    deal: "hand^7 rest^53",
    named: landsAndSpells(24, 36),
  },
  commander: wholeOrder("Commander (99)", 99, landsAndSpells(37, 62)),
  tarot: wholeOrder("Tarot (78)", 78, {
    notation: "major^22 minor^56",
    order: "the 22 major arcana on top of the 56 minor",
    groups: [],
    example: { count: "2", labels: ["major"], depth: "3" },
  }),
} satisfies Record<string, Game>;

export interface Move {
  name: string;
  notation: string;
  /** What it is assumed to take, until the user says. */
  seconds: string;
}

export const MOVES = {
  riffle: { name: "Riffle (textbook)", notation: "riffle", seconds: "3" },
  human: { name: "Riffle (real hands)", notation: "human-riffle", seconds: "3" },
  mash: { name: "Mash (sleeves)", notation: "mash", seconds: "2" },
  overhand: { name: "Overhand", notation: "overhand", seconds: "5" },
  hindu: { name: "Hindu", notation: "hindu", seconds: "3" },
  strip: { name: "Strip", notation: "strip", seconds: "4" },
  box: { name: "Box", notation: "box", seconds: "3" },
  cut: { name: "Cut", notation: "cut", seconds: "2" },
  pile: { name: "Deal into 7 piles", notation: "pile", seconds: "25" },
  faro: { name: "Perfect faro", notation: "faro(out)", seconds: "6" },
  casino: { name: "Casino routine", notation: "riffle riffle strip riffle cut", seconds: "15" },
  shelf: { name: "Shelf machine", notation: "shelf", seconds: "20" },
} satisfies Record<string, Move>;

/** The keys of a table, with their type kept. */
export function keysOf<Key extends string>(table: Record<Key, unknown>): Key[] {
  return Object.keys(table) as Key[];
}
