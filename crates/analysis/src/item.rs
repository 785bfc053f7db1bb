//! One analysed item in its place in a file.

use std::sync::{Arc, OnceLock};

use fo_logic::internal::lower;
use fo_logic::{Name, Query};
use fo_syntax::{ItemSyntax, TextRange, TextSize};

use crate::{QueryKind, Semantics};

#[derive(Clone, Debug)]
pub struct Item {
    internal: fo_analyzer::Item,
    syntax: Arc<ItemSyntax>,
    /// Each of these is made when it is first asked for.
    semantics: OnceLock<Arc<Semantics>>,
    draft: OnceLock<Option<Arc<Query>>>,
}

impl Item {
    pub(crate) fn new(internal: fo_analyzer::Item, syntax: Arc<ItemSyntax>) -> Item {
        Item { internal, syntax, semantics: OnceLock::new(), draft: OnceLock::new() }
    }

    #[doc(hidden)]
    pub fn internal(&self) -> &fo_analyzer::Item {
        &self.internal
    }

    /// The offset in the file from which [`Item::syntax`] and [`Item::semantics`] count.
    pub fn start(&self) -> TextSize {
        self.internal.start()
    }

    pub fn syntax(&self) -> &Arc<ItemSyntax> {
        &self.syntax
    }

    pub fn semantics(&self) -> &Semantics {
        self.semantics.get_or_init(|| Arc::new(Semantics::new(self.internal.semantics().clone())))
    }

    /// From the keyword to the `;`, in the file.
    pub fn range(&self) -> TextRange {
        self.internal.range()
    }

    /// The keyword, in the file.
    pub fn keyword_range(&self) -> TextRange {
        self.internal.keyword_range()
    }

    /// The name of a query or a definition.
    pub fn name(&self) -> Option<&Name> {
        self.internal.name()
    }

    /// `None` if the item is no query.
    pub fn kind(&self) -> Option<QueryKind> {
        self.internal.kind()
    }

    /// `solve`, `assert`, `minimize` or `maximize`. `None` if the item is no query.
    pub fn query_keyword(&self) -> Option<&'static str> {
        self.internal.query_keyword()
    }

    /// What to give the solver. `None` if the item is no query, or an error stops it.
    pub fn query(&self) -> Option<&Arc<Query>> {
        self.internal.query().and(self.draft())
    }

    /// [`Item::query`], also where the item lacks only its `;`, as it does while it is being typed.
    pub fn draft(&self) -> Option<&Arc<Query>> {
        self.draft.get_or_init(|| self.internal.draft().map(|query| Arc::new(lower(&**query)))).as_ref()
    }

    /// A hash of [`Item::draft`], kept so that finding its answer in a cache is cheap.
    pub fn fingerprint(&self) -> Option<u64> {
        self.internal.fingerprint()
    }
}

impl PartialEq for Item {
    fn eq(&self, other: &Item) -> bool {
        self.internal == other.internal
    }
}

impl Eq for Item {}
