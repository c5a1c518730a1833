//! What `solve` claims over acyclic terminologies, against plain unfolding and against brute force.

#[expect(dead_code, reason = "this file draws its own problems")]
mod common;

use std::collections::{BTreeMap, BTreeSet};
use std::ops::ControlFlow;

use common::load;
use dismatch_check::{Answer, Conjunct, Engine, SolveOptions, Status, solve};
use dismatch_owl::Error;
use fastrand::Rng;

const CLASSES: usize = 7;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Atom {
    Name(usize),
    /// The undefined part of a primitive class.
    Own(usize),
    Some(char, Concept),
}

type Concept = BTreeSet<Atom>;
type Definitions = BTreeMap<usize, Concept>;

#[derive(Clone, Debug)]
enum Kind {
    Variable,
    Below(Concept),
    Defined(Concept),
}

#[derive(Debug)]
struct Problem {
    /// Each uses only earlier ones.
    classes: Vec<Kind>,
    /// Two sides, and whether the first is to be below the second.
    goal: Vec<(Concept, Concept, bool)>,
}

fn concept(rng: &mut Rng, names: &[usize], depth: usize) -> Concept {
    let size = [0, 1, 1, 1, 1, 2, 2][rng.usize(..7)];
    let atom = |_| match rng.choice(names) {
        Some(&name) if depth == 0 || rng.u32(..10) > 2 => Some(Atom::Name(name)),
        _ => depth.checked_sub(1).map(|less| Atom::Some(rng.char('r'..='s'), concept(rng, names, less))),
    };
    (0..size).filter_map(atom).collect()
}

fn is_below(sub: &Concept, sup: &Concept) -> bool {
    sup.iter().all(|wanted| {
        sub.iter().any(|given| match (given, wanted) {
            (Atom::Some(r, c), Atom::Some(s, d)) => r == s && is_below(c, d),
            _ => given == wanted,
        })
    })
}

fn written(concept: &Concept, names: &[char]) -> String {
    let atoms = concept.iter().map(|atom| match atom {
        Atom::Name(class) | Atom::Own(class) => format!("{}c", names[*class]),
        Atom::Some(role, filler) => format!("({role} some ({}))", written(filler, names)),
    });
    if concept.is_empty() { "Thing".into() } else { atoms.collect::<Vec<_>>().join(" and ") }
}

fn read(conjuncts: &[Conjunct], names: &[char]) -> Concept {
    let atoms = conjuncts.iter().filter_map(|conjunct| match &conjunct.property {
        Some(role) => Some(Atom::Some(role.chars().next()?, read(&conjunct.filler, names))),
        None => names.iter().position(|&name| conjunct.manchester.starts_with(name)).map(Atom::Name),
    });
    atoms.collect()
}

impl Problem {
    /// With `planted`, the goal holds only what those definitions make true.
    fn draw(rng: &mut Rng, is_planted: bool) -> Self {
        let mut problem = Self { classes: Vec::new(), goal: Vec::new() };
        let mut planted = Definitions::new();
        for class in 0..CLASSES {
            let earlier: Vec<_> = (0..class).collect();
            let usable: Vec<_> = earlier.iter().copied().filter(|name| !planted.contains_key(name)).collect();
            problem.classes.push(match rng.u32(..8) {
                0..3 if class > 0 && planted.len() < 2 => {
                    planted.insert(class, concept(rng, &usable, 1));
                    Kind::Variable
                }
                3..5 => Kind::Defined(concept(rng, &earlier, 1)),
                _ => Kind::Below(concept(rng, &earlier, 1)),
            });
        }
        let names: Vec<_> = (0..CLASSES).chain(planted.keys().copied()).collect();
        let mut wanted = [rng.usize(1..3), rng.usize(1..3)];
        for _ in 0..200 {
            let [sub, sup] = [(); 2].map(|()| concept(rng, &names, 1));
            let holds =
                if is_planted { problem.entails(&planted, &sub, &sup) == Some(true) } else { rng.bool() };
            let open = [&sub, &sup].map(|side| problem.unfolded(&Definitions::new(), side, 0).is_none());
            if wanted[usize::from(holds)] > 0 && (open[0] != open[1] || holds && open[0]) {
                wanted[usize::from(holds)] -= 1;
                problem.goal.push((sub, sup, holds));
            }
        }
        problem
    }

