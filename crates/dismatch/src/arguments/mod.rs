//! The command line.

pub(crate) mod lookup;
pub(crate) mod values;

use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, Parser, Subcommand};
use dismatch_check::{Budget, Rule, Stop, SynonymScope};
use dismatch_owl::{LoadOptions, Replacing};
use dismatch_report::Format;

use self::values::{
    Asserted, Engine, Level, Parents, SchemaOf, Solutions, format, is_for_check, is_for_classify,
    is_for_solve, one_of, rule_and_level, score, seconds,
};

/// Finds redundant concepts in OWL 2 EL ontologies
#[derive(Parser)]
#[command(
    name = "dismatch",
    version,
    after_help = "\
Examples:
  dismatch check go.obo                       Find duplicates
  dismatch review go.obo                      Decide them in a browser
  dismatch fix go.obo                         Make the accepted fixes
  dismatch define go.obo                      Suggest missing definitions
  dismatch lookup 'cell death' go.obo         Ask whether a term exists
  dismatch init && dismatch check             Set a repository up for CI
  dismatch explain unifiable-classes          Read about a rule

Exit status: 0 clean or solvable, 1 failing findings, an existing term or no solution, 2 bad input, 3 a budget ran out"
)]
pub(crate) struct Arguments {
    #[command(subcommand)]
    pub(crate) command: Command,
    /// How many threads to use [default: one a core]
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub(crate) threads: Option<u16>,
}

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Find and report redundancies
    Check(Box<Check>),
    /// Suggest logical definitions for classes that have none
    #[command(after_help = "\
Examples:
  dismatch define onto.owl
  dismatch define onto.owl -o definitions.ofn -o review.html
  dismatch define onto.owl --variables classes.txt --constraints never.txt",
        mut_arg("variables", |arg| arg.help("The classes to define, one a line [default: every undefined class of your own]")),
        mut_arg("against", |arg| arg.hide(true)),
        mut_arg("pairs", |arg| arg.hide(true)),
        mut_arg("top", |arg| arg.help("Report the N best definitions, whatever their score")),
        mut_arg("min_score", |arg| arg.help("Report only definitions with at least this score, from 0 to 1 [default: 0.7]")))]
    Define(Box<Check>),
    /// Ask whether a class for a proposed term exists already
    Lookup(Box<lookup::Lookup>),
    /// Decide and refine findings in a browser, and apply their fixes
    Review(Box<Review>),
    /// Edit the ontology's files to fix findings
    Fix(Box<Fix>),
    /// Solve one unification or disunification problem
    Solve(Box<Solve>),
    /// Print the inferred class hierarchy
    Classify(Classify),
    /// Write a dismatch.toml for this repository
    Init(Init),
    /// Describe a rule, or list the rules
    Explain {
        #[arg(value_parser = one_of(Rule::ALL.to_vec(), Rule::name))]
        rule: Option<Rule>,
    },
    /// Print the JSON Schema of a command's output
    Schema { command: SchemaOf },
    /// Print completions for a shell
    Completions { shell: clap_complete::Shell },
    /// Write the manual pages into a directory
    Man { directory: PathBuf },
}

#[derive(Args)]
#[command(after_help = "\
Examples:
  dismatch check onto.owl
  dismatch check onto.owl --top 50 -o review.html -o findings.sarif
  dismatch check onto.owl --variables undefined.txt --constraints never.txt
  dismatch check --since origin/main --format github")]
pub(crate) struct Check {
    /// Report only which of your classes exist in this other ontology too; repeatable
    #[arg(long, value_name = "FILE")]
    pub(crate) against: Vec<PathBuf>,
    /// Exit with 1 on a finding of this severity or above [default: error]
    #[arg(long, value_name = "LEVEL")]
    pub(crate) fail_on: Option<Level>,
    /// Add the current findings to the baseline and drop stale entries; notes are kept
    #[arg(long)]
    pub(crate) update_baseline: bool,
    /// Report only what has been introduced since this commit
    #[arg(long, value_name = "GIT_REF")]
    pub(crate) since: Option<String>,
    /// The format of the output in the same position [default: text, or by the file's extension]
    #[arg(short, long = "format", value_name = "FORMAT", value_parser = format(is_for_check))]
    pub(crate) formats: Vec<Format>,
    /// Write to this file, or to - for standard output; repeatable
    #[arg(short, long = "output", value_name = "FILE")]
    pub(crate) outputs: Vec<PathBuf>,
    /// In text, list every finding in full, and not just one screen or the first 20 of a rule
    #[arg(short, long)]
    pub(crate) verbose: bool,
    #[command(flatten)]
    pub(crate) selection: Selection,
}

