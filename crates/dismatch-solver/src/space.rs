//! The atoms of a problem, and one step of the structural characterisation of subsumption (section 2).
//!
//! The paper flattens a problem by naming each filler with a helper variable (section 3.2). Here a
//! filler's term id is that name: it is flattened only when a step reaches it, a ground filler stays
//! ground, and no helper can turn up in a solution.

use std::rc::Rc;

use dismatch_el::{ClassId, RoleId, Term, TermId, Terms, with_stack};
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::goal::Goals;
use crate::{Background, Options, Problem, Stats};

/// The clock is read once in this many steps.
const STEPS_PER_CLOCK_READ: u64 = 16;

pub(crate) type TermSet = IndexSet<TermId, FxBuildHasher>;

/// A budget ran out.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Interrupted;

/// How much a term's meaning depends on the variables.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Dependence {
    Ground,
    /// Only through the axioms of a name. What the ontology entails about it stays true.
    ThroughNames,
    Direct,
}

/// What `C ⊑ D` comes down to.
#[derive(Clone)]
pub(crate) enum Split {
    Known(bool),
    /// `C` must be below each of these atoms.
    Parts(Rc<[TermId]>),
    /// `D` is a variable.
    BelowVariable,
    /// `D` is a non-variable atom, and one of these must be so.
    Ways(Rc<[Way]>),
}

/// A way for a conjunction to be below a non-variable atom `D`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Way {
    /// This variable, one of the conjuncts, is below `D`.
    Variable(TermId),
    /// `D` and a conjunct are existentials, and these are the conjunct's filler and that of `D`.
    Fillers(TermId, TermId),
}

/// A term as the left side of a subsumption.
struct Left {
    /// The conjuncts that the ontology can be asked about.
    settled: TermId,
    /// The variables and non-ground existentials among the conjuncts and their ancestors.
    open: Vec<TermId>,
}

pub(crate) struct Space<'a> {
    pub(crate) terms: &'a mut Terms,
    pub(crate) background: &'a mut dyn Background,
    pub(crate) options: &'a Options,
    pub(crate) goals: Goals,
    pub(crate) stats: Stats,
    /// The defined names that were unfolded, for folding solutions back.
    pub(crate) unfolded: TermSet,
    /// The paper's `At \ Var`.
    pub(crate) atoms: TermSet,
    /// The variables that occur in the problem.
    pub(crate) occurring: TermSet,
    variables: FxHashSet<TermId>,
    helpers: usize,
    dependence: FxHashMap<TermId, Dependence>,
    lefts: FxHashMap<TermId, Rc<Left>>,
    rights: FxHashMap<TermId, Rc<[TermId]>>,
    splits: FxHashMap<(TermId, TermId), Split>,
    inside: FxHashMap<TermId, Rc<[TermId]>>,
    /// Where cycles are allowed, the constant for what a circular definition leaves undefined.
    pub(crate) undefined_part: Option<TermId>,
}

impl<'a> Space<'a> {
    pub(crate) fn new(
        terms: &'a mut Terms,
        problem: &Problem,
        background: &'a mut dyn Background,
        options: &'a Options,
    ) -> Self {
        let mut space = Self {
            variables: problem.variables.iter().map(|&variable| terms.class(variable)).collect(),
            terms,
            background,
            options,
            goals: Goals::default(),
            stats: Stats::default(),
            unfolded: TermSet::default(),
            atoms: TermSet::default(),
            occurring: TermSet::default(),
            helpers: 0,
            dependence: FxHashMap::default(),
            lefts: FxHashMap::default(),
            rights: FxHashMap::default(),
            splits: FxHashMap::default(),
            inside: FxHashMap::default(),
            undefined_part: None,
        };
        space.collect_atoms(problem.terms());
        space
    }

    fn collect_atoms(&mut self, roots: Vec<TermId>) {
        let mut seen: TermSet = roots.into_iter().collect();
        let mut next = 0;
        while let Some(&term) = seen.get_index(next) {
            next += 1;
            match *self.terms.get(term) {
                Term::Top => {}
                Term::And(ref parts) => seen.extend(parts),
                _ if self.is_variable(term) => self.occurring.extend([term]),
                Term::Class(class) => match self.background.definition(class) {
                    Some(definition) => seen.extend([definition]),
                    None if self.background.is_class(class) => _ = self.atoms.insert(term),
                    None => {}
                },
                Term::Some(_, filler) => {
                    self.atoms.insert(term);
                    seen.insert(filler);
                }
                _ => self.atoms.extend([term]),
            }
        }
        self.stats.atoms = self.atoms.len() + self.occurring.len();
    }

