//! A pattern's YAML, as the DOSDP schema describes it.

use std::collections::BTreeMap;

use regex_lite::Regex;
use serde::Deserialize;
use serde::de::IgnoredAny;

use crate::vocabulary::{OBO, OBO_IN_OWL, RDFS};
use crate::{Error, Source, yaml};

/// Keys that only describe the pattern.
const DESCRIPTIVE_KEYS: [&str; 9] = [
    "pattern_name",
    "pattern_iri",
    "base_IRI",
    "contributors",
    "description",
    "examples",
    "status",
    "tags",
    "readable_identifiers",
];

/// Names with their ids, or variables with their ranges.
pub(super) type Entries = BTreeMap<String, Option<String>>;

/// An annotation or an axiom that each row gets.
#[derive(Clone, Default, Deserialize)]
#[serde(default)]
pub(super) struct Field {
    /// With a `%s` for each of `vars`.
    pub(super) text: Option<String>,
    pub(super) vars: Vec<String>,
    pub(super) multi_clause: Option<Clauses>,
    /// A list variable, each of whose values is an annotation.
    pub(super) value: Option<String>,
    /// A variable whose IRI is the annotation.
    pub(super) var: Option<String>,
    #[serde(rename = "annotationProperty")]
    pub(super) property: Option<String>,
    /// A column whose cell is used in place of the text.
    pub(super) r#override: Option<String>,
    pub(super) axiom_type: Option<AxiomType>,
    pub(super) annotations: Vec<Field>,
    permutations: Vec<IgnoredAny>,
}

/// Texts of which those are joined whose variables have values.
#[derive(Clone, Default, Deserialize)]
#[serde(default)]
pub(super) struct Clauses {
    pub(super) sep: Option<String>,
    pub(super) clauses: Vec<Clause>,
}

#[derive(Clone, Default, Deserialize)]
#[serde(default)]
pub(super) struct Clause {
    pub(super) text: String,
    pub(super) vars: Vec<String>,
    pub(super) sub_clauses: Vec<Clauses>,
}

#[derive(Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) enum AxiomType {
    EquivalentTo,
    SubClassOf,
    DisjointWith,
    #[serde(rename = "GCI")]
    General,
}

/// A variable that is made from another by a regular expression.
#[derive(Deserialize)]
pub(super) struct Substitution {
    pub(super) r#in: String,
    pub(super) out: String,
    r#match: String,
    pub(super) sub: String,
    /// Nothing if it uses what cannot be run in linear time, such as looking ahead.
    #[serde(skip)]
    pub(super) regex: Option<Regex>,
}

/// A variable that joins the values of a list.
#[derive(Deserialize)]
pub(super) struct InternalVariable {
    pub(super) var_name: String,
    pub(super) input: String,
    #[serde(default)]
    pub(super) apply: Function,
}

#[derive(Default, Deserialize)]
pub(super) struct Function {
    pub(super) join: Option<Join>,
}

