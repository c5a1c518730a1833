//! A small model of an ontology, written in each syntax as the OWL API lays it out.

use std::fmt::Write;

const OBO: &str = "http://purl.obolibrary.org/obo/";
pub(crate) const COMMENT: &str = "keep me, ça va";

#[derive(Clone, PartialEq)]
pub(crate) enum Part {
    Class(usize),
    Some(usize, Box<Part>),
    And(Vec<Part>),
}

#[derive(Default)]
pub(crate) struct Class {
    pub(crate) label: String,
    pub(crate) synonyms: Vec<String>,
    pub(crate) definition: Option<Part>,
    /// Each with whether it is annotated.
    pub(crate) parents: Vec<(Part, bool)>,
}

pub(crate) type Writer = fn(&[Class]) -> Result<String, std::fmt::Error>;
pub(crate) const WRITERS: [(&str, Writer); 5] =
    [("obo", obo), ("ofn", functional), ("omn", manchester), ("ttl", turtle), ("owl", rdf_xml)];

fn each(parts: &[Part], write: impl Fn(&Part) -> String, between: &str) -> String {
    parts.iter().map(write).collect::<Vec<_>>().join(between)
}

fn obo(classes: &[Class]) -> Result<String, std::fmt::Error> {
    let value = |part: &Part, qualifier: &str| match part {
        Part::Some(role, filler) => match **filler {
            Part::Class(at) => format!("R:{role} X:{at}{qualifier} ! {}", classes[at].label),
            _ => String::new(),
        },
        &Part::Class(at) => format!("X:{at}{qualifier} ! {}", classes[at].label),
        Part::And(_) => String::new(),
    };
    let mut text = "format-version: 1.2\nontology: x\n".to_owned();
    for (at, class) in classes.iter().enumerate() {
        writeln!(text, "\n[Term]\nid: X:{at}\n! {COMMENT}\nname: {}", class.label)?;
        class.synonyms.iter().try_for_each(|synonym| writeln!(text, "synonym: \"{synonym}\" RELATED []"))?;
        if let Some(Part::And(parts)) = &class.definition {
            parts.iter().try_for_each(|part| writeln!(text, "intersection_of: {}", value(part, "")))?;
        }
        for (parent, is_annotated) in &class.parents {
            let tag = if matches!(parent, Part::Class(_)) { "is_a" } else { "relationship" };
            writeln!(text, "{tag}: {}", value(parent, if *is_annotated { " {comment=\"é\"}" } else { "" }))?;
        }
    }
    Ok(text + "\n[Typedef]\nid: R:0\n\n[Typedef]\nid: R:1\n")
}

fn functional(classes: &[Class]) -> Result<String, std::fmt::Error> {
    fn part(one: &Part) -> String {
        match one {
            Part::Class(at) => format!("obo:X_{at}"),
            Part::Some(role, filler) => format!("ObjectSomeValuesFrom(obo:R_{role} {})", part(filler)),
            Part::And(parts) => format!("ObjectIntersectionOf({})", each(parts, part, " ")),
        }
    }
    let mut text = format!("Prefix(obo:=<{OBO}>)\nOntology(<{OBO}x.owl>\n");
    (0..classes.len()).try_for_each(|at| writeln!(text, "Declaration(Class(obo:X_{at}))"))?;
    for (at, class) in classes.iter().enumerate() {
        writeln!(text, "\n# {COMMENT}\nAnnotationAssertion(rdfs:label obo:X_{at} \"{}\"@en)", class.label)?;
        class.synonyms.iter().try_for_each(|synonym| {
            writeln!(text, "AnnotationAssertion(obo:IAO_0000118 obo:X_{at} \"{synonym}\")")
        })?;
        class
            .definition
            .iter()
            .try_for_each(|one| writeln!(text, "EquivalentClasses(obo:X_{at} {})", part(one)))?;
        for (parent, is_annotated) in &class.parents {
            writeln!(
                text,
                "SubClassOf({}obo:X_{at} {})",
                if *is_annotated { "Annotation(rdfs:comment \"é\") " } else { "" },
                part(parent)
            )?;
        }
    }
    Ok(text + ")")
}