#[derive(Args)]
#[command(after_help = "\
Examples:
  dismatch fix                                        Make the fixes that were accepted in a review
  dismatch fix onto.obo --rule redundant-subclass-axiom --diff
  dismatch fix onto.obo --finding 3f2a9c0d1e4b5a67 --keep EX:0000012
  dismatch fix onto.obo --merge 'water boiler' kettle
  dismatch fix onto.obo --rename EX:0000031 'plant root' --weaken EX:0000047 root
  dismatch fix onto.obo --definitions --diff

Exit status: 0 if every fix was made, 1 if some must be made by hand, 2 for bad input or a file that changed")]
pub(crate) struct Fix {
    /// Fix this rule's findings; what merges, defines or loses annotations only if it was accepted; repeatable
    #[arg(long = "rule", value_name = "RULE", value_parser = one_of(Rule::ALL.to_vec(), Rule::name))]
    pub(crate) rules: Vec<Rule>,
    /// Fix the finding with this id; repeatable
    #[arg(long = "finding", value_name = "ID")]
    pub(crate) findings: Vec<String>,
    /// The class that survives when a finding's classes are merged; repeatable [default: the more used one, if they are related]
    #[arg(long = "keep", value_name = "CLASS")]
    pub(crate) kept: Vec<String>,
    /// Merge the first class into the second; repeatable
    #[arg(long = "merge", num_args = 2, value_names = ["LOSER", "SURVIVOR"])]
    pub(crate) merges: Vec<String>,
    /// Give a class a new label; repeatable
    #[arg(long = "rename", num_args = 2, value_names = ["CLASS", "LABEL"])]
    pub(crate) renamings: Vec<String>,
    /// Give an exact synonym of a class a weaker scope; repeatable
    #[arg(long = "weaken", num_args = 2, value_names = ["CLASS", "SYNONYM"])]
    pub(crate) weakenings: Vec<String>,
    /// The scope that --weaken gives [default: related]
    #[arg(long, requires = "weakenings", value_parser = one_of(SynonymScope::ALL.to_vec(), SynonymScope::name))]
    pub(crate) scope: Option<SynonymScope>,
    /// Add every definition that `dismatch define` suggests with the same options, except rejected ones
    #[arg(long, conflicts_with_all = ["rules", "findings", "pairs"])]
    pub(crate) definitions: bool,
    /// Print the edit, and write nothing
    #[arg(long)]
    pub(crate) diff: bool,
    /// List every fix, and every new ancestor that a merge brings
    #[arg(short, long)]
    pub(crate) verbose: bool,
    #[command(flatten)]
    pub(crate) selection: Selection,
}

#[derive(Args)]
#[command(after_help = "\
Examples:
  dismatch review onto.obo
  dismatch review onto.obo --definitions
  dismatch review onto.obo --against other.owl --port 8080 --no-open")]
pub(crate) struct Review {
    /// Review which of your classes exist in this other ontology too; repeatable
    #[arg(long, value_name = "FILE")]
    pub(crate) against: Vec<PathBuf>,
    /// Review the definitions that `dismatch define` suggests with the same options
    #[arg(long, conflicts_with_all = ["against", "pairs"])]
    pub(crate) definitions: bool,
    /// The port on the loopback address [default: any that is free]
    #[arg(long, default_value_t = 0, hide_default_value = true)]
    pub(crate) port: u16,
    /// Only print the page's address
    #[arg(long)]
    pub(crate) no_open: bool,
    #[command(flatten)]
    pub(crate) selection: Selection,
}

