//! Classes or properties with one name.

use std::hash::BuildHasher;

use dismatch_owl::{Entity, Name, NameKind};
use dismatch_words::{NameKeys, is_abbreviation};
use petgraph::unionfind::UnionFind;
use rayon::prelude::*;
use rustc_hash::FxBuildHasher;

use super::sieve::Sieve;
use crate::limits::NAMES_PER_TASK;

/// A label or exact synonym, or the end of the IRI where there is no label.
#[derive(Clone, Copy)]
pub(crate) struct EntityName<'a> {
    /// A position among the entities that are compared.
    pub(crate) bearer: usize,
    /// A position among that one's names.
    pub(crate) position: Option<usize>,
    pub(crate) text: &'a str,
    name: Option<&'a Name>,
}

impl EntityName<'_> {
    pub(crate) fn is_label(&self) -> bool {
        self.name.is_none_or(|name| name.kind == NameKind::Label)
    }

    pub(crate) fn is_abbreviation(&self) -> bool {
        self.name.is_some_and(is_short_form)
    }
}

/// Whether a synonym is an abbreviation, by its type or by its look.
pub(super) fn is_short_form(name: &Name) -> bool {
    // The last two are the OBO Metadata Ontology's abbreviation and acronym.
    const MARKS: [&str; 5] = ["abbrev", "acronym", "symbol", "omo_0003000", "omo_0003012"];
    let kind = name.synonym_type.as_deref().map(str::to_lowercase);
    let is_marked = kind.is_some_and(|kind| MARKS.iter().any(|mark| kind.contains(mark)));
    name.kind != NameKind::Label && (is_marked || is_abbreviation(&name.text))
}

pub(crate) fn names_of(bearer: usize, entity: &Entity) -> impl Iterator<Item = EntityName<'_>> {
    let has_words = || {
        entity.short_name().chars().filter(|c| c.is_alphabetic()).count() * 2
            > entity.short_name().len().max(4)
    };
    let is_unlabelled = entity.names.first().is_none_or(|name| name.kind != NameKind::Label);
    let short = (is_unlabelled && has_words()).then(|| EntityName {
        bearer,
        position: None,
        text: entity.short_name(),
        name: None,
    });
    let exact = entity.names.iter().enumerate().filter(|(_, name)| name.kind <= NameKind::ExactSynonym);
    short.into_iter().chain(exact.map(move |(at, name)| EntityName {
        bearer,
        position: Some(at),
        text: &name.text,
        name: Some(name),
    }))
}

/// Each name that several of the entities have, with the best form of it that each has.
/// Two synonyms must be written alike, or else be forms of one label.
pub(crate) fn namesakes<'a>(entities: impl Iterator<Item = &'a Entity>) -> Vec<Vec<EntityName<'a>>> {
    let entities: Vec<_> = entities.collect();
    let mut names = Vec::with_capacity(entities.iter().map(|entity| entity.names.len().max(1)).sum());
    names.extend(entities.iter().enumerate().flat_map(|(bearer, entity)| names_of(bearer, entity)));
    let batch = names.len().div_ceil(rayon::current_num_threads()).max(NAMES_PER_TASK);
    let batches = names.par_chunks(batch).enumerate().map(|(chunk, names)| {
        let mut keys = NameKeys::default();
        let mut keyed = Vec::with_capacity(2 * names.len());
        for (at, name) in (chunk * batch..).zip(names) {
            let language = FxBuildHasher.hash_one(name.name.map_or("en", Name::primary_language));
            let forms =
                keys.of(name.text).into_iter().take(if name.is_abbreviation() { 1 } else { usize::MAX });
            keyed.extend(
                forms
                    .enumerate()
                    .map(|(form, key)| (FxBuildHasher.hash_one((language, key)), form == 0, at as u32)),
            );
        }
        keyed
    });
    let batches: Vec<_> = batches.collect();
    let mut sieve = Sieve::new(batches.iter().map(Vec::len).sum());
    batches.iter().flatten().for_each(|entry| sieve.add(entry.0));
    let repeated = batches.into_iter().flatten().filter(|entry| sieve.may_be_repeated(entry.0));
    let mut keyed: Vec<_> =
        repeated.map(|(key, is_as_written, at)| (key, is_as_written, at as usize)).collect();
    keyed.par_sort_unstable_by_key(|entry| entry.0);
    let mut same = UnionFind::new(names.len());
    let mut joined = Vec::new();
    for run in keyed.chunk_by(|a, b| a.0 == b.0).filter(|run| run.len() > 1) {
        if run.iter().any(|&(_, is_as_written, at)| is_as_written || names[at].is_label()) {
            joined.extend(run.iter().map(|entry| entry.2).inspect(|&at| _ = same.union(run[0].2, at)));
        }
    }
    joined.sort_by_cached_key(|&at| (same.find_mut(at), at));
    let groups = joined.chunk_by(|&a, &b| same.equiv(a, b)).map(|group| {
        let mut group: Vec<_> = group.iter().map(|&at| names[at]).collect();
        group.dedup_by_key(|name| name.bearer);
        group
    });
    groups.filter(|group| group.len() > 1).collect()
}