    /// `None` where a variable has no definition, or a circular one.
    fn unfolded(&self, definitions: &Definitions, concept: &Concept, depth: usize) -> Option<Concept> {
        let mut result = Concept::new();
        for atom in concept {
            match atom {
                _ if depth > CLASSES => return None,
                Atom::Own(_) => result.extend([atom.clone()]),
                Atom::Some(role, filler) => {
                    result.extend([Atom::Some(*role, self.unfolded(definitions, filler, depth)?)])
                }
                Atom::Name(class) => {
                    let body = match &self.classes[*class] {
                        Kind::Variable => definitions.get(class)?,
                        Kind::Defined(body) | Kind::Below(body) => body,
                    };
                    result.extend(self.unfolded(definitions, body, depth + 1)?);
                    if matches!(self.classes[*class], Kind::Below(_)) {
                        result.insert(Atom::Own(*class));
                    }
                }
            }
        }
        Some(result)
    }

    fn entails(&self, definitions: &Definitions, sub: &Concept, sup: &Concept) -> Option<bool> {
        Some(is_below(&self.unfolded(definitions, sub, 0)?, &self.unfolded(definitions, sup, 0)?))
    }

    fn is_solved_by(&self, definitions: &Definitions) -> bool {
        definitions.values().all(|body| self.unfolded(definitions, body, 0).is_some())
            && self.goal.iter().all(|(sub, sup, holds)| self.entails(definitions, sub, sup) == Some(*holds))
    }

    fn variables(&self) -> Vec<usize> {
        (0..CLASSES).filter(|&class| matches!(self.classes[class], Kind::Variable)).collect()
    }

    /// The answer and its first solution. With `adopted` definitions nothing is a variable, so that the reasoner
    /// alone tests the goal.
    fn solve(
        &self,
        names: &[char],
        engine: Engine,
        adopted: Option<&Definitions>,
    ) -> Result<(Answer, Definitions), Error> {
        let frames = self.classes.iter().enumerate().map(|(class, kind)| {
            match (kind, adopted.and_then(|all| all.get(&class))) {
                (Kind::Defined(body), _) | (_, Some(body)) => {
                    format!("Class: {}c EquivalentTo: {}\n", names[class], written(body, names))
                }
                (Kind::Below(body), _) => {
                    format!("Class: {}c SubClassOf: {}\n", names[class], written(body, names))
                }
                (Kind::Variable, None) => format!("Class: {}c\n", names[class]),
            }
        });
        let ontology: String = frames.chain(["ObjectProperty: r ObjectProperty: s".into()]).collect();
        let goal = self.goal.iter().map(|(sub, sup, holds)| {
            format!(
                "{} {}SubClassOf {}\n",
                written(sub, names),
                if *holds { "" } else { "Not" },
                written(sup, names)
            )
        });
        let variables = self
            .variables()
            .into_iter()
            .filter(|_| adopted.is_none())
            .map(|class| format!("{}c\n", names[class]));
        let (ontology, variables, statements) =
            load(&ontology, &variables.collect::<String>(), &goal.collect::<String>())?;
        let mut request = SolveOptions::new(variables, statements);
        let mut found = Definitions::new();
        request.engine = engine;
        let answer = solve(&ontology, &request, &mut |solution| {
            let bodies = solution.definitions.iter().map(|definition| read(&definition.conjuncts, names));
            found = self.variables().into_iter().zip(bodies).collect();
            ControlFlow::Break(())
        });
        Ok((answer, found))
    }
}

fn namings(rng: &mut Rng) -> [Vec<char>; 2] {
    let mut names: Vec<_> = ('A'..).take(CLASSES).collect();
    rng.shuffle(&mut names);
    let mirrored = names.iter().map(|&name| char::from(b'A' + b'G' - name as u8)).collect();
    [names, mirrored]
}

#[test]
fn a_problem_with_a_solution_gets_an_acyclic_one() {
    for seed in 0..250 {
        let rng = &mut Rng::with_seed(seed);
        let problem = Problem::draw(rng, true);
        for (names, engine) in namings(rng).iter().zip([Engine::Sat, Engine::Rules]) {
            let (answer, found) = problem.solve(names, engine, None).unwrap();
            assert!(answer.status == Status::Solvable && !answer.circular, "{seed} {engine:?} {problem:?}");
            assert!(problem.is_solved_by(&found), "{seed} {engine:?} {problem:?} {found:?}");
        }
    }
}

