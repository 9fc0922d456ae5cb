use cardmix_engine::Error;
use cardmix_engine::internal::invalid;
use cardmix_perm::{Deal, Deck};

/// What a game sees of the shuffled cards, and so what counts as one outcome.
///
/// | View | An outcome is |
/// |---|---|
/// | [`distinct`](Self::distinct) | the order of the cards |
/// | [`of_deck`](Self::of_deck) | the order of their kinds |
/// | [`of_deal`](Self::of_deal) | the hand that each card goes to |
/// | [`of_both`](Self::of_both) | how many cards of each kind each hand holds |
///
/// # Examples
/// ```
/// use cardmix_estimate::View;
///
/// let opening_hand = View::of_both(&"land^24 spell^36".parse()?, &"hand^7 rest^53".parse()?)?;
/// assert_eq!(opening_hand.cards(), 60);
/// assert_eq!(View::of_deck(&"52".parse()?), View::distinct(52));
/// # Ok::<(), cardmix_engine::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct View {
    cards: usize,
    deck: Option<Deck>,
    deal: Option<Deal>,
}

impl View {
    /// This many distinct cards, all of whose positions matter. It holds no deck, so any size will do.
    ///
    /// # Examples
    /// ```
    /// use cardmix_estimate::View;
    ///
    /// assert_eq!(View::distinct(52).deck(), None);
    /// # Ok::<(), cardmix_estimate::Error>(())
    /// ```
    pub fn distinct(cards: usize) -> Self {
        Self { cards, deck: None, deal: None }
    }

    /// A deck whose alike cards are not told apart.
    ///
    /// # Examples
    /// ```
    /// use cardmix_estimate::View;
    ///
    /// let colours = View::of_deck(&"red^26 black^26".parse()?);
    /// assert!(colours.deck().is_some() && colours.deal().is_none());
    /// # Ok::<(), cardmix_estimate::Error>(())
    /// ```
    pub fn of_deck(deck: &Deck) -> Self {
        Self { deck: (!deck.is_distinct()).then(|| deck.clone()), ..Self::distinct(deck.len()) }
    }

    /// Distinct cards that are dealt into hands.
    ///
    /// # Examples
    /// ```
    /// use cardmix_estimate::View;
    ///
    /// let poker = View::of_deal(&"poker".parse()?);
    /// assert!(poker.deal().is_some() && poker.deck().is_none());
    /// # Ok::<(), cardmix_estimate::Error>(())
    /// ```
    pub fn of_deal(deal: &Deal) -> Self {
        Self {
            deal: (!deal.pattern().is_distinct()).then(|| deal.clone()),
            ..Self::distinct(deal.len())
        }
    }

    /// A deck that is dealt into hands.
    ///
    /// # Errors
    /// If the two differ in size.
    ///
    /// # Examples
    /// ```
    /// use cardmix_estimate::View;
    ///
    /// let deck = "land^24 spell^36".parse()?;
    /// assert!(View::of_both(&deck, &"hand^7 rest^53".parse()?).is_ok());
    /// assert!(View::of_both(&deck, &"hand^7".parse()?).is_err());
    /// # Ok::<(), cardmix_estimate::Error>(())
    /// ```
    pub fn of_both(deck: &Deck, deal: &Deal) -> Result<Self, Error> {
        if deck.len() != deal.len() {
            return Err(invalid(format!(
                "the deck has {} cards and the deal {}; a deal must place every card, with the undealt ones as one more hand",
                deck.len(),
                deal.len()
            )));
        }
        Ok(Self { deal: Self::of_deal(deal).deal, ..Self::of_deck(deck) })
    }

    /// The number of cards.
    pub fn cards(&self) -> usize {
        self.cards
    }

    /// The deck, if it has alike cards.
    pub fn deck(&self) -> Option<&Deck> {
        self.deck.as_ref()
    }

    /// The deal, if a hand has more than one card.
    pub fn deal(&self) -> Option<&Deal> {
        self.deal.as_ref()
    }

    /// The kind of each card, and the hand of each position.
    pub(crate) fn labels(&self) -> Result<[Vec<usize>; 2], Error> {
        cardmix_engine::internal::within(
            "cards to simulate",
            self.cards as u64,
            crate::limits::MAX_SIMULATED_CARDS as u64,
            "use a closed form",
        )?;
        Ok([self.deck(), self.deal().map(Deal::pattern)].map(|deck| {
            deck.map_or_else(|| (0..self.cards).collect(), |deck| deck.kinds().to_vec())
        }))
    }
}
