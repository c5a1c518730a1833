//! The answer of `solve`, written as the solutions come.

use std::io::{self, Write};

use dismatch_check::{Answer, Report, Solution, Status};

use crate::prose::{self, counted, one_line};
use crate::text::Pen;
use crate::{Format, Settings, owl};

/// Writes solutions as text or JSON, or the first one as an ontology.
pub struct SolutionWriter<'a> {
    pen: Pen<'a>,
    format: Format,
    written: usize,
}

impl<'a> SolutionWriter<'a> {
    /// Begins the output.
    pub fn new(out: &'a mut dyn Write, format: Format, settings: &Settings) -> io::Result<Self> {
        match format {
            Format::Json => write!(out, "{{\n  \"schema\": {},\n  \"solutions\": [", Report::SCHEMA)?,
            Format::Text | Format::Owl(_) => {}
            _ => return Err(format.unfit("solutions")),
        }
        Ok(Self { pen: Pen { out, colour: settings.colour }, format, written: 0 })
    }

    /// Writes and flushes one solution.
    pub fn add(&mut self, solution: &Solution) -> io::Result<()> {
        self.written += 1;
        match self.format {
            Format::Json => write!(
                self.pen.out,
                "{}\n    {}",
                if self.written > 1 { "," } else { "" },
                serde_json::to_string(solution)?
            )?,
            // Two solutions in one ontology would make their definitions equivalent.
            Format::Owl(_) if self.written > 1 => {}
            Format::Owl(syntax) => {
                owl::write(self.pen.out, &solution.definitions.iter().collect::<Vec<_>>(), syntax)?
            }
            _ => {
                self.pen.bold(&format!("Solution {}", self.written))?;
                solution.definitions.iter().try_for_each(|definition| {
                    writeln!(self.pen.out, "  {}", one_line(&prose::equation(definition)))
                })?;
                writeln!(self.pen.out)?;
            }
        }
        self.pen.out.flush()
    }

    /// Ends the output with the verdict.
    pub fn finish(mut self, answer: &Answer) -> io::Result<()> {
        match self.format {
            Format::Json => writeln!(self.pen.out, "\n  ],{}", &serde_json::to_string_pretty(answer)?[1..]),
            Format::Owl(syntax) if self.written == 0 => owl::write(self.pen.out, &[], syntax),
            Format::Owl(_) => Ok(()),
            _ => self.verdict(answer),
        }
    }

    fn verdict(&mut self, answer: &Answer) -> io::Result<()> {
        prose::ontology_notes(&answer.ontology)
            .iter()
            .try_for_each(|note| writeln!(self.pen.out, "{}", one_line(note)))?;
        if answer.inconsistent {
            writeln!(self.pen.out, "{}", prose::INCONSISTENT)?;
        }
        if answer.circular {
            writeln!(
                self.pen.out,
                "No acyclic solution was found. These definitions lead back to their variables."
            )?;
        }
        let solutions = counted(self.written, "solution", "solutions");
        self.pen.bold(&match answer.status {
            Status::Solvable if answer.exhaustive => {
                format!("solvable: {solutions}, and the list is exhaustive")
            }
            Status::Solvable => format!("solvable: {solutions}; the list is not exhaustive"),
            Status::Unsolvable => "unsolvable: there is no solution".to_owned(),
            Status::NoLocalSolution => {
                "no-local-solution: none was found, but the method is not complete for this problem"
                    .to_owned()
            }
            Status::Unknown => "unknown: the search was stopped before its first solution".to_owned(),
        })?;
        let mut conflict = answer.conflict.iter().enumerate();
        conflict.try_for_each(|(at, line)| {
            self.pen.field(
                if at == 0 { "conflict" } else { "" },
                &format!("{}: {}", line.location, line.text),
                "",
            )
        })
    }
}
