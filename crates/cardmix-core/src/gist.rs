//! A result as it is told to a player, who knows neither the notation nor the name of a metric. The crate
//! that finds a result writes its gist, and a front end only lays it out.

/// A result in few words.
#[derive(Debug, Clone, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Gist {
    /// What goes in large type. Unfinished work may have none yet.
    pub headline: Option<Headline>,
    /// The result in a sentence or two, with what is sure of it.
    pub summary: String,
    /// What else is worth knowing, the most useful first.
    pub topics: Vec<Topic>,
}

/// A few words around one figure, such as `About`, `6` and `mashes`.
#[derive(Debug, Clone, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Headline {
    /// What qualifies the figure. It may be empty.
    pub lead: &'static str,
    /// A number, or a word or two.
    pub figure: String,
    /// What the figure counts. It may be empty.
    pub unit: String,
}

/// Some sentences under a heading.
#[derive(Debug, Clone, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Topic {
    /// The heading.
    pub heading: &'static str,
    /// At least one.
    pub sentences: Vec<String>,
}

impl Gist {
    /// With no topics yet.
    pub fn new(headline: Option<Headline>, summary: String) -> Self {
        Self { headline, summary, topics: Vec::new() }
    }

    /// With one more topic, if there is anything to say about it.
    #[must_use]
    pub fn with_topic(
        mut self,
        heading: &'static str,
        sentences: impl IntoIterator<Item: Into<String>>,
    ) -> Self {
        let sentences: Vec<String> = sentences.into_iter().map(Into::into).collect();
        if !sentences.is_empty() {
            self.topics.push(Topic { heading, sentences });
        }
        self
    }
}

impl Headline {
    /// Of these three parts.
    pub fn new(lead: &'static str, figure: impl ToString, unit: impl Into<String>) -> Self {
        Self { lead, figure: figure.to_string(), unit: unit.into() }
    }
}