fn manchester(classes: &[Class]) -> Result<String, std::fmt::Error> {
    fn part(one: &Part) -> String {
        match one {
            Part::Class(at) => format!("obo:X_{at}"),
            Part::Some(role, filler) if matches!(**filler, Part::Class(_)) => {
                format!("obo:R_{role} some {}", part(filler))
            }
            Part::Some(role, filler) => format!("obo:R_{role} some \n            ({})", part(filler)),
            Part::And(parts) => each(
                parts,
                |one| if matches!(one, Part::Class(_)) { part(one) } else { format!("({})", part(one)) },
                "\n         and ",
            ),
        }
    }
    let mut text = format!(
        "Prefix: obo: <{OBO}>\nOntology: <{OBO}x.owl>\n\nObjectProperty: obo:R_0\n\nObjectProperty: obo:R_1\n"
    );
    for (at, class) in classes.iter().enumerate() {
        write!(text, "\n# {COMMENT}\nClass: obo:X_{at}\n\n    Annotations: \n")?;
        class
            .synonyms
            .iter()
            .try_for_each(|synonym| writeln!(text, "        obo:IAO_0000118 \"{synonym}\","))?;
        writeln!(text, "        rdfs:label \"{}\"@en", class.label)?;
        class
            .definition
            .iter()
            .try_for_each(|one| writeln!(text, "    \n    EquivalentTo: \n        {}", part(one)))?;
        for (position, (parent, is_annotated)) in class.parents.iter().enumerate() {
            let annotation =
                if *is_annotated { "\n            Annotations: rdfs:comment \"é\"\n        " } else { "" };
            write!(
                text,
                "{}\n        {annotation}{}",
                if position == 0 { "    \n    SubClassOf: " } else { "," },
                part(parent)
            )?;
        }
        text.push('\n');
    }
    Ok(text)
}

fn turtle(classes: &[Class]) -> Result<String, std::fmt::Error> {
    fn inside(one: &Part) -> String {
        match one {
            Part::Some(role, filler) => format!(
                "a owl:Restriction ;\n    owl:onProperty obo:R_{role} ;\n    owl:someValuesFrom {}",
                part(filler)
            ),
            Part::And(parts) => {
                format!("owl:intersectionOf ( {}\n    ) ;\n    a owl:Class", each(parts, part, "\n      "))
            }
            Part::Class(_) => String::new(),
        }
    }
    fn part(one: &Part) -> String {
        if let Part::Class(at) = one { format!("obo:X_{at}") } else { format!("[ {}\n  ]", inside(one)) }
    }
    let mut text = format!(
        "@prefix obo: <{OBO}> .\n@prefix owl: <http://www.w3.org/2002/07/owl#> .\n@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .\n"
    );
    text += "obo:R_0 a owl:ObjectProperty .\nobo:R_1 a owl:ObjectProperty .\n";
    for (at, class) in classes.iter().enumerate() {
        let mut after = String::new();
        write!(text, "\n# {COMMENT}\nobo:X_{at} a owl:Class")?;
        class
            .definition
            .iter()
            .try_for_each(|one| write!(text, " ;\n  owl:equivalentClass {}", part(one)))?;
        for (position, (parent, is_annotated)) in class.parents.iter().enumerate() {
            let mut object = part(parent);
            if *is_annotated && !matches!(parent, Part::Class(_)) {
                object = format!("_:g{at}x{position}");
                writeln!(after, "\n{object} {} .", inside(parent))?;
            }
            if *is_annotated {
                writeln!(
                    after,
                    "\n[ a owl:Axiom ;\n  owl:annotatedSource obo:X_{at} ;\n  owl:annotatedProperty rdfs:subClassOf ;"
                )?;
                writeln!(after, "  owl:annotatedTarget {object} ;\n  rdfs:comment \"é\"\n] .")?;
            }
            write!(
                text,
                "{}{object}",
                if position == 0 { " ;\n  rdfs:subClassOf " } else { " ,\n                  " }
            )?;
        }
        class.synonyms.iter().try_for_each(|synonym| write!(text, " ;\n  obo:IAO_0000118 \"{synonym}\""))?;
        write!(text, " ;\n  rdfs:label \"{}\"@en .\n{after}", class.label)?;
    }
    Ok(text)
}