// What is checked, and how.
#[derive(Args, Clone, Default)]
pub(crate) struct Selection {
    /// Files that are read as one ontology, a folder to find it in, or - for standard input [default: the inputs in dismatch.toml]
    #[arg(value_name = "ONTOLOGY")]
    pub(crate) inputs: Vec<PathBuf>,
    /// The classes that may be given a definition, one a line [default: chosen for each pair]
    #[arg(long, value_name = "FILE")]
    pub(crate) variables: Option<PathBuf>,
    /// Statements that every suggestion must satisfy
    #[arg(long, value_name = "FILE")]
    pub(crate) constraints: Option<PathBuf>,
    /// Try only the pairs in the first two columns of this table
    #[arg(long, value_name = "FILE")]
    pub(crate) pairs: Option<PathBuf>,
    /// Report the N pairs that most likely mean the same, whatever their score [default with --variables: 100]
    #[arg(long, value_name = "N")]
    pub(crate) top: Option<usize>,
    /// Report only pairs with at least this score, from 0 to 1 [default: 0.7]
    #[arg(long, value_name = "SCORE", value_parser = score)]
    pub(crate) min_score: Option<f64>,
    /// Report only findings that involve a class whose IRI starts so; repeatable
    #[arg(long = "base-iri", value_name = "PREFIX")]
    pub(crate) base_iris: Vec<String>,
    /// Also report findings that involve only imported classes
    #[arg(long)]
    pub(crate) include_imported: bool,
    /// Whether classes that axioms declare equivalent are reported too [default: allow]
    #[arg(long, value_name = "POLICY")]
    pub(crate) asserted_equivalences: Option<Asserted>,
    /// An annotation property of which no two classes may have the same value; repeatable
    #[arg(long = "identifier-property", value_name = "IRI")]
    pub(crate) identifier_properties: Vec<String>,
    /// Another ontology whose synonyms and mappings say which names mean the same; repeatable
    #[arg(long = "vocabulary", value_name = "FILE")]
    pub(crate) vocabularies: Vec<PathBuf>,
    /// Give a rule the severity error, warning or info, or turn it off; repeatable
    #[arg(long = "severity", value_name = "RULE=LEVEL", value_parser = rule_and_level)]
    pub(crate) severities: Vec<(Rule, Level)>,
    /// Words that mark different things, such as larval,adult; repeatable
    #[arg(long = "contrast", value_name = "WORD,WORD")]
    pub(crate) contrasts: Vec<String>,
    /// Reviewed findings, which are not reported [default: dismatch-baseline.json, if it exists]
    #[arg(long, value_name = "FILE")]
    pub(crate) baseline: Option<PathBuf>,
    /// The configuration [default: the nearest dismatch.toml]
    #[arg(long, value_name = "FILE")]
    pub(crate) config: Option<PathBuf>,
    /// Read no configuration
    #[arg(long, conflicts_with = "config")]
    pub(crate) no_config: bool,
    #[command(flatten)]
    pub(crate) solving: Solving,
    #[command(flatten)]
    pub(crate) loading: Loading,
}

#[derive(Args)]
#[command(after_help = "\
Examples:
  dismatch solve --goal goal.txt --variables variables.txt
  dismatch solve onto.owl --pair A B --variables variables.txt --solutions all --limit 0
  dismatch solve onto.krss --positive pos.owl --negative neg.owl --variables variables.txt -o solution.owl")]
pub(crate) struct Solve {
    /// Background ontologies. Without any, every name is taken as it comes
    #[arg(value_name = "ONTOLOGY")]
    pub(crate) inputs: Vec<PathBuf>,
    /// The statements to solve, one a line
    #[arg(long, value_name = "FILE", required_unless_present_any = ["pair", "positive", "negative", "constraints"])]
    pub(crate) goal: Option<PathBuf>,
    /// Stands for the statement `A EquivalentTo B`
    #[arg(long, num_args = 2, value_names = ["A", "B"])]
    pub(crate) pair: Vec<String>,
    /// An ontology whose SubClassOf and EquivalentClasses axioms must hold
    #[arg(long, value_name = "FILE")]
    pub(crate) positive: Option<PathBuf>,
    /// An ontology none of whose SubClassOf and EquivalentClasses axioms may hold
    #[arg(long, value_name = "FILE")]
    pub(crate) negative: Option<PathBuf>,
    /// The classes to define, one a line
    #[arg(long, value_name = "FILE")]
    pub(crate) variables: Option<PathBuf>,
    /// More statements that every solution must satisfy
    #[arg(long, value_name = "FILE")]
    pub(crate) constraints: Option<PathBuf>,
    /// The most general solutions, or every local one
    #[arg(long, default_value = "minimal")]
    pub(crate) solutions: Solutions,
    /// Stop after N solutions; 0 is no limit
    #[arg(long, value_name = "N", default_value_t = 1000)]
    pub(crate) limit: usize,
    /// Only solutions that are built from the goal's own atoms
    #[arg(long)]
    pub(crate) local: bool,
    /// A class that stands for owl:Thing
    #[arg(long, value_name = "NAME")]
    pub(crate) thing_alias: Option<String>,
    /// Print atoms, clauses and times to standard error
    #[arg(long)]
    pub(crate) stats: bool,
    /// Also write the SAT encoding to this file
    #[arg(long, value_name = "FILE")]
    pub(crate) dimacs: Option<PathBuf>,
    /// An OWL format holds the first solution [default: text, or by the file's extension]
    #[arg(short, long, value_parser = format(is_for_solve))]
    pub(crate) format: Option<Format>,
    /// Write to this file
    #[arg(short, long, value_name = "FILE")]
    pub(crate) output: Option<PathBuf>,
    #[command(flatten)]
    pub(crate) solving: Solving,
    #[command(flatten)]
    pub(crate) loading: Loading,
}

