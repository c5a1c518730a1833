//! The command line of `dismatch lookup`.

use std::path::PathBuf;

use clap::Args;
use dismatch_report::Format;

use super::values::format;
use super::{Loading, Selection, Solving};

#[derive(Args)]
#[command(
    override_usage = "dismatch lookup [OPTIONS] <LABEL> [ONTOLOGY]...\n       dismatch lookup [OPTIONS] --terms <FILE> [ONTOLOGY]...",
    after_help = "\
Examples:
  dismatch lookup 'kidney cyst' onto.obo
  dismatch lookup 'kidney cyst' --definition \"cyst and 'part of' some kidney\"
  dismatch lookup --terms requests.csv -o answers.tsv

Exit status: 0 if no term exists, 1 if one does, 2 for bad input, 3 if a budget ran out"
)]
pub(crate) struct Lookup {
    /// The name of the proposed term
    #[arg(required_unless_present = "terms")]
    pub(crate) label: Option<String>,
    /// Files that are read as one ontology, a folder to find it in, or - for standard input [default: the inputs in dismatch.toml]
    #[arg(value_name = "ONTOLOGY")]
    inputs: Vec<PathBuf>,
    /// Look up each row of a list, of a table with a label column, or of a ROBOT template
    #[arg(long, value_name = "FILE", conflicts_with_all = ["text", "parents", "definition", "synonyms"])]
    pub(crate) terms: Option<PathBuf>,
    /// The term's definition in words
    #[arg(long)]
    pub(crate) text: Option<String>,
    /// Another name for the term; repeatable
    #[arg(long = "synonym", value_name = "NAME")]
    pub(crate) synonyms: Vec<String>,
    /// A class that the term would be below; repeatable
    #[arg(long = "parent", value_name = "CLASS")]
    pub(crate) parents: Vec<String>,
    /// The term's logical definition, in Manchester syntax
    #[arg(long, value_name = "EXPRESSION")]
    pub(crate) definition: Option<String>,
    /// Look in this other ontology too; repeatable
    #[arg(long, value_name = "FILE")]
    pub(crate) against: Vec<PathBuf>,
    /// Another ontology whose synonyms and mappings say which names mean the same; repeatable
    #[arg(long = "vocabulary", value_name = "FILE")]
    vocabularies: Vec<PathBuf>,
    /// Statements that every suggestion must satisfy
    #[arg(long, value_name = "FILE")]
    constraints: Option<PathBuf>,
    /// tsv keeps the columns of the terms [default: text, or by the file's extension]
    #[arg(short, long, value_parser = format(is_for_lookup))]
    pub(crate) format: Option<Format>,
    /// Write to this file
    #[arg(short, long, value_name = "FILE")]
    pub(crate) output: Option<PathBuf>,
    /// In text, describe all ten matches of each term
    #[arg(short, long)]
    pub(crate) verbose: bool,
    /// The configuration [default: the nearest dismatch.toml]
    #[arg(long, value_name = "FILE")]
    config: Option<PathBuf>,
    /// Read no configuration
    #[arg(long, conflicts_with = "config")]
    no_config: bool,
    /// The solver's budget for one problem, in steps and SAT conflicts [default: 200000]
    #[arg(long, value_name = "N")]
    max_steps: Option<u64>,
    #[command(flatten)]
    loading: Loading,
}

impl Lookup {
    /// The options that a lookup shares with a check.
    pub(crate) fn selection(&self) -> Selection {
        // With a file of terms there is no label, so the first word is an ontology too.
        let first = self.label.iter().filter(|_| self.terms.is_some()).map(PathBuf::from);
        Selection {
            inputs: first.chain(self.inputs.iter().cloned()).collect(),
            vocabularies: self.vocabularies.clone(),
            constraints: self.constraints.clone(),
            config: self.config.clone(),
            no_config: self.no_config,
            solving: Solving { max_steps: self.max_steps, ..Solving::default() },
            loading: self.loading.clone(),
            ..Selection::default()
        }
    }
}

pub(crate) fn is_for_lookup(format: Format) -> bool {
    matches!(format, Format::Text | Format::Json | Format::Tsv)
}