#[derive(Deserialize)]
pub(super) struct Join {
    pub(super) sep: String,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub(crate) struct Pattern {
    #[serde(skip)]
    pub(crate) file: String,
    pub(super) classes: Entries,
    pub(super) relations: Entries,
    #[serde(rename = "objectProperties")]
    pub(super) object_properties: Entries,
    #[serde(rename = "dataProperties")]
    pub(super) data_properties: Entries,
    #[serde(rename = "annotationProperties")]
    pub(super) annotation_properties: Entries,
    pub(super) vars: Entries,
    pub(super) list_vars: Entries,
    pub(super) data_vars: Entries,
    pub(super) data_list_vars: Entries,
    pub(super) internal_vars: Vec<InternalVariable>,
    pub(super) substitutions: Vec<Substitution>,
    pub(super) annotations: Vec<Field>,
    pub(super) logical_axioms: Vec<Field>,
    #[serde(rename = "equivalentTo")]
    equivalent_to: Option<Field>,
    #[serde(rename = "subClassOf")]
    subclass_of: Option<Field>,
    #[serde(rename = "disjointWith")]
    disjoint_with: Option<Field>,
    #[serde(rename = "GCI")]
    general: Option<Field>,
    name: Option<Field>,
    def: Option<Field>,
    comment: Option<Field>,
    namespace: Option<Field>,
    xref: Option<Field>,
    exact_synonym: Option<Field>,
    narrow_synonym: Option<Field>,
    related_synonym: Option<Field>,
    broad_synonym: Option<Field>,
    generated_synonyms: Vec<Field>,
    generated_narrow_synonyms: Vec<Field>,
    generated_related_synonyms: Vec<Field>,
    generated_broad_synonyms: Vec<Field>,
    #[serde(flatten)]
    others: BTreeMap<String, IgnoredAny>,
}

impl Pattern {
    /// Afterwards all annotations are in `annotations`, and all axioms in `logical_axioms`.
    pub(crate) fn read(source: &Source) -> Result<Self, Error> {
        let mut pattern: Self = yaml::parse(source)?;
        pattern.file.clone_from(&source.name);
        pattern.gather_axioms();
        pattern.gather_annotations();
        for substitution in &mut pattern.substitutions {
            substitution.regex = Regex::new(&substitution.r#match).ok();
        }
        if pattern.annotations.is_empty() && pattern.logical_axioms.is_empty() {
            return Err(Error::syntax(
                &source.name,
                "this is no DOSDP pattern, as it gives neither axioms nor names",
            ));
        }
        Ok(pattern)
    }

    fn gather_axioms(&mut self) {
        for (field, axiom_type) in [
            (self.equivalent_to.take(), AxiomType::EquivalentTo),
            (self.subclass_of.take(), AxiomType::SubClassOf),
            (self.disjoint_with.take(), AxiomType::DisjointWith),
            (self.general.take(), AxiomType::General),
        ] {
            self.logical_axioms.extend(field.map(|field| Field { axiom_type: Some(axiom_type), ..field }));
        }
        // A class is put in as its IRI, which must not stand in quotes.
        for text in self.logical_axioms.iter_mut().flat_map(|field| &mut field.text) {
            *text = text.replace("'%s'", "%s");
        }
    }

    /// Each of the OBO fields stands for a property, and has a column that can override its text.
    fn gather_annotations(&mut self) {
        let one = |field: &mut Option<Field>| Vec::from_iter(field.take());
        let with = |generated: &mut Vec<Field>, listed: &mut Option<Field>| {
            [std::mem::take(generated), one(listed)].concat()
        };
        let fields = [
            (one(&mut self.name), RDFS, "label", "name"),
            (one(&mut self.def), OBO, "IAO_0000115", "definition"),
            (one(&mut self.comment), RDFS, "comment", "comment"),
            (one(&mut self.namespace), OBO_IN_OWL, "hasOBONamespace", "namespace"),
            (one(&mut self.xref), OBO_IN_OWL, "hasDbXref", "xref"),
            (
                with(&mut self.generated_synonyms, &mut self.exact_synonym),
                OBO_IN_OWL,
                "hasExactSynonym",
                "exact_synonym",
            ),
            (
                with(&mut self.generated_narrow_synonyms, &mut self.narrow_synonym),
                OBO_IN_OWL,
                "hasNarrowSynonym",
                "narrow_synonym",
            ),
            (
                with(&mut self.generated_related_synonyms, &mut self.related_synonym),
                OBO_IN_OWL,
                "hasRelatedSynonym",
                "related_synonym",
            ),
            (
                with(&mut self.generated_broad_synonyms, &mut self.broad_synonym),
                OBO_IN_OWL,
                "hasBroadSynonym",
                "broad_synonym",
            ),
        ];
        for (fields, namespace, property, column) in fields {
            self.annotations.extend(fields.into_iter().map(|field| Field {
                property: Some([namespace, property].concat()),
                r#override: field.value.is_none().then(|| format!("defined_class_{column}")),
                ..field
            }));
        }
    }

    /// What dosdp-tools would use, and is not read here.
    pub(super) fn unsupported(&self) -> Vec<String> {
        let mut constructs = Vec::new();
        if self.annotations.iter().any(|field| !field.permutations.is_empty()) {
            constructs.push("`permutations` in a pattern".to_owned());
        }
        if self.substitutions.iter().any(|substitution| substitution.regex.is_none()) {
            constructs.push("unreadable regular expression in a pattern".to_owned());
        }
        if self.internal_vars.iter().any(|variable| variable.apply.join.is_none()) {
            constructs.push("`internal_vars` without `join` in a pattern".to_owned());
        }
        constructs
    }

    pub(crate) fn check_supported(&self) -> Result<(), Error> {
        match self.unsupported().first() {
            Some(construct) => Err(Error::new(&self.file, format!("not supported: {construct}"))),
            None => Ok(()),
        }
    }

    /// The keys that dosdp-tools makes nothing of either, such as `instance_graph` or one that is misspelt.
    pub(super) fn unused_keys(&self) -> impl Iterator<Item = String> {
        let unused = self.others.keys().filter(|key| !DESCRIPTIVE_KEYS.contains(&key.as_str()));
        unused.map(|key| format!("`{key}` in a pattern"))
    }

    pub(super) fn is_class_variable(&self, name: &str) -> bool {
        self.vars.contains_key(name) || self.list_vars.contains_key(name)
    }

    pub(super) fn is_list(&self, name: &str) -> bool {
        self.list_vars.contains_key(name) || self.data_list_vars.contains_key(name)
    }
}