#[derive(Args)]
#[command(after_help = "\
Examples:
  dismatch classify onto.owl
  dismatch classify onto.owl --format closure -o closure.tsv")]
pub(crate) struct Classify {
    /// Files that are read as one ontology, or - for standard input
    #[arg(value_name = "ONTOLOGY", required = true)]
    pub(crate) inputs: Vec<PathBuf>,
    /// text and json give direct superclasses, closure gives all [default: text, or by the file's extension]
    #[arg(short, long, value_parser = format(is_for_classify))]
    pub(crate) format: Option<Format>,
    /// Write to this file
    #[arg(short, long, value_name = "FILE")]
    pub(crate) output: Option<PathBuf>,
    /// Print the times of loading and reasoning to standard error
    #[arg(long)]
    pub(crate) stats: bool,
    #[command(flatten)]
    pub(crate) loading: Loading,
}

#[derive(Args)]
pub(crate) struct Init {
    /// The ontology's files, or a folder to find it in [default: the working directory]
    #[arg(value_name = "ONTOLOGY")]
    pub(crate) inputs: Vec<PathBuf>,
    /// An XML catalog to consult before catalog-v001.xml
    #[arg(long, value_name = "FILE")]
    pub(crate) catalog: Option<PathBuf>,
    /// Replace an existing dismatch.toml
    #[arg(long)]
    pub(crate) force: bool,
    /// Write a configuration that goes on without missing imports, even if none is missing now
    #[arg(long)]
    pub(crate) ignore_missing_imports: bool,
}

#[derive(Args, Clone, Default)]
#[command(next_help_heading = "Solver")]
pub(crate) struct Solving {
    /// The search method [default: sat]
    #[arg(long)]
    pub(crate) engine: Option<Engine>,
    /// Whether a definition must imply its class's asserted superclasses [default: adopted for check, implied for solve]
    #[arg(long)]
    pub(crate) parents: Option<Parents>,
    /// The solver's budget for one problem, in steps and SAT conflicts [default: 200000 for check, none for solve]
    #[arg(long, value_name = "N")]
    pub(crate) max_steps: Option<u64>,
}

#[derive(Args, Clone, Default)]
#[command(next_help_heading = "Imports and budgets")]
pub(crate) struct Loading {
    /// An XML catalog to consult before catalog-v001.xml
    #[arg(long, value_name = "FILE")]
    pub(crate) catalog: Option<PathBuf>,
    /// Warn of an import that cannot be found, and go on
    #[arg(long)]
    pub(crate) ignore_missing_imports: bool,
    /// Read generated imports as they are, and not the tables behind them
    #[arg(long)]
    pub(crate) ignore_tables: bool,
    /// Stop after this many seconds, and report what is undecided
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub(crate) timeout: Option<Duration>,
    /// The most facts that the reasoner may store, at 10 to 20 bytes each [default: 200000000]
    #[arg(long, value_name = "N")]
    pub(crate) max_facts: Option<u64>,
}

impl Loading {
    pub(crate) fn options(&self) -> LoadOptions {
        let mut options = LoadOptions::default();
        options.search_for_imports = true;
        options.catalog = self.catalog.clone();
        options.ignore_missing_imports = self.ignore_missing_imports;
        options.tables.replacing = if self.ignore_tables { Replacing::None } else { Replacing::All };
        options
    }

    /// Starts the clock.
    pub(crate) fn budget(&self) -> Budget {
        Budget {
            facts: self.max_facts.unwrap_or(Budget::DEFAULT_FACTS),
            stop: self.timeout.map_or_else(Stop::default, Stop::after),
        }
    }
}
