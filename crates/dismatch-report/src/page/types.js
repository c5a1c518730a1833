// The shapes of the page's data. Only the type checker reads this file.

// What a report holds. docs/schema/check.json describes these fields.

/** @typedef {{ iri: string, label: string, curie?: string }} Named */
/** @typedef {{ manchester: string, expression: string, property?: string, filler?: Conjunct[] }} Conjunct */
/** @typedef {Named & { definition?: Conjunct[], text_definition?: string, foreign?: boolean }} Class */
/** @typedef {{ file: string, line: number, row?: number }} Place */
/** @typedef {Place & { text: string }} Axiom */
/** @typedef {{ supports: boolean, text: string }} Evidence */
/** @typedef {{ variable: Named, manchester: string, axiom: string, conjuncts: Conjunct[] }} Definition */

/**
 * @typedef {object} Suggestion
 * @property {Definition[]} definitions
 * @property {[Named, Named][]} new_subsumptions
 * @property {number} new_subsumption_count
 * @property {[Named, Named][]} new_equivalences
 * @property {number} new_equivalence_count
 * @property {Axiom[]} [redundant_axioms]
 */

/** @typedef {{ kind: "label", class: string } | { kind: "synonym", class: string, text: string }} SharedName */

/**
 * @typedef {object} Finding
 * @property {string} id
 * @property {string} rule
 * @property {"error" | "warning" | "info"} severity
 * @property {number} score
 * @property {string} message
 * @property {Place} location
 * @property {Class[]} classes
 * @property {Suggestion[]} suggestions
 * @property {Axiom[]} explanation
 * @property {Evidence[]} evidence
 * @property {string} advice
 * @property {boolean} [tentative]
 * @property {string | null} [topic] What it has in common with other findings of its rule.
 * @property {SharedName[]} [shared_names]
 * @property {string} [standsFor] The id of the finding whose place it has taken in the list.
 * @property {Unsolved} [unsolved] Why it has no suggestions under the present constraints.
 * @property {boolean} [isBeingSolved]
 */

/**
 * @typedef {object} Report
 * @property {{ iri: string | null, title?: string, files: string[], against?: string[] }} ontology
 * @property {Finding[]} findings
 * @property {Entry[]} suppressed
 * @property {Entry[]} stale
 * @property {string[]} constraints
 * @property {string[]} warnings
 * @property {{ reason: string }[]} [listed_pairs]
 */

/**
 * @typedef {object} Profile
 * @property {string} label
 * @property {string[]} parents
 * @property {number} uses
 * @property {string[]} [equivalents] Their labels.
 * @property {string[]} [restrictions]
 * @property {[string, string][]} [synonyms] Each with its scope.
 * @property {string[]} [references]
 */

/**
 * @typedef {object} PageData
 * @property {Report} report
 * @property {Pick<Finding, "topic" | "shared_names">[]} extras One for each finding.
 * @property {Entry[]} noted The baseline's entries that only hold a note.
 * @property {Record<string, Profile>} profiles
 * @property {string} summary
 * @property {string[]} notes
 */

// What a curator decides. docs/ci.md describes the baseline's fields.

/** @typedef {"open" | "known" | "accepted" | "rejected"} Decision */

/**
 * @typedef {object} Verdict
 * @property {Decision} decision
 * @property {string[]} [choice]
 * @property {string} [keep]
 * @property {string[]} [apart]
 * @property {{ class: string, label: string }} [rename]
 * @property {{ class: string, synonym: string, scope: string }} [weaken]
 */

/** @typedef {Verdict & { note: string }} Review */
/** @typedef {Review & { id: string, rule: string, message: string, classes?: string[], cause?: string[] }} Entry */

/**
 * With `replaces`, a finding that has another decision is left as it is. `was` is the note that the page had before.
 * @typedef {{ kind: "decide", ids: string[], verdict: Verdict, replaces?: Decision[] }
 *   | { kind: "note", id: string, text: string, was: string }} Change
 */

/**
 * Where decisions are kept.
 * @typedef {object} Store
 * @property {(id: string) => Review} reviewOf
 * @property {(...changes: Change[]) => void} save
 * @property {() => Set<string>} unsavedIds
 * @property {() => Entry[]} entries The baseline's entries, before the changes that are made on this page.
 * @property {(constraint: string) => boolean} isForbidden
 */

// What `dismatch review` answers.

/** @typedef {{ text: string, wording: string }} Constraint */
/** @typedef {{ reason: string, conflict: Constraint[] }} Unsolved */
/** @typedef {{ classes: string[], variables: string[] }} Question */

/**
 * @typedef {object} Decisions
 * @property {string} digest
 * @property {Entry[]} entries
 * @property {Record<string, string>} entry_ids By finding, where its entry has another id.
 * @property {number} fixes
 */

/**
 * @typedef {object} Status
 * @property {number} reading Counts the times that the files were read.
 * @property {number} findings The reading that the findings are from.
 * @property {boolean} is_checking
 * @property {string | null} trouble
 * @property {Constraint[]} constraints
 * @property {string} constraints_file
 * @property {boolean} check_reads_constraints
 * @property {string} baseline_file
 * @property {number} saved The number of this page's last change that is on disk.
 * @property {{ edit: number, files: string[] } | null} undoable
 * @property {PageData} [data]
 * @property {Decisions} [decisions]
 */

/** @typedef {{ first: string[], count: number }} Names */
/** @typedef {{ groups: { classes: Names, superclasses: Names }[], group_count: number, class_count: number }} Gains */
/** @typedef {"merge" | "definition" | "name" | "tidying"} FixKind */
/**
 * @typedef {object} Made
 * @property {string} id
 * @property {string} place
 * @property {string} instruction
 * @property {FixKind} kind
 * @property {string[]} remarks
 * @property {string | null} note
 * @property {Gains | null} gains
 */
/** @typedef {{ id: string, place: string, instruction: string | null, reason: string, gains: Gains | null }} Left */
/** @typedef {{ made: Made[], by_hand: Left[], lost: Entry[], joint_gains: Gains, diff: string }} Edit */

/**
 * One term of docs/schema/lookup.json.
 * @typedef {object} Term
 * @property {string} label
 * @property {"exists" | "similar" | "new"} verdict
 * @property {{ class: Class, score: number, evidence: Evidence[], parents: Named[] }[]} matches
 * @property {Class[]} obsolete
 * @property {{ manchester: string, score?: number }} [definition]
 * @property {Named[]} parents
 */

// What the page is built from.

/** @typedef {Node | string | number | false | null | undefined} Leaf */
/** @typedef {Leaf | ContentList} Content */
/** @typedef {Array<Content>} ContentList */

/**
 * A line of the list. That of a group has a title, and its members follow it while it is unfolded.
 * @typedef {{ key: string, findings: Finding[], title?: string, groupKey?: string }} Row
 */

/**
 * Something that a curator can do about a finding.
 * @typedef {object} Choice
 * @property {"merge" | "rename" | "weaken" | "accept" | "reject"} kind
 * @property {string} action The words on its button.
 * @property {string} [object] A name that follows them, and may be cut short.
 * @property {string} sentence All that it does.
 * @property {Verdict} [verdict] It has none while a form has to be filled in.
 * @property {boolean} [edits] Whether Apply would change a file for it.
 */

export {};
