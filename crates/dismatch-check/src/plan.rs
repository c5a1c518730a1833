//! Which rules and searches a check runs. This is the only place that tells one kind of check from another.

use dismatch_owl::Ontology;

use crate::finding::report::Coverage;
use crate::finding::rule::Rule;
use crate::options::CheckOptions;
use crate::render::describe;
use crate::rules::context::RuleContext;
use crate::scope::Scope;
use crate::scope::sides::Sides;
use crate::search::across::MatchSearch;
use crate::search::define::DefinitionSearch;
use crate::search::pairs::PairSearch;
use crate::search::road::Search;
use crate::select::policy::Conflicts;

const RULES_OF_A_COMPARISON: [Rule; 3] =
    [Rule::EquivalentClasses, Rule::UnifiableClasses, Rule::DuplicateName];

const INCONSISTENT: &str =
    "the ontology is inconsistent, so everything follows from it and only names were compared";
const INCONSISTENT_TOGETHER: &str = "the ontologies are inconsistent when they are read together, so nothing was compared. \
                                     To see why, check all the files without --against";

pub(crate) struct Plan<'a> {
    pub(crate) rules: Vec<Rule>,
    /// The rules that are on, but cannot run because the ontology is inconsistent.
    pub(crate) blocked: Vec<Rule>,
    pub(crate) scope: Scope<'a>,
    pub(crate) searches: Vec<Box<dyn Search + 'a>>,
    pub(crate) shared_names: SharedNames,
    /// What the rules without a search cover.
    pub(crate) coverage: Coverage,
    /// What this kind of check cannot look at.
    pub(crate) warnings: Vec<String>,
}

/// Where `duplicate-name` looks.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum SharedNames {
    Nowhere,
    AmongAllClasses,
    /// Only at the pairs that a search has found.
    InFoundPairs,
}

/// The rules that are on, and that apply to these inputs.
pub(crate) fn wanted_rules(ontology: &Ontology, options: &CheckOptions) -> Vec<Rule> {
    let applicable = if ontology.has_others() { &RULES_OF_A_COMPARISON } else { Rule::ALL };
    applicable.iter().copied().filter(|&rule| options.severity(rule).is_some()).collect()
}

impl<'a> Plan<'a> {
    pub(crate) fn new(context: &RuleContext<'a>) -> Self {
        if context.knowledge.ontology.has_others() {
            Self::for_comparison(context)
        } else {
            Self::for_one_ontology(context)
        }
    }

    fn for_one_ontology(context: &RuleContext<'a>) -> Self {
        let mut plan = Self::new_without_searches(
            context,
            Scope::Own(context.own),
            &[Rule::UnsatisfiableClass, Rule::DuplicateName],
        );
        if plan.rules.contains(&Rule::UnifiableClasses) {
            plan.searches.push(Box::new(PairSearch::new(context.options, plan.scope)));
        }
        if plan.rules.contains(&Rule::DefinableClass) {
            plan.searches.push(Box::new(DefinitionSearch::new(context.options, plan.scope)));
        }
        if plan.rules.contains(&Rule::DuplicateName) {
            plan.shared_names = SharedNames::AmongAllClasses;
        }
        if context.knowledge.inconsistency().is_none() {
            plan.coverage = Coverage::all();
        }
        plan
    }

    fn for_comparison(context: &RuleContext<'a>) -> Self {
        let options = context.options;
        let sides = Sides { knowledge: context.knowledge, own: context.own };
        let mut plan = Self::new_without_searches(context, Scope::Across(sides), &[]);
        if plan.rules.iter().any(|rule| rule.is_about_pairs()) {
            plan.searches.push(if options.pairs.is_some() || options.variables.is_some() {
                Box::new(PairSearch::new(options, plan.scope))
            } else {
                Box::new(MatchSearch::new(options, sides))
            });
        }
        if plan.rules.contains(&Rule::DuplicateName) {
            plan.shared_names = SharedNames::InFoundPairs;
        }
        // No rule reports these in a comparison.
        let unsatisfiable = sides.unsatisfiable();
        if context.knowledge.inconsistency().is_some() {
            plan.warnings = vec![INCONSISTENT_TOGETHER.to_owned()];
        } else if !unsatisfiable.is_empty() {
            plan.warnings.push(format!(
                "classes that are unsatisfiable when the ontologies are read together were not compared: {}. \
                 To see why, check all the files without --against",
                describe::listed(context.knowledge.ontology, &unsatisfiable)
            ));
        }
        plan
    }

    /// Only the rules in `despite_inconsistency` run on an inconsistent ontology.
    fn new_without_searches(
        context: &RuleContext<'a>,
        scope: Scope<'a>,
        despite_inconsistency: &[Rule],
    ) -> Self {
        let knowledge = &context.knowledge;
        let can_run =
            |rule: &Rule| knowledge.inconsistency().is_none() || despite_inconsistency.contains(rule);
        let (rules, blocked) =
            wanted_rules(knowledge.ontology, context.options).into_iter().partition(can_run);
        Self {
            rules,
            blocked,
            scope,
            searches: Vec::new(),
            shared_names: SharedNames::Nowhere,
            coverage: Coverage::Partial,
            warnings: knowledge.inconsistency().map(|_| INCONSISTENT.to_owned()).into_iter().collect(),
        }
    }

    /// The rules that cannot finish without this search.
    pub(crate) fn rules_served_by(&self, search: &dyn Search) -> Vec<Rule> {
        let is_served = |rule: &Rule| {
            *rule == search.rule()
                || *rule == Rule::DuplicateName && self.shared_names == SharedNames::InFoundPairs
        };
        self.rules.iter().copied().filter(is_served).collect()
    }

    pub(crate) fn needs_words(&self) -> bool {
        !self.searches.is_empty() || self.shared_names != SharedNames::Nowhere
    }

    pub(crate) fn has_top(&self) -> bool {
        self.searches.iter().any(|search| search.policy().top.is_some())
    }

    /// Whether some search leaves conflicting suggestions in its findings.
    pub(crate) fn marks_conflicts(&self) -> bool {
        self.searches.iter().any(|search| matches!(search.policy().conflicts, Conflicts::Marked))
    }
}