    /// Counts one unit of work.
    pub(crate) fn step(&mut self) -> Result<(), Interrupted> {
        self.stats.steps += 1;
        let spent = self.options.steps.is_some_and(|limit| self.stats.steps > limit);
        let late = self.stats.steps % STEPS_PER_CLOCK_READ == 1 && self.options.stop.is_due();
        if spent || late || self.background.gave_up() { Err(Interrupted) } else { Ok(()) }
    }

    pub(crate) fn check_clock(&self) -> Result<(), Interrupted> {
        if self.options.stop.is_due() { Err(Interrupted) } else { Ok(()) }
    }

    /// From here on an assignment need not be acyclic, and so gives no substitution.
    pub(crate) fn allow_cycles(&mut self) {
        self.undefined_part = Some(self.new_name());
    }

    pub(crate) fn is_variable(&self, term: TermId) -> bool {
        self.variables.contains(&term)
    }

    fn new_name(&mut self) -> TermId {
        self.helpers += 1;
        self.terms.class(ClassId::new(u32::MAX as usize - (self.helpers - 1)))
    }

    pub(crate) fn helper_variable(&mut self) -> TermId {
        let helper = self.new_name();
        self.variables.insert(helper);
        helper
    }

    fn dependence(&mut self, term: TermId) -> Dependence {
        if let Some(&known) = self.dependence.get(&term) {
            return known;
        }
        let found = match *self.terms.get(term) {
            _ if self.is_variable(term) => Dependence::Direct,
            Term::Class(class) if self.background.depends_on_variable(class) => Dependence::ThroughNames,
            // Nothing structural is known of unions and complements, so their insides stay as they are.
            Term::Or(_) | Term::Not(_) => Dependence::Ground,
            _ => {
                let parts = self.terms.parts(term).to_vec();
                let most = with_stack(|| parts.into_iter().map(|part| self.dependence(part)).max());
                most.unwrap_or(Dependence::Ground)
            }
        };
        self.dependence.insert(term, found);
        found
    }

    pub(crate) fn is_ground(&mut self, term: TermId) -> bool {
        self.dependence(term) == Dependence::Ground
    }

    pub(crate) fn is_kept_name(&self, term: TermId) -> bool {
        self.terms.as_class(term).is_some()
            && !self.is_variable(term)
            && self.background.keeps_dependent_names()
    }

    /// The definition of a name that is no variable.
    pub(crate) fn definition(&self, term: TermId) -> Option<TermId> {
        let class = self.terms.as_class(term).filter(|_| !self.is_variable(term))?;
        self.background.definition(class)
    }

    /// The atoms that a term on the right stands for. Defined names are unfolded, because different
    /// conjuncts on the left may supply different parts of them.
    fn right(&mut self, term: TermId) -> Rc<[TermId]> {
        if let Some(known) = self.rights.get(&term) {
            return known.clone();
        }
        let mut seen: TermSet = self.terms.atoms(term).collect();
        let mut atoms = Vec::new();
        let mut next = 0;
        while let Some(&atom) = seen.get_index(next) {
            next += 1;
            if let Some(definition) = self.definition(atom) {
                self.unfolded.insert(atom);
                seen.extend(self.terms.atoms(definition));
            } else {
                atoms.push(atom);
            }
        }
        self.rights.entry(term).or_insert(atoms.into()).clone()
    }