#[test]
fn a_verdict_is_true_and_depends_on_neither_names_nor_engine() {
    let mut unsolvable = 0;
    for seed in 0..120 {
        let rng = &mut Rng::with_seed(seed);
        let problem = Problem::draw(rng, false);
        let [names, renamed] = namings(rng);
        let (answer, found) = problem.solve(&names, Engine::Sat, None).unwrap();
        for (names, engine) in [(&renamed, Engine::Sat), (&names, Engine::Rules)] {
            let other = problem.solve(names, engine, None).unwrap().0;
            assert_eq!(
                (other.status, other.circular),
                (answer.status, answer.circular),
                "{seed} {problem:?}"
            );
        }
        let passes_reasoner = |definitions| {
            problem.solve(&names, Engine::Sat, Some(&definitions)).unwrap().0.status == Status::Solvable
        };
        if answer.status == Status::Solvable && !answer.circular {
            assert!(problem.is_solved_by(&found), "{seed} {problem:?} {found:?}");
            continue;
        }
        assert!(!answer.circular || passes_reasoner(found), "{seed} {problem:?}");
        unsolvable += usize::from(answer.status == Status::Unsolvable);
        let variables = problem.variables();
        let mut circular_guesses = 0;
        let usable: Vec<_> = (0..CLASSES).filter(|class| !variables.contains(class)).collect();
        for _ in 0..300 {
            let guess: Definitions =
                variables.iter().map(|&variable| (variable, concept(rng, &usable, 2))).collect();
            assert!(!problem.is_solved_by(&guess), "{seed} {problem:?} {guess:?}");
            let is_circular = guess.values().any(|body| problem.unfolded(&guess, body, 0).is_none());
            if is_circular && answer.status == Status::Unsolvable && circular_guesses < 10 {
                circular_guesses += 1;
                assert!(!passes_reasoner(guess.clone()), "{seed} {problem:?} {guess:?}");
            }
        }
    }
    assert!(unsolvable > 30, "{unsolvable}");
}

/// The answer, and each solution as text.
fn solved(ontology: &str, variables: &str, goal: &str) -> Result<(Answer, Vec<String>), Error> {
    let (ontology, variables, statements) = load(ontology, variables, goal)?;
    let mut solutions = Vec::new();
    let answer = solve(&ontology, &SolveOptions::new(variables, statements), &mut |solution| {
        solutions
            .push(solution.definitions.into_iter().map(|one| one.manchester).collect::<Vec<_>>().join(", "));
        ControlFlow::Continue(())
    });
    Ok((answer, solutions))
}

#[test]
fn an_alias_can_be_defined_whatever_it_is_called() {
    for alias in ["A", "Z"] {
        let ontology = format!("Class: X EquivalentTo: {alias} Class: {alias} SubClassOf: P Class: B");
        assert_eq!(solved(&ontology, "X", "X SubClassOf B").unwrap().1, ["B and P"]);
    }
}

#[test]
fn a_circular_solution_is_marked_and_never_denied() {
    let ontology = "Class: Building EquivalentTo: made_by some Work Class: B EquivalentTo: made_by some (makes some Building)";
    let (answer, solutions) = solved(ontology, "Work", "Building EquivalentTo B").unwrap();
    assert_eq!(
        (answer.circular, answer.exhaustive, solutions),
        (true, false, vec!["makes some Building".into()])
    );
    // X ≡ D would do, though the goal does not lead to D.
    let goal = "X EquivalentTo r some X";
    assert_ne!(solved("Class: D EquivalentTo: r some X", "X", goal).unwrap().0.status, Status::Unsolvable);
    assert_eq!(solved("Class: D", "X", goal).unwrap().0.status, Status::Unsolvable);
}

#[test]
fn a_goal_beyond_plain_el_is_never_called_unsolvable() {
    assert_eq!(solved("Class: A", "X", "owl:Nothing SubClassOf r some X").unwrap().1, ["Thing"]);
    assert_eq!(
        solved("Class: A", "X", "r Self SubClassOf r some (r some X)\nX SubClassOf A").unwrap().0.status,
        Status::NoLocalSolution
    );
}

#[test]
fn a_list_that_may_hold_a_solution_that_is_not_minimal_is_not_exhaustive() {
    assert!(!solved("Class: A", "X\nY", "X NotSubClassOf Y\nr some A SubClassOf Y").unwrap().0.exhaustive);
    // With K for X and B for Y, X would be below B already.
    let goal = "[X SubClassOf K] or [X SubClassOf B]\n[Y SubClassOf B] or [X SubClassOf B]";
    let (answer, solutions) = solved("Class: K SubClassOf: Y Class: B", "X\nY", goal).unwrap();
    assert_eq!((answer.exhaustive, solutions), (true, vec!["B, Thing".into()]));
}

#[test]
fn an_inconsistent_background_verifies_no_dissubsumption() {
    let ontology = "Class: P DisjointWith: Q Individual: i Types: P, Q";
    let (answer, solutions) = solved(ontology, "X", "X SubClassOf A\nX NotSubClassOf B").unwrap();
    assert!(answer.inconsistent && solutions.is_empty());
}