fn rdf_xml(classes: &[Class]) -> Result<String, std::fmt::Error> {
    fn property(tag: &str, one: &Part) -> String {
        match one {
            Part::Class(at) => format!("        <{tag} rdf:resource=\"&obo;X_{at}\"/>\n"),
            _ => format!("        <{tag}>\n{}        </{tag}>\n", node(one, "")),
        }
    }
    fn node(one: &Part, id: &str) -> String {
        match one {
            Part::Class(at) => format!("    <rdf:Description rdf:about=\"&obo;X_{at}\"/>\n"),
            Part::Some(role, filler) => format!(
                "    <owl:Restriction{id}>\n        <owl:onProperty rdf:resource=\"&obo;R_{role}\"/>\n{}    </owl:Restriction>\n",
                property("owl:someValuesFrom", filler)
            ),
            Part::And(parts) => format!(
                "    <owl:Class{id}>\n    <owl:intersectionOf rdf:parseType=\"Collection\">\n{}    </owl:intersectionOf>\n    </owl:Class>\n",
                each(parts, |one| node(one, ""), "")
            ),
        }
    }
    let mut text = format!(
        "<?xml version=\"1.0\"?>\n<!DOCTYPE rdf:RDF [ <!ENTITY obo \"{OBO}\"> ]>\n<rdf:RDF xmlns:obo=\"&obo;\""
    );
    text +=
        " xmlns:owl=\"http://www.w3.org/2002/07/owl#\" xmlns:rdfs=\"http://www.w3.org/2000/01/rdf-schema#\"";
    text += " xmlns:rdf=\"http://www.w3.org/1999/02/22-rdf-syntax-ns#\">\n";
    (0..2).try_for_each(|role| writeln!(text, "    <owl:ObjectProperty rdf:about=\"&obo;R_{role}\"/>"))?;
    for (at, class) in classes.iter().enumerate() {
        let mut after = String::new();
        writeln!(text, "\n    <!-- {COMMENT} -->\n    <owl:Class rdf:about=\"&obo;X_{at}\">")?;
        text.extend(class.definition.iter().map(|one| property("owl:equivalentClass", one)));
        for (position, (parent, is_annotated)) in class.parents.iter().enumerate() {
            let id = Some(format!(" rdf:nodeID=\"g{at}x{position}\""))
                .filter(|_| *is_annotated && !matches!(parent, Part::Class(_)));
            let triple = |tag| {
                id.as_ref().map_or_else(|| property(tag, parent), |id| format!("        <{tag}{id}/>\n"))
            };
            text += &triple("rdfs:subClassOf");
            after.extend(id.iter().map(|id| node(parent, id)));
            if *is_annotated {
                write!(after, "    <owl:Axiom>\n{}", property("owl:annotatedSource", &Part::Class(at)))?;
                after += "        <owl:annotatedProperty rdf:resource=\"http://www.w3.org/2000/01/rdf-schema#subClassOf\"/>\n";
                writeln!(
                    after,
                    "{}        <rdfs:comment>é</rdfs:comment>\n    </owl:Axiom>",
                    triple("owl:annotatedTarget")
                )?;
            }
        }
        class
            .synonyms
            .iter()
            .try_for_each(|synonym| writeln!(text, "        <obo:IAO_0000118>{synonym}</obo:IAO_0000118>"))?;
        write!(
            text,
            "        <rdfs:label xml:lang=\"en\">{}</rdfs:label>\n    </owl:Class>\n{after}",
            class.label
        )?;
    }
    Ok(text + "</rdf:RDF>\n")
}