    fn left(&mut self, term: TermId) -> Rc<Left> {
        if let Some(known) = self.lefts.get(&term) {
            return known.clone();
        }
        let mut seen: TermSet = self.terms.atoms(term).collect();
        let mut settled = Vec::new();
        let mut open = Vec::new();
        let conjuncts = seen.len();
        let mut next = 0;
        while let Some(&atom) = seen.get_index(next) {
            let dependence = self.dependence(atom);
            if next < conjuncts && dependence != Dependence::Direct {
                settled.push(atom);
            }
            next += 1;
            match (dependence, self.terms.as_class(atom)) {
                (Dependence::Ground, _) => {}
                (Dependence::ThroughNames, Some(class)) => {
                    let above = self.background.parents(class).iter().copied().chain(self.definition(atom));
                    seen.extend(above.flat_map(|parent| self.terms.atoms(parent)));
                }
                _ => open.push(atom),
            }
        }
        let left = Left { settled: self.terms.and(settled), open };
        self.lefts.entry(term).or_insert(Rc::new(left)).clone()
    }

    /// The variables and non-ground existentials among a name's ancestors.
    pub(crate) fn open_atoms_above(&mut self, name: TermId) -> Vec<TermId> {
        self.left(name).open.clone()
    }

    pub(crate) fn split(&mut self, sub: TermId, sup: TermId) -> Split {
        if let Some(known) = self.splits.get(&(sub, sup)) {
            return known.clone();
        }
        let split = self.split_afresh(sub, sup);
        self.splits.insert((sub, sup), split.clone());
        split
    }

    fn split_afresh(&mut self, sub: TermId, sup: TermId) -> Split {
        if sub == sup || sup == TermId::TOP || self.terms.atoms(sub).any(|atom| atom == sup) {
            return Split::Known(true);
        }
        let left = self.left(sub);
        let dependence = self.dependence(sup);
        // Whatever the variables mean, only an unsatisfiable term is sure to be below a term that holds one.
        let sure = if dependence == Dependence::Direct { TermId::BOTTOM } else { sup };
        if left.open.contains(&sup) || self.background.entails(self.terms, left.settled, sure) {
            return Split::Known(true);
        }
        if left.open.is_empty() && dependence == Dependence::Ground {
            return Split::Known(false);
        }
        if self.is_variable(sup) {
            return Split::BelowVariable;
        }
        if self.terms.atoms(sup).ne([sup]) || self.definition(sup).is_some() {
            return Split::Parts(self.right(sup));
        }
        let variables = left.open.iter().filter(|&&atom| self.is_variable(atom));
        let mut ways: Vec<_> = variables.map(|&variable| Way::Variable(variable)).collect();
        if let Term::Some(role, wanted) = *self.terms.get(sup) {
            let mut fillers = self.open_fillers(&left, role);
            if dependence != Dependence::Ground {
                fillers.extend(self.background.successors(self.terms, left.settled, role));
            }
            ways.splice(0..0, fillers.into_iter().map(|filler| Way::Fillers(filler, wanted)));
        }
        if ways.is_empty() { Split::Known(false) } else { Split::Ways(ways.into()) }
    }

    fn open_fillers(&self, left: &Left, role: RoleId) -> TermSet {
        let fillers = left.open.iter().filter_map(|&atom| match *self.terms.get(atom) {
            Term::Some(narrower, filler) if self.background.is_subrole(narrower, role) => Some(filler),
            _ => None,
        });
        fillers.collect()
    }

    /// The variables `Y` with `X > Y` once `X` is assigned this atom (section 3.3).
    ///
    /// In an acyclic terminology they are sought behind a name's parents too, as unfolding would find them.
    /// Elsewhere that would forbid a part to be defined by the whole that has it.
    pub(crate) fn variables_inside(&mut self, term: TermId) -> Rc<[TermId]> {
        if self.undefined_part.is_some() || self.is_ground(term) {
            return Rc::default();
        }
        if self.is_variable(term) {
            return Rc::new([term]);
        }
        if self.is_kept_name(term) {
            return Rc::default();
        }
        if let Some(known) = self.inside.get(&term) {
            return known.clone();
        }
        let class = self.terms.as_class(term).filter(|_| self.background.is_acyclic_terminology());
        let parents = class.map_or(&[][..], |class| self.background.parents(class));
        let next: Vec<_> =
            self.terms.parts(term).iter().chain(parents).copied().chain(self.definition(term)).collect();
        let mut found = TermSet::default();
        with_stack(|| next.into_iter().for_each(|part| found.extend(self.variables_inside(part).iter())));
        self.inside.entry(term).or_insert(found.into_iter().collect()).clone()
    }
}
