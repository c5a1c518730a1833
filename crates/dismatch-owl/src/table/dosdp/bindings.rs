//! The values that one row gives the variables of its pattern.

use super::pattern::{Clauses, Field, Pattern};
use crate::cells::Column;
use crate::table::sheet::{Row, Sheet};

#[derive(Clone, Copy)]
pub(super) struct Bindings<'b> {
    pub(super) pattern: &'b Pattern,
    pub(super) sheet: &'b Sheet,
    pub(super) row: &'b Row,
}

impl<'b> Bindings<'b> {
    pub(super) fn cell(&self, heading: &str) -> Option<&'b str> {
        self.row.cell(self.sheet.column(heading)?)
    }

    /// None for an empty cell, and several only for a list.
    pub(super) fn values(&self, variable: &str) -> Vec<&'b str> {
        match self.cell(variable) {
            Some(cell) if self.pattern.is_list(variable) => {
                cell.split('|').map(str::trim).filter(|value| !value.is_empty()).collect()
            }
            cell => Vec::from_iter(cell),
        }
    }

    /// The columns whose cells go into a field.
    pub(super) fn columns(&self, field: &Field) -> Vec<Column> {
        let columns = variables(field).into_iter().filter_map(|variable| self.sheet.column(variable));
        let mut columns: Vec<_> = columns.filter(|&column| self.row.cell(column).is_some()).collect();
        columns.sort_unstable();
        columns.dedup();
        columns
    }
}

fn add_variables<'f>(clauses: &'f Clauses, variables: &mut Vec<&'f str>) {
    for clause in &clauses.clauses {
        variables.extend(clause.vars.iter().map(String::as_str));
        clause.sub_clauses.iter().for_each(|inner| add_variables(inner, variables));
    }
}

pub(super) fn variables(field: &Field) -> Vec<&str> {
    let mut variables: Vec<_> =
        field.vars.iter().chain(&field.value).chain(&field.var).map(String::as_str).collect();
    field.multi_clause.iter().for_each(|clauses| add_variables(clauses, &mut variables));
    variables
}
